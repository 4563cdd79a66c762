package seek

import (
	"math"
	"time"
)

// sloped reports whether descents have gradients. Otherwise they only check their point.
func (s *search) sloped() bool { return s.translates() || len(s.free) > FewInputs }

// descend runs Descend, and returns the least value that it met.
func (s *search) descend(from []float64, until, bar float64) (Verdict, float64) {
	lowest := math.Inf(1)
	if s.sloped() {
		s.method = BFGS
	}
	v := s.Descend(Local{From: from, Bar: bar, search: s, until: until, lowest: &lowest})
	if v.Ending == Unbounded {
		s.rule(v)
	}
	return v, lowest
}

// leap descends from the best point, and then again and again from it with some inputs moved far.
func (s *search) leap(until float64) {
	s.descend(s.outcome.X, (s.spent()+until)/2, math.Inf(1))
	for s.spent() < until {
		spread, chance := s.spread(0.5*math.Pow(0.05, s.luck.Float64())), math.Pow(float64(len(s.free)), -s.luck.Float64())
		sure := s.luck.IntN(len(s.free))
		for k, i := range s.free {
			if k != sure && s.luck.Float64() > chance {
				spread[i] = 0
			}
		}
		s.descend(s.near(s.outcome.X, spread), until, s.outcome.Value)
	}
}

// polish descends from the best point with the rest of the budget.
func (s *search) polish() Verdict {
	v, _ := s.descend(s.outcome.X, 1, math.Inf(1))
	if v.Ending == Blocked {
		s.rule(v)
	}
	return v
}

// settle ends a search that finds nothing better, with the verdict of a check.
func (s *search) settle() {
	if v := s.polish(); s.outcome.Ending == Open {
		s.rule(v)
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
	s.locked(func() { s.Time, s.Runs = 0, s.runs()+2*s.DescentRuns })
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
		s.rule(v)
	}
}
