package seek

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// gradient makes noisy gradients from batches of samples.
type gradient struct {
	*search
	slopes sloper
	draws  []draw
	// sum is that of the samples, and toward that of the noise which led to failures.
	sum, toward []float64
	// edge is the sum of all such noise, from so many failures.
	edge     []float64
	failures float64
	// square is the recent mean square of the samples that were not 0, of which there were so many.
	square, sized float64
}

func (s *search) newGradient(slopes sloper, batch int) *gradient {
	n := len(s.Start)
	return &gradient{search: s, slopes: slopes, draws: newDraws(batch, n), sum: make([]float64, n), toward: make([]float64, n), edge: make([]float64, n)}
}

// A sample is cut to outlier times the usual size, or a pole would deafen Adam for good. A jump that only
// one sample in some hundreds meets must still count in full, so the limit is high, and forgets slowly.
const outlier, forgetting = 30, 0.002

// at returns the gradient at x in units of the first scale, which has shrunk by the given factor, and the way to any failures.
func (g *gradient) at(x []float64, shrunk float64) (gradient, toward []float64) {
	for k := range g.draws {
		d := &g.draws[k]
		for _, i := range g.free {
			d.noise[i] = g.luck.NormFloat64()
		}
		d.scenario = g.scenario(g.fresh(1), 0)
	}
	g.slopes.sample(x, g.draws)
	clear(g.sum)
	clear(g.toward)
	for _, d := range g.draws {
		switch size := floats.Norm(d.gradient, 2) / shrunk; {
		case d.failed != 0:
			floats.AddScaled(g.toward, d.failed/float64(len(g.draws)), d.noise)
			floats.AddScaled(g.edge, d.failed, d.noise)
			g.failures++
		case !d.lost && size > 0 && finite(size*size):
			kept := size
			if g.sized++; g.square > 0 {
				kept = min(size, outlier*math.Sqrt(g.square))
			}
			g.square += (kept*kept - g.square) * max(1/g.sized, forgetting)
			floats.AddScaled(g.sum, kept/size/shrunk, d.gradient)
		}
	}
	return g.sum, g.toward
}

// retreat moves x away from the failures so far, until it has a value in the trials. Where those come by chance, Adam
// ends among them. Only the inputs that clearly lead there move.
func (g *gradient) retreat(x []float64) []float64 {
	away, y := make([]float64, len(x)), slices.Clone(x)
	for i, sum := range g.edge {
		if math.Abs(sum) > 3*math.Sqrt(g.failures) {
			away[i] = -sum
		}
	}
	length := floats.Norm(away, 2)
	for scales := 1.0; length > 0 && scales < 100 && g.spent() < 1; scales *= 2 {
		c := g.scoreAt(y, g.trials)
		if c.invalid == 0 {
			break
		}
		if 10*c.invalid > c.valid { // which is still far in
			scales *= 2
		}
		for i, v := range away {
			y[i] = g.clamp(i, x[i]+scales*g.scale[i]*v/length)
		}
	}
	return y
}
