package seek

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
)

// Ending is how a search ended.
type Ending int

// The endings.
const (
	Open      Ending = iota // it has not, or its time is over
	Spent                   // its runs are
	Converged               // a check finds nothing lower
	Blocked                 // the program fails right beside the point
	Unbounded
	Flat // no run differed from another
)

// Verdict is an Ending, with a sentence on it or none.
type Verdict struct {
	Ending Ending
	Reason string
}

// Local is a program that is not random, as a descent sees it.
type Local struct {
	// From is where the descent starts. Its end is worth a check only if that is no higher than Bar.
	From []float64
	Bar  float64

	search *search
	until  float64
	// slopes is set unless the descent is only to check its point.
	slopes bool
	// lowest is the least value that it has met.
	lowest *float64
}

// The errors of a Local, besides a *Failure.
var (
	ErrSpent     = errors.New("the descent has had its part of the budget")
	ErrSlopeless = errors.New("the gradient is not finite")
)

func (f *Failure) Error() string { return f.Err.Error() }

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
		return j.y, ErrSpent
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
			taped, err = sampler.Ordinary(x, seeded(0), gradient)
			return err
		})
		for i := range gradient {
			gradient[i] *= s.Sign
		}
		if s.used++; err != nil || !(math.Abs(s.Sign*taped-y) <= 1e-9*(math.Abs(y)+math.Abs(s.first))) {
			return y, ErrSlopeless
		}
	case l.slopes:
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

// descend runs Descend, and returns the least value that it met.
func (s *search) descend(from []float64, until, bar float64) (Verdict, float64) {
	lowest, slopes := math.Inf(1), len(s.free) > fewInputs || s.translates()
	if slopes {
		s.method = BFGS
	}
	v := s.Descend(Local{From: from, Bar: bar, search: s, until: until, slopes: slopes, lowest: &lowest})
	if v.Ending == Unbounded {
		s.locked(func() { s.outcome.Verdict = v })
	}
	return v, lowest
}

// leap descends from the best point, and then again and again from it with some inputs moved far.
func (s *search) leap(until float64) {
	s.descend(s.outcome.X, (s.spent()+until)/2, math.Inf(1))
	for s.spent() < until {
		spread, chance := s.spread(0.5*math.Pow(0.05, s.luck.Float64())), math.Pow(float64(len(s.free)), -s.luck.Float64())
		for _, i := range s.free {
			if s.luck.Float64() > chance {
				spread[i] = 0
			}
		}
		if from := s.near(s.outcome.X, spread); !slices.Equal(from, s.outcome.X) {
			s.descend(from, until, s.outcome.Value)
		}
	}
}

// polish descends from the best point with the rest of the budget.
func (s *search) polish() Verdict {
	v, _ := s.descend(s.outcome.X, 1, math.Inf(1))
	if v.Ending == Blocked {
		s.locked(func() { s.outcome.Verdict = v })
	}
	return v
}

// settle ends a search that finds nothing better, with the verdict of a check.
func (s *search) settle() {
	if v := s.polish(); s.outcome.Ending == Open {
		s.locked(func() { s.outcome.Verdict = v })
	}
}

// confirms reports whether a value that was reached from another start is the best, which a search that is not
// Thorough takes for the only minimum.
func (s *search) confirms(before, value float64) bool {
	return !s.Thorough && !s.random && before < s.first && math.Abs(value-before) <= slight*(s.first-before)
}

// descendFirst tries the cheap way of a program with slopes and one minimum. A Thorough search only goes downhill, and leaves the check for later.
func (s *search) descendFirst() {
	gradient := 8.0 // the runs that one takes, roughly
	if !s.translates() {
		gradient = float64(len(s.free))
	}
	if s.Thorough {
		s.descend(s.outcome.X, min(max(40*gradient/s.budget(), 0.04), 0.5), math.Inf(-1))
		return
	}
	// A descent that is cut short has lost its accuracy, so the clock starts after it.
	limit := s.Time
	s.locked(func() { s.Time, s.Runs = 0, s.runs()+2*(5000+10*len(s.Start)) })
	defer s.locked(func() { s.Time, s.Runs, s.began = limit, 0, time.Now() })
	// Only a descent that gains is worth a check.
	v, first := s.descend(s.outcome.X, 0.5, math.Nextafter(s.outcome.Value, math.Inf(-1)))
	if v.Ending == Open {
		return
	}
	// A second need not be as accurate. If it ends at the same value but for that, there is one minimum.
	_, second := s.descend(s.near(s.outcome.X, s.spread(firstWide)), 1, math.Inf(-1))
	switch {
	case s.outcome.Ending != Open || math.Abs(second-first) > 1e-6*(s.first-first):
	case second < first-1e-12*math.Abs(first):
		s.settle()
	default:
		s.locked(func() { s.outcome.Verdict = v })
	}
}
