package seek

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// gonum's CMA-ES learns the shape of its population, but samples without a step size, and so grows and shrinks
// very slowly. An evolution supplies one, in the map from the method's points to the program's. It adapts that by
// Hansen's two-point rule: the step grows if a point ahead of the mean, along its last move, ranks above one behind.
type evolution struct {
	*search
	from, spread []float64
	// weights are those of the method for its mean, and mean that in its terms. centre is the same point in spreads from from.
	weights, mean, centre, move []float64
	step, trend                 float64
}

// population returns the usual one for the inputs.
func (s *search) population() int { return 4 + int(3*math.Log(float64(len(s.free)))) }

// affordable returns a multiple of that, or less if it would leave too few generations in a part of the budget.
func (s *search) affordable(times int, part float64) int {
	return max(int(min(float64(times*s.population()), part*s.budget()/float64(40+10*len(s.free)))), s.population())
}

// evolve runs CMA-ES. Each generation of a random program has fresh scenarios, ever more of them, and the result is the mean of the late ones.
func (s *search) evolve(from, spread []float64, population int, until float64) (best []float64) {
	n, began := len(s.free), s.spent()
	e := evolution{search: s, from: from, spread: spread, step: 1, mean: make([]float64, n), centre: make([]float64, n), move: make([]float64, n)}
	for k := range population / 2 {
		e.weights = append(e.weights, math.Log(float64(population/2)+0.5)-math.Log(float64(k+1)))
	}
	floats.Scale(1/floats.Sum(e.weights), e.weights)
	method := &optimize.CmaEsChol{InitStepSize: 1, Population: population, StopLogDet: math.NaN(), Src: rand.NewPCG(s.luck.Uint64(), 0)}
	least, lull, weight, depth := math.Inf(1), s.newLull(), 0.0, s.depth(until, 3*float64((n+4)*(population+2)))
	best = slices.Clone(from)
	drive(method, n, population, func(points [][]float64) []float64 {
		done := (s.spent() - began) / (until - began)
		set := s.fresh((0.4 + 2*done) * depth)
		xs := e.spreadOut(points)
		values := make([]float64, len(xs))
		for k, c := range s.scores(xs, set) {
			if values[k] = c.value(); values[k] < least && !s.random {
				best, least = xs[k], values[k]
			}
		}
		if e.follow(points, values); s.random && done > 0.3 {
			weight += float64(set.count)
			for i, v := range s.place(from, spread, e.centre) {
				best[i] = s.clamp(i, best[i]+(v-best[i])*float64(set.count)/weight)
			}
		}
		if s.spent() >= until || !s.random && lull.lasts(least) > 15+30*n/population || !finite(floats.Sum(e.centre)) {
			return nil
		}
		return values[:population]
	})
	return best
}

// spreadOut returns the program's points for a generation, and then the two ahead and behind.
func (e *evolution) spreadOut(points [][]float64) (xs [][]float64) {
	y := make([]float64, len(e.mean))
	for _, p := range points {
		floats.AddScaledTo(y, e.centre, e.step, floats.SubTo(y, p, e.mean))
		xs = append(xs, e.place(e.from, e.spread, y))
	}
	// The mean moves less than its members lie apart, by the length of the weights.
	for _, side := range []float64{1, -1} {
		xs = append(xs, e.place(e.from, e.spread, floats.AddScaledTo(y, e.centre, side*e.step/floats.Norm(e.weights, 2), e.move)))
	}
	return xs
}

// follow takes the values of those points. It breaks their ties, so that the method's mean is certain to be the one here.
func (e *evolution) follow(points [][]float64, values []float64) {
	order := make([]int, len(values))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	ahead, behind := len(points), len(points)+1
	lead := float64(slices.Index(order, behind)-slices.Index(order, ahead)) / float64(len(points)+1)
	switch best, middle := values[order[0]], values[order[len(order)/2]]; {
	case !finite(middle):
		lead = -1
	case best == values[order[len(order)-1]] && best >= e.first: // a plateau, which the search has yet to leave
		lead = 1
	case values[ahead] == values[behind]:
		lead = 0
	}
	floats.ScaleTo(e.move, -1, e.mean)
	for rank, k := range slices.DeleteFunc(order, func(k int) bool { return k >= ahead }) {
		if values[k] = float64(rank); rank < len(e.weights) {
			floats.AddScaled(e.move, e.weights[rank], points[k])
		}
	}
	floats.Add(e.mean, e.move)
	floats.AddScaled(e.centre, e.step, e.move)
	e.trend += 0.3 * (lead - e.trend)
	damp := math.Sqrt(float64(len(e.mean)))
	if e.random {
		damp *= 3
	}
	e.step = min(e.step*math.Exp(e.trend/damp), e.widest())
}

// widest returns the step at which the population spans the box.
func (e *evolution) widest() (step float64) {
	for _, i := range e.free {
		step = max(step, e.width(i)/e.spread[i]/2)
	}
	return min(max(step, 1), 1e200)
}
