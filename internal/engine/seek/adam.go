package seek

import (
	"math"
	"slices"
)

// adam is Kingma and Ba's method, with its rate and its memories set by the number of steps that it is to take.
// Each input also has a gain on the rate, which rises while its slope keeps one sign, and falls while it dithers.
type adam struct {
	*search
	steps, planned float64
	// x may stray outside the box by one scale, so that the mean of its late values can lie right on a bound.
	// drift is that of the slopes, over their root mean square.
	x, mean, momentum, square, drift, gain []float64
}

const (
	// wander is about how many scales an input would stray in an attempt, if its slopes were pure noise.
	wander = 4
	// Each running mean forgets within the planned steps over its number here.
	squareMemories, driftMemories, meanMemories = 20, 100, 8
	leastGain, mostGain                         = 0.5, 64
)

func (s *search) newAdam(from []float64, planned float64) *adam {
	n := len(from)
	return &adam{
		search: s, planned: planned, x: slices.Clone(from), mean: slices.Clone(from),
		momentum: make([]float64, n), square: make([]float64, n), drift: make([]float64, n), gain: slices.Repeat([]float64{1}, n),
	}
}

// shy weighs a failure against a steady slope. The two balance about two scales from the failures.
const shy = 12

// step moves against the gradient, and away from the noise that led to failures.
func (a *adam) step(gradient, toward []float64) {
	a.steps++
	weight := func(memories, most float64) float64 { return max(1/a.steps, min(memories/a.planned, most)) }
	rate, brisk, slow, late := min(wander/math.Sqrt(a.planned), 1), max(1/a.steps, 0.3), weight(squareMemories, 0.1), weight(meanMemories, 1)
	recent := min(driftMemories/a.planned, 0.2)
	for _, i := range a.free {
		g, back := gradient[i], min(shy, 1/rate)*toward[i]
		a.momentum[i] += (g - a.momentum[i]) * brisk
		a.square[i] += (g*g - a.square[i]) * slow
		slope, step := back, back
		if root := math.Sqrt(a.square[i]); root > 0 && finite(root) {
			slope, step = slope+g/root, step+a.momentum[i]/root
		}
		to := a.x[i] - rate*a.gain[i]*a.scale[i]*step
		inside := a.clamp(i, to)
		if a.x[i] = min(max(to, inside-a.scale[i], -math.MaxFloat64), inside+a.scale[i], math.MaxFloat64); inside == to && step != 0 {
			a.drift[i] += (slope - a.drift[i]) * recent
			surprise := min(a.drift[i]*a.drift[i]*(2-recent)/recent, 8) // which is 1 on average for pure noise
			a.gain[i] = min(max(a.gain[i]*(1+0.1*recent*(surprise-1)), leastGain), mostGain)
		}
		if back != 0 { // Haste led to a failure.
			a.gain[i] = min(a.gain[i], max(a.gain[i]/2, 1))
		}
		a.mean[i] += a.x[i]*late - a.mean[i]*late
	}
}

// point returns the mean of the late points, in the box.
func (a *adam) point() []float64 {
	x := make([]float64, len(a.mean))
	for i, v := range a.mean {
		x[i] = a.clamp(i, v)
	}
	return x
}
