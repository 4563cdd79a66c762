package seek

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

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
		y := s.scoreAt(x, set).value()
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
