package seek

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// margin is the part of an attempt's spread by which its walls stand outside the box.
const margin = 1.0 / 32

// place returns the point that lies at y from another, where y has a number for each free input, in spreads.
func (s *search) place(from, spread, y []float64) []float64 {
	x := slices.Clone(from)
	for k, i := range s.free {
		x[i] = s.fold(i, from[i]+spread[i]*y[k], margin*math.Abs(spread[i]))
	}
	return x
}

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

// simplex runs Nelder and Mead's method, on one set of scenarios.
func (s *search) simplex(from, spread []float64, until float64) (best []float64) {
	n := len(s.free)
	set, least, lull := s.fresh(s.depth(until, float64(max(20, 4*n)*(n+1)))), math.Inf(1), s.newLull()
	spread, best = slices.Clone(spread), from
	for _, i := range s.free { // The first steps go where there is room.
		if from[i]+spread[i] > s.Max[i] {
			spread[i] = -spread[i]
		}
	}
	drive(&optimize.NelderMead{SimplexSize: 1}, n, 1, func(points [][]float64) []float64 {
		x := s.place(from, spread, points[0])
		y := s.scores([][]float64{x}, set)[0].value()
		if y < least {
			best, least = x, y
		}
		if s.spent() >= until || lull.lasts(least) > 20+12*n {
			return nil
		}
		return []float64{y}
	})
	return best
}
