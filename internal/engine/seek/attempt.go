package seek

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/scenario"
)

// attempt is a method, with the scale that it starts at, in units.
type attempt struct {
	method Method
	wide   float64
}

// ranks reports whether the method ranks points. It does that by a few scenarios, which biases it for a random program.
func (a attempt) ranks() bool { return a.method == CMAES || a.method == NelderMead }

// try makes an attempt with a part of the budget, and returns the value of its point.
func (s *search) try(a attempt, from []float64, part float64) float64 {
	if a.method == Boundaries && !s.translates() {
		a.method = Differences
	}
	spread, until := s.spread(a.wide), min(s.spent()+part, s.end())
	return s.judged(a.method, func() []float64 {
		switch a.method {
		case Boundaries:
			return s.anneal(s.newBoundaries(), from, spread, until, math.Inf(1))
		case Differences:
			return s.anneal(&differences{search: s}, from, spread, until, math.Inf(1))
		case cheapest:
			return s.anneal(s.newCheapest(), from, spread, until, math.Inf(1))
		case CMAES:
			return s.evolve(from, spread, s.affordable(2, until-s.spent()), until)
		case NelderMead:
			return s.simplex(from, spread, until)
		}
		s.leap(until)
		return s.outcome.X
	})
}

// judged offers the point that a method finds, and returns its value. It is +Inf if the attempts are over.
func (s *search) judged(method Method, find func() []float64) float64 {
	if s.spent() >= s.end() {
		return math.Inf(1)
	}
	s.method = method
	y := s.offer(find())
	if !s.random {
		// A program may draw from a generator of its own, and have agreed with itself by luck.
		best := s.outcome.Point
		again := s.scoreAt(best.X, s.trials)
		s.turned = s.turned || again.valid+again.invalid > 0 && !scenario.Same(best.Value, again.value())
		s.report()
	}
	return y
}

// idleRounds is how many must find nothing better before a search takes its point for the best.
const idleRounds = 8

// gained reports whether the best value has fallen since it was the given one, by some part of all that it had.
func (s *search) gained(before, part float64) bool {
	return before-s.outcome.Value > part*(s.first-before)
}

// slight is a part that does not count.
const slight = 1e-9

// lull tells when an attempt has all but ceased to gain.
type lull struct {
	*search
	mark  float64
	since int
}

func (s *search) newLull() lull { return lull{search: s, mark: math.Inf(1)} }

// lasts takes the attempt's best value, and returns for how many calls that has not fallen. While it is
// worse than the search's best, a gain counts only beside that gap.
func (l *lull) lasts(best float64) int {
	gap := 0.0
	if !l.random {
		gap = best - l.outcome.Value
	}
	if l.since++; best < l.mark-1e-14*math.Abs(best)-1e-17*math.Abs(l.first-best)-gap/20 {
		l.mark, l.since = best, 0
	}
	return l.since
}

// depth returns the scenarios for each point of an attempt that needs so many points. Once they
// are a fair number, it is worth more to have several times the points.
func (s *search) depth(until, points float64) float64 {
	most := (until - s.spent()) * s.budget() / points
	return max(min(most, 32), most/5)
}
