package rivals

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/optimize"
)

// search returns the point with the least mean over the scenarios. A method that stops
// before the limit starts again from the best point so far.
func (p Problem) search(setUp setting, on scenarios, limit time.Duration, src rand.Source) []float64 {
	end, mean := time.Now().Add(limit), p.meanOver(on)
	best, least := slices.Clone(p.Start), mean(p.Start)
	// Beyond a bound the mean is flat, so a slope is added to lead back into the box.
	slope := math.Abs(least) / 100
	problem := optimize.Problem{
		Func: func(u []float64) float64 {
			x, outside := p.fromCube(u)
			value := mean(x)
			if value < least {
				best, least = x, value
			}
			return value + slope*outside
		},
		// Settings.Runtime is checked only between iterations, which may take hundreds of evaluations.
		Status: func() (optimize.Status, error) {
			if time.Now().Before(end) {
				return optimize.NotTerminated, nil
			}
			return optimize.RuntimeLimit, nil
		},
	}
	for time.Now().Before(end) {
		method, converger := setUp(len(best), src)
		// An error is a method's breakdown, such as a singular covariance, and is one more way to stop.
		_, _ = optimize.Minimize(problem, p.toCube(best), &optimize.Settings{Converger: converger}, method)
	}
	return best
}

func (p Problem) toCube(x []float64) []float64 {
	u := make([]float64, len(x))
	for i, v := range x {
		u[i] = (v - p.Min[i]) / (p.Max[i] - p.Min[i])
	}
	return u
}

// fromCube returns the point of the box that is nearest to u, and how far u lies outside the cube.
func (p Problem) fromCube(u []float64) (x []float64, outside float64) {
	x = make([]float64, len(u))
	for i, v := range u {
		inside := min(max(v, 0), 1)
		x[i] = p.Min[i] + inside*(p.Max[i]-p.Min[i])
		outside += math.Abs(v - inside)
	}
	return x, outside
}
