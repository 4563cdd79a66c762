package seek

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// narrowing is the factor by which the scale falls in an attempt, evenly on a log scale.
	narrowing = 12
	// An attempt with samples for more than fullSteps takes them in batches, of at most maxBatch.
	fullSteps, maxBatch = 2000, 256
	// A long attempt offers its point so many times on the way.
	checkpoints = 3
)

// anneal runs Adam on the gradient of the mean of f(x + scale∘ξ, ω), with fresh noise and scenarios for each sample.
// The scale starts at spread, and the steps shrink with it. The result is the mean of the late points, which jitters far less than they do.
func (s *search) anneal(slopes sloper, from, spread []float64, until float64) []float64 {
	began := s.spent()
	samples := (until - began) * s.budget() / slopes.cost()
	batch := int(min(max(samples/fullSteps, 1), maxBatch))
	if s.Time > 0 { // Otherwise the workers must not matter.
		batch = max(batch, min(len(s.crew), int(samples/50)))
	}
	a, g := s.newAdam(from, samples/float64(batch)), s.newGradient(slopes, batch)
	for offered := 1.0; slopes.usable(); {
		done := (s.spent() - began) / (until - began)
		if !(done < 1) {
			break
		}
		if done > 0.02 && a.steps > 10 {
			a.planned = a.steps / done
		}
		if until-began > 0.25 && done*(checkpoints+1) > offered {
			s.offer(a.mean)
			offered++
		}
		shrunk := math.Pow(narrowing, -done)
		floats.ScaleTo(s.scale, shrunk, spread)
		a.step(g.at(a.x, shrunk))
	}
	return a.mean
}

// gradient makes noisy gradients from batches of samples.
type gradient struct {
	*search
	slopes sloper
	draws  []draw
	sum    []float64
	// square is the recent mean square of the samples that were not 0, of which there were so many.
	square, sized float64
}

func (s *search) newGradient(slopes sloper, batch int) *gradient {
	return &gradient{search: s, slopes: slopes, draws: newDraws(batch, len(s.Start)), sum: make([]float64, len(s.Start))}
}

// A sample is cut to outlier times the usual size, or a pole would deafen Adam for good. A jump that only
// one sample in some hundreds meets must still count in full, so the limit is high, and forgets slowly.
const outlier, forgetting = 30, 0.002

// at returns the gradient at x in units of the first scale, which has shrunk by the given factor.
func (g *gradient) at(x []float64, shrunk float64) []float64 {
	for k := range g.draws {
		d := &g.draws[k]
		for _, i := range g.free {
			d.noise[i] = g.luck.NormFloat64()
		}
		for i, u := range d.noise {
			d.plus[i], d.minus[i] = g.fold(i, x[i]+g.scale[i]*u, 0), g.fold(i, x[i]-g.scale[i]*u, 0)
		}
		d.scenario = g.scenario(g.fresh(1), 0)
	}
	g.slopes.sample(g.draws)
	clear(g.sum)
	for _, d := range g.draws {
		switch size := floats.Norm(d.gradient, 2) / shrunk; {
		case d.failed != 0: // A failure counts as a rise of the usual size.
			floats.AddScaled(g.sum, d.failed*math.Sqrt(g.square)/floats.Norm(d.noise, 2), d.noise)
		case !d.lost && size > 0 && finite(size*size):
			kept := size
			if g.sized++; g.square > 0 {
				kept = min(size, outlier*math.Sqrt(g.square))
			}
			g.square += (kept*kept - g.square) * max(1/g.sized, forgetting)
			floats.AddScaled(g.sum, kept/size/shrunk, d.gradient)
		}
	}
	return g.sum
}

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
