package seek

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// few is the search on few inputs. Each round has two attempts over the whole box, each time with more points, and one near the best.
func (s *search) few(origin Point) {
	n, end, part := float64(len(s.free)), s.end(), 0.25
	if s.random { // The rounds only find the basin.
		end, part = 0.3, min(max(300*n/s.budget(), 0.025), 0.1)
	}
	until := func() float64 { return min(s.spent()+part, end) }
	afresh := func(method Method, find func() []float64) (confirmed bool) {
		best := s.outcome.Value
		return s.spent() < end && s.confirms(best, s.judged(method, find))
	}
	s.try(attempt{NelderMead, firstWide}, origin.X, part)
	for round, idle := 0, 0; s.spent() < end; round++ {
		before, times, box := s.outcome.Value, 1<<min(round, 6), s.region(round)
		if afresh(CMAES, func() []float64 {
			return s.evolve(s.scatter(box, 1), box.spread(0.3), s.affordable(times, part), until())
		}) || afresh(NelderMead, func() []float64 {
			return s.simplex(s.scatter(box, min(30*n*float64(times), part*s.budget()/3)), box.spread(firstWide), until())
		}) {
			s.settle()
			return
		}
		if s.spent() < end {
			s.judged(CMAES, func() []float64 {
				return s.evolve(s.outcome.X, s.spread(0.2*math.Pow(0.05, s.luck.Float64())), s.affordable(1+times/4, part), until())
			})
		}
		if idle++; s.gained(before, slight) {
			idle = 0
		}
		if idle == idleRounds && !s.random {
			s.settle()
			return
		}
	}
	if s.random {
		s.refine()
	}
}

// refine ends the search of a random program. gonum's methods follow a valley best, and Adam averages best.
func (s *search) refine() {
	from, best := s.outcome.Point, pilot{attempt: attempt{Differences, 0.15}}
	// A scale at which Adam ends clearly higher than it began is too wide.
	for tries := 1; ; tries++ {
		if best.value = s.try(best.attempt, from.X, 0.08); best.value < from.Value+2*from.StdErr || tries == 3 {
			break
		}
		best.wide /= 2 * ladder
	}
	if s.translates() && s.try(attempt{Boundaries, best.wide}, from.X, 0.08) < best.value {
		best.method = Boundaries
	}
	s.try(attempt{NelderMead, best.wide / 3}, s.outcome.X, 0.07)
	s.try(attempt{CMAES, best.wide / 3}, s.outcome.X, 0.07)
	s.try(attempt{best.method, best.wide / 2}, s.outcome.X, 1)
}

// region is a box, from lo to lo + span.
type region struct{ lo, span []float64 }

func (r region) spread(part float64) []float64 {
	return floats.ScaleTo(make([]float64, len(r.span)), part, r.span)
}

// region returns the one that a round searches. For an input without bounds it lies around the best point, and
// grows. So it does in every other round, if the bounds are far wider than the input's unit.
func (s *search) region(round int) region {
	lo, span := slices.Clone(s.Min), s.spread(math.Exp2(float64(round%idleRounds)))
	for _, i := range s.free {
		if finite(s.width(i)) && (round%2 == 0 || s.width(i) < 8*s.units[i]) {
			span[i] = s.width(i)
		} else {
			lo[i] = max(min(s.outcome.X[i]-span[i]/2, s.Max[i]-span[i]), s.Min[i])
		}
	}
	return region{lo, span}
}

// scatter returns the best of the quasi-random points in a region that so many runs can try.
func (s *search) scatter(r region, runs float64) []float64 {
	set := s.fresh(min(runs/float64(30*len(s.free)), 8))
	key, u, points := s.luck.Uint64(), make([]float64, len(s.free)), make([][]float64, max(int(runs)/set.count, 1))
	for k := range points {
		sobol.Point(u, key, uint64(k))
		points[k] = slices.Clone(s.Start)
		for j, i := range s.free {
			points[k][i] = s.clamp(i, r.lo[i]+r.span[i]*u[j])
		}
	}
	if len(points) == 1 {
		return points[0]
	}
	scores := s.scores(points, set)
	return points[slices.Index(scores, slices.MinFunc(scores, score.compare))]
}
