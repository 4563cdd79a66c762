package optim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// exact is the search on exact gradients, from the sharpness h.
func (s *search) exact(h float64) error {
	sample := func() error {
		if s.crowded == 0 || s.Options.DropInvalid {
			return nil
		}
		return s.anneal(h, 32, s.Evaluations+min((s.MaxEvaluations-s.Evaluations)/2, 1500))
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
	// The search may have ended in a dip that smoothing dug beside a steep branch,
	// which the crisp program does not have, or on a plateau that it saw no way off.
	for tries := 0; err == nil && tries < 3; tries++ {
		before := s.Value
		better := before - 1e-9*(math.Abs(before)+s.first-before)
		if err = s.escape(); err == nil {
			err = s.sharpen(h/math.Pow(4, float64(tries)), better)
		}
		if s.Value < better {
			tries = -1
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
		starts := [][]float64{s.X}
		if n := len(path); n > 0 {
			starts = append(starts, path[n-1].x)
			// Near a kink the minimum lies at x* + c/h.
			if n > 1 {
				ahead := floats.SubTo(make([]float64, len(s.X)), path[n-1].x, path[n-2].x)
				starts = append(starts, s.clamp(floats.AddScaledTo(ahead, path[n-1].x, 1/lastGrowth, ahead)))
			}
		}
		var p point
		for k, x := range starts {
			if slices.ContainsFunc(starts[:k], func(y []float64) bool { return slices.Equal(x, y) }) {
				continue
			}
			q, err := s.evaluate(e, x)
			if k == 0 {
				q.crisp = s.Value
			} else if k == 1 {
				q.crisp = path[len(path)-1].crisp
			}
			if err == nil {
				err = s.judge(&q)
			}
			if err != nil {
				return err
			}
			// A value far below the crisp one is a false minimum, not a good start.
			if k == 0 || max(q.value, q.crisp) < max(p.value, p.crisp) {
				p = q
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

// escape descends the crisp program from the best point.
func (s *search) escape() error {
	p, err := s.evaluate(s.crisp, s.X)
	if err == nil && p.valid() {
		_, err = s.newDescent().descend(s.crisp, p)
	}
	return err
}
