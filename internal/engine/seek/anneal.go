package seek

import (
	"math"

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
// A long attempt gives up if its point on the way has a value of worse or more.
func (s *search) anneal(slopes sloper, from, spread []float64, until, worse float64) []float64 {
	began := s.spent()
	samples := (until - began) * s.budget() / slopes.cost()
	batch := int(min(max(samples/fullSteps, 1), maxBatch, max(1e6/float64(len(from)), 1)))
	if s.Time > 0 { // Otherwise the workers must not matter.
		batch = max(batch, min(len(s.crew), int(samples/50)))
	}
	a, g := s.newAdam(from, samples/float64(batch)), s.newGradient(slopes, batch)
	last, stride := 0.0, 0.0 // the part that was done before the last step, and that which a step takes
	for offered := 1.0; slopes.usable(); {
		done := (s.spent() - began) / (until - began)
		if !(done < 1) {
			break
		}
		if stride += (done - last - stride) * max(1/(a.steps+1), min(20/a.planned, 0.2)); a.steps > 5 {
			a.planned = a.steps + (1-done)/stride
		}
		last = done
		if until-began > 0.25 && done*(checkpoints+1) > offered {
			if offered++; s.offer(a.mean) >= worse && finite(worse) {
				break
			}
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
