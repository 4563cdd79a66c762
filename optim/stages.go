package optim

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
)

// smoothed descends the smoothed model, and samples it where it has too many paths.
func (s *search) smoothed(h float64) error {
	crowded := s.crowded
	sample := func() error {
		if s.crowded == crowded || s.Options.DropInvalid {
			return nil
		}
		return s.anneal(h, 32, s.Evaluations+min((s.MaxEvaluations-s.Evaluations)/2, 1500), false)
	}
	// A tree that is too large at thirty times the sharpness is sampled at once.
	// Otherwise that comes second, for what the low sharpnesses would have shown.
	e, err := s.at(30*h, 0)
	if err == nil {
		_, err = s.evaluate(e, s.X)
	}
	if err == nil {
		err = sample()
	}
	for before := math.Inf(1); err == nil && s.Value < before; {
		if err = s.sharpen(h, math.Inf(-1)); err == nil {
			before = s.Value
			err = sample()
		}
	}
	return err
}

// widen tries sharpnesses from h down, for a way off a plateau.
func (s *search) widen(h float64) (err error) {
	for tries := 0; err == nil && tries < 3; tries++ {
		before := s.Value
		better := before - 1e-9*(math.Abs(before)+s.first-before) - s.slack
		if err = s.sharpen(h/math.Pow(4, float64(tries)), better); err == nil && s.Value < better {
			tries, err = -1, s.escape()
		}
	}
	return err
}

// sharpen descends in stages of rising sharpness. It gives up after a few stages
// unless the best value has come below wanted.
func (s *search) sharpen(h, wanted float64) error {
	d := s.newDescent()
	var path []point // where each stage ended
	lastGrowth, quiet := 1.0, 0
	for stage := 0; stage < 24 && quiet < 2; stage++ {
		if stage == 3 && !math.IsInf(wanted, -1) && s.Value >= wanted {
			break
		}
		e, err := s.at(h, 0)
		if err != nil {
			return err
		}
		p, err := s.bestStart(e, path, lastGrowth)
		if err != nil {
			return err
		}
		if !p.valid() && !math.IsInf(wanted, -1) && errors.Is(s.failure, smooth.ErrInvalidPath) && !s.Options.DropInvalid {
			// A higher sharpness would avoid the path but see nothing. Points are judged
			// by the crisp value, so dropping it does no harm.
			o := e.Options()
			o.DropInvalid = true
			if e, err = s.model.WithOptions(o); err != nil {
				return err
			}
			if p, err = s.bestStart(e, path, lastGrowth); err != nil {
				return err
			}
		}
		before := s.Value
		if p.valid() {
			if p, err = d.descend(e, p); err != nil {
				return err
			}
			path = append(path, p)
		}
		if quiet++; !p.valid() || math.Abs(p.value-p.crisp) > 100*s.noise() || before-s.Value > 100*s.noise() {
			quiet = 0
		}
		if lastGrowth = 10; stage < 4 {
			lastGrowth = 3
		}
		h *= lastGrowth
	}
	return nil
}

// bestStart picks where a stage starts: at the best point, where the last stage
// ended, or where the last two point to.
func (s *search) bestStart(e *smooth.Evaluator[float64], path []point, growth float64) (best point, err error) {
	starts := []point{{x: s.X, crisp: s.Value}}
	if n := len(path); n > 0 {
		last := path[n-1]
		// Near a kink the minimum lies at x* + c/h.
		ahead := floats.SubTo(make([]float64, len(s.X)), last.x, path[max(n-2, 0)].x)
		starts = append(starts, last, point{x: s.clamp(floats.AddScaledTo(ahead, last.x, 1/growth, ahead)), crisp: math.NaN()})
	}
	for k, start := range starts {
		if slices.ContainsFunc(starts[:k], func(p point) bool { return slices.Equal(p.x, start.x) }) {
			continue
		}
		p, err := s.evaluate(e, start.x)
		if p.crisp = start.crisp; err == nil {
			err = s.judge(&p)
		}
		if err != nil {
			return best, err
		}
		// A value far below the crisp one is a false minimum, not a good start.
		if k == 0 || max(p.value, p.crisp) < max(best.value, best.crisp) {
			best = p
		}
	}
	return best, nil
}

// escape descends the crisp program from the best point, which may lie in a dip that
// smoothing dug beside a steep branch.
func (s *search) escape() error {
	p, err := s.evaluate(s.crisp, s.X)
	if err == nil && p.valid() {
		_, err = s.newDescent().descend(s.crisp, p)
	}
	return err
}
