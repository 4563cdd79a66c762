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
			if offered++; s.offer(g.retreat(a.point())) >= worse && finite(worse) {
				break
			}
		}
		shrunk := math.Pow(narrowing, -done)
		floats.ScaleTo(s.scale, shrunk, spread)
		a.step(g.at(a.x, shrunk))
	}
	return g.retreat(a.point())
}
