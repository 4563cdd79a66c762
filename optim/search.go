package optim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
)

var (
	errBudget    = errors.New("the budget is spent")
	errUnbounded = errors.New("unbounded")
)

// search is the state of one minimisation. Its Result holds the best point.
type search struct {
	Settings
	Result
	ctx          context.Context
	model, crisp *smooth.Evaluator[float64]
	// units are the inputs' typical sizes, and first is the value at the start.
	units []float64
	first float64
	// crowded counts the evaluations that had too many paths.
	crowded int
}

// point is a place with the model's value and gradient at one sharpness. Where the
// model fails, the value is +Inf.
type point struct {
	x, gradient  []float64
	value, crisp float64
}

func (p point) valid() bool { return !math.IsInf(p.value, 1) }

// at returns the model at the given sharpness, sampled if samples is not 0.
func (s *search) at(sharpness float64, samples int) (*smooth.Evaluator[float64], error) {
	o := s.Options
	o.Sharpness, o.Samples, o.MaxPaths = sharpness, samples, cmp.Or(o.MaxPaths, 4096)
	if samples > 0 { // otherwise the seed selects the model's one scenario, which must stay
		o.Seed = o.Seed*1e9 + uint64(s.Evaluations)
	}
	return s.model.WithOptions(o)
}

func (s *search) spend() error {
	if s.Evaluations >= s.MaxEvaluations {
		return errBudget
	}
	s.Evaluations++
	return nil
}

func (s *search) evaluate(e *smooth.Evaluator[float64], x []float64) (point, error) {
	p := point{x: x, value: math.Inf(1), crisp: math.NaN()}
	if err := s.spend(); err != nil || math.IsNaN(floats.Sum(x)) {
		return p, err
	}
	r, err := e.Gradient(s.ctx, nil, x)
	switch {
	case errors.Is(err, smooth.ErrTooManyPaths):
		s.crowded++
	case err == nil:
		if p.value, p.gradient = r.Value, r.Gradient; math.IsInf(e.Options().Sharpness, 1) {
			p.crisp = p.value
		}
	case !local(err):
		return p, err
	}
	return p, nil
}

// judge sets the crisp value of p, and keeps p if it is the best.
func (s *search) judge(p *point) error {
	if math.IsNaN(p.crisp) {
		if err := s.spend(); err != nil {
			return err
		}
		r, err := s.crisp.Value(s.ctx, p.x)
		if p.crisp = r.Value; err != nil {
			if p.crisp = math.Inf(1); !local(err) || s.X == nil {
				return err
			}
		}
	}
	if s.X == nil || p.crisp < s.Value {
		s.X, s.Value = slices.Clone(p.x), p.crisp
		if s.Value < s.first && floats.Norm(s.X, math.Inf(1)) > 1e50*slices.Max(s.units) {
			return errUnbounded
		}
	}
	return nil
}

// moveTo judges p and adds it to the history.
func (s *search) moveTo(p *point, sharpness float64) error {
	if err := s.judge(p); err != nil {
		return err
	}
	step := Step{slices.Clone(p.x), p.crisp, s.Value, sharpness, s.Evaluations}
	if s.History = append(s.History, step); s.Progress != nil {
		s.Progress(step)
	}
	return nil
}

func (s *search) clamp(x []float64) []float64 {
	for i := range x {
		x[i] = min(max(x[i], s.Min[i]), s.Max[i])
	}
	return x
}

// noise is the change in value that rounding may explain.
func (s *search) noise() float64 { return 1e-14*math.Abs(s.Value) + 1e-15*(s.first-s.Value) }

func (s *search) run(x []float64) (err error) {
	if s.crisp, err = s.at(math.Inf(1), 0); err != nil {
		return err
	}
	size := cmp.Or(floats.Norm(s.clamp(x), 2)/math.Sqrt(float64(len(x))), 1)
	for i := range x {
		// A box far wider than the start says nothing about the scale.
		if width := s.Max[i] - s.Min[i]; width > 0 && width < 100*size {
			s.units = append(s.units, width/2)
		} else {
			s.units = append(s.units, size)
		}
	}
	start := point{x: x, crisp: math.NaN()}
	if err := s.judge(&start); err != nil {
		return fmt.Errorf("at the start: %w", err)
	}
	s.first = s.Value
	h := s.Options.Sharpness
	if h == 0 {
		if h, err = s.firstSharpness(x); err != nil {
			return err
		}
	}
	if err := s.moveTo(&start, h); err != nil {
		return err
	}
	if s.Options.Samples > 0 {
		return cmp.Or(s.anneal(h, s.Options.Samples, s.MaxEvaluations), errBudget)
	}
	return s.exact(h)
}

// firstSharpness makes most of the distances that the model meets around x
// less than a few widths of the kernel.
func (s *search) firstSharpness(x []float64) (float64, error) {
	lister, err := s.at(1e300, 0) // unlike +Inf, this lists clauses too
	if err != nil {
		return 0, err
	}
	var distances []float64
	r := rand.New(rand.NewPCG(1, 1))
	for probe := 0; probe < 5 && len(distances) < 1000; probe++ {
		if err := s.spend(); err != nil {
			return 0, err
		}
		y := slices.Clone(x)
		for i := range y {
			y[i] += 0.25 * s.units[i] * r.NormFloat64() * float64(min(probe, 1))
		}
		_, err := lister.Paths(s.ctx, s.clamp(y), func(p smooth.Path) bool {
			for _, d := range p.Decisions {
				if size := math.Abs(d.Distance); size > 0 && !math.IsInf(size, 0) {
					distances = append(distances, size)
				}
			}
			return false
		})
		if err != nil && !local(err) {
			return 0, err
		}
	}
	if distances == nil {
		return 1, nil
	}
	slices.Sort(distances)
	return 2 / distances[len(distances)*3/4], nil
}
