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
	// mean is that of the late x. drift is that of the slopes, over their root mean square.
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

func (a *adam) step(gradient []float64) {
	a.steps++
	weight := func(memories, most float64) float64 { return max(1/a.steps, min(memories/a.planned, most)) }
	rate, brisk, slow, late := min(wander/math.Sqrt(a.planned), 1), max(1/a.steps, 0.3), weight(squareMemories, 0.1), weight(meanMemories, 1)
	recent := min(driftMemories/a.planned, 0.2)
	for _, i := range a.free {
		g := gradient[i]
		a.momentum[i] += (g - a.momentum[i]) * brisk
		if a.square[i] += (g*g - a.square[i]) * slow; a.square[i] > 0 && finite(a.square[i]) {
			root := math.Sqrt(a.square[i])
			to := a.x[i] - rate*a.gain[i]*a.scale[i]*a.momentum[i]/root
			if a.x[i] = a.clamp(i, to); a.x[i] == to {
				a.drift[i] += (g/root - a.drift[i]) * recent
				surprise := min(a.drift[i]*a.drift[i]*(2-recent)/recent, 8) // which is 1 on average for pure noise
				a.gain[i] = min(max(a.gain[i]*(1+0.1*recent*(surprise-1)), leastGain), mostGain)
			}
		}
		a.mean[i] = a.clamp(i, a.mean[i]+(a.x[i]-a.mean[i])*late)
	}
}
