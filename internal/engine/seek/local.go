package seek

import (
	"errors"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/scenario"
)

// Local is a program that is not random, as a descent sees it.
type Local struct {
	// From is where the descent starts. Its end is worth a check only if that is no higher than Bar.
	From []float64
	Bar  float64

	search *search
	until  float64
	// lowest is the least value that it has met.
	lowest *float64
}

// The errors of a Local, besides a *Failure.
var (
	errSpent     = errors.New("the descent has had its part of the budget")
	ErrSlopeless = errors.New("the gradient is not finite")
)

// Value returns that at x.
func (l Local) Value(x []float64) (float64, error) {
	jobs := []job{{x: x}}
	if l.search.spent() < l.until {
		l.search.do(jobs)
	}
	switch j := jobs[0]; {
	case j.failure != nil:
		return j.y, j.failure
	case !j.made:
		return j.y, errSpent
	}
	*l.lowest = min(*l.lowest, jobs[0].y)
	return jobs[0].y, nil
}

// Gradient also stores the ordinary gradient, from the translation or else by forward differences.
func (l Local) Gradient(gradient, x []float64) (float64, error) {
	s := l.search
	y, err := l.Value(x)
	switch {
	case err != nil:
		return y, err
	case s.translates():
		var taped float64
		err = s.crew[0].translated(func(sampler *boundary.Sampler) (err error) {
			taped, err = sampler.Ordinary(x, scenario.Numbered(0), gradient)
			return err
		})
		for i := range gradient {
			gradient[i] *= s.Sign
		}
		if s.used++; err != nil || !(math.Abs(s.Sign*taped-y) <= 1e-9*(math.Abs(y)+math.Abs(s.first))) {
			return y, ErrSlopeless
		}
	case s.sloped():
		s.forward(gradient, x, y)
	default:
		return y, ErrSlopeless
	}
	if slices.ContainsFunc(gradient, func(g float64) bool { return !finite(g) }) {
		return y, ErrSlopeless
	}
	return y, nil
}

// forward stores the forward differences at x, where the value is y.
func (s *search) forward(gradient, x []float64, y float64) {
	clear(gradient)
	for inputs := range slices.Chunk(s.free, 64) {
		jobs := make([]job, len(inputs))
		for k, i := range inputs {
			step := 0x1p-26 * max(math.Abs(x[i]), s.units[i]/64)
			if x[i]+step > s.Max[i] {
				step = -step
			}
			jobs[k].x = slices.Clone(x)
			jobs[k].x[i] = s.clamp(i, x[i]+step)
		}
		s.do(jobs)
		for k, i := range inputs {
			gradient[i] = (jobs[k].y - y) / (jobs[k].x[i] - x[i])
		}
	}
}
