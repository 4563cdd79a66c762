package optim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The schedule of a sampled search: the sharpness rises and the rate falls by
// these factors, evenly on a log scale.
const (
	annealRise = 10
	annealFall = 30
	firstRate  = 0.05
	judgeEvery = 4
)

// sampled is the search on sampled gradients, from the sharpness h. Adam's steps are
// small parts of the units, and need a slope. So checks first carry the search from a
// start that has an extreme size or no slope.
func (s *search) sampled(h float64) (err error) {
	if unit := slices.Max(s.units); unit > 1/extreme && unit < extreme {
		if err = s.anneal(h, s.Options.Samples, s.MaxEvaluations, true); !errors.Is(err, errNoSlope) {
			return cmp.Or(err, error(errBudget))
		}
	}
	for again := true; again; {
		if _, err := s.check(); err != nil && !errors.Is(err, errOutgrown) {
			return err
		}
		again = s.outgrown()
		s.rescale(false)
	}
	if s.Options.Sharpness == 0 {
		if h, err = s.firstSharpness(); err != nil {
			return err
		}
	}
	err = cmp.Or(s.anneal(h, s.Options.Samples, s.MaxEvaluations, false), error(errBudget))
	if errors.Is(err, errBudget) && s.blind != nil && !s.moved() {
		return fmt.Errorf("the search cannot leave the start: %w", s.blind)
	}
	return err
}

var errNoSlope = errors.New("no sample has shown a slope")

// anneal runs Adam on sampled gradients from the best point and the sharpness h,
// until the count of evaluations reaches end. With wantSlope, it gives up early if it
// meets no slope.
func (s *search) anneal(h float64, samples, end int, wantSlope bool) error {
	var adam Adam
	u, from := floats.DivTo(make([]float64, len(s.X)), s.X, s.units), s.Evaluations
	place := func(u []float64) []float64 { return s.clamp(floats.MulTo(make([]float64, len(u)), u, s.units)) }
	mean, safe := place(u), place(u)
	scale := 0.0 // of the gradient, so that Adam's ε has no units
	for steps := 1; s.Evaluations < end-1; steps++ {
		if wantSlope && scale == 0 && steps > 20 {
			return errNoSlope
		}
		done := float64(s.Evaluations-from) / float64(end-from)
		sharpness := h * math.Pow(annealRise, done)
		e, err := s.at(sharpness, samples)
		if err != nil {
			return err
		}
		p, err := s.evaluate(e, place(u))
		if err != nil {
			return err
		}
		if !p.valid() {
			floats.DivTo(u, safe, s.units)
			adam, h = Adam{}, h*1.5
			continue
		}
		floats.Mul(p.gradient, s.units)
		if scale == 0 {
			scale = floats.Norm(p.gradient, math.Inf(1))
		}
		if safe = p.x; scale > 0 {
			floats.Scale(1/scale, p.gradient)
		}
		adam.Rate = firstRate / math.Pow(annealFall, done)
		adam.Step(u, p.gradient)
		x := place(u)
		floats.DivTo(u, x, s.units)
		// The iterates jitter about the minimum, and their running mean far less.
		for i := range mean {
			mean[i] += (x[i] - mean[i]) / min(1+float64(steps)/8, 20)
		}
		if steps%judgeEvery == 0 || s.Evaluations >= end-2 {
			if err := s.moveTo(&point{x: s.clamp(mean), crisp: math.NaN()}, sharpness); err != nil {
				return err
			}
		}
	}
	return nil
}
