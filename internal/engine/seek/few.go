package seek

import (
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// idleRounds is how many must find nothing better before a search takes its point for the best.
const idleRounds = 8

// few is the search on few inputs. Each round has attempts over the whole box, each time with more points, and one near the best.
func (s *search) few() {
	if !s.random && s.translates() && !s.Thorough && s.descendsTwice(0.2) {
		return
	}
	end, part := s.end(), 0.25
	if s.random { // The rounds only find the basin, in few scenarios.
		end, part = knob("fewend", 0.3), min(max(300*float64(len(s.free))/s.budget(), 0.025), knob("fewpart", 0.1))
	}
	until := func() float64 { return min(s.spent()+part, end) }
	s.attempt(NelderMead, func() []float64 { return s.simplex(s.outcome.X, s.spread(0.1), until()) })
	for round, idle := 0, 0; s.spent() < end; round++ {
		before, size := s.outcome.Value, 1<<min(round, 6)
		lo, span := s.region(round)
		for _, try := range []func() float64{
			func() float64 {
				return s.attempt(CMAES, func() []float64 {
					return s.evolve(s.scatter(lo, span, 1), scaled(span, 0.3), s.affordable(size, part), until())
				})
			},
			func() float64 {
				return s.attempt(NelderMead, func() []float64 {
					return s.simplex(s.scatter(lo, span, min(float64(30*len(s.free)*size), part*s.budget()/3)), scaled(span, 0.1), until())
				})
			},
			func() float64 {
				s.attempt(CMAES, func() []float64 {
					return s.evolve(s.outcome.X, s.spread(0.2*math.Pow(0.05, s.luck.Float64())), s.affordable(1+size/4, part), until())
				})
				return math.Inf(1)
			},
		} {
			if best := s.outcome.Value; s.spent() < end && s.confirms(best, try()) {
				s.settle()
				return
			}
		}
		if idle++; before-s.outcome.Value > 1e-9*(s.first-before) {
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

// refine ends the search of a random program. gonum's methods follow a valley best, but they rank points by
// a few scenarios, which biases them. Adam averages over all.
func (s *search) refine() {
	from, part := s.outcome.X, knob("p1", 0.1)
	best := s.try(Differences, from, knob("s1", 0.15), part)
	if s.translates() {
		if t := s.try(Boundaries, from, best.wide, part); t.value < best.value {
			best = t
		}
	}
	s.try(NelderMead, s.outcome.X, 0.05, knob("p2", 0.07))
	s.try(CMAES, s.outcome.X, 0.05, knob("p2", 0.08))
	s.try(best.method, s.outcome.X, knob("s2", 0.08), 1)
}

// attempt makes one, and returns the value of its point.
func (s *search) attempt(method Method, find func() []float64) float64 {
	if s.spent() >= s.end() {
		return math.Inf(1)
	}
	s.method = method
	y := s.offer(find())
	debugf("%.3f %s %.6g (best %.6g)", s.spent(), method, y, s.outcome.Value)
	if !s.random {
		// A program may draw from elsewhere, and have agreed with itself by luck.
		best := s.outcome.Point
		again := s.scores([][]float64{best.X}, s.trials)[0]
		s.turned = s.turned || again.valid+again.invalid > 0 && !same(best.Value, again.value())
		s.report()
	}
	return y
}

// affordable returns a multiple of the usual population, or less if that would leave too few generations in a part of the budget.
func (s *search) affordable(times int, part float64) int {
	return max(int(min(float64(times*s.population()), part*s.budget()/float64(40+10*len(s.free)))), s.population())
}

// region returns the box that a round searches. For an input without bounds it lies around the best point, and grows.
func (s *search) region(round int) (lo, span []float64) {
	lo, span = slices.Clone(s.Min), s.spread(math.Exp2(float64(round%idleRounds)))
	for _, i := range s.free {
		if finite(s.width(i)) && (round%2 == 0 || s.width(i) < 8*s.units[i]) {
			span[i] = s.width(i)
		} else {
			span[i] = min(span[i], s.width(i))
			lo[i] = max(min(s.outcome.X[i]-span[i]/2, s.Max[i]-span[i]), s.Min[i])
		}
	}
	return lo, span
}

func scaled(v []float64, factor float64) []float64 {
	v = slices.Clone(v)
	for i := range v {
		v[i] *= factor
	}
	return v
}

// scatter returns the best of about so many quasi-random points in a box, or with one run just one of them.
func (s *search) scatter(lo, span []float64, runs float64) []float64 {
	set := s.fresh(min(runs/float64(30*len(s.free)), 8))
	key, u, points := s.luck.Uint64(), make([]float64, len(s.free)), make([][]float64, max(int(runs)/set.count, 1))
	for k := range points {
		sobol.Point(u, key, uint64(k))
		points[k] = slices.Clone(s.Start)
		for j, i := range s.free {
			points[k][i] = s.clamp(i, lo[i]+span[i]*u[j])
		}
	}
	if len(points) == 1 {
		return points[0]
	}
	scores := s.scores(points, set)
	return points[slices.Index(scores, slices.MinFunc(scores, score.compare))]
}
