package driver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/num"
)

// doubtTime bounds the search for doubts, which is only advice. An evaluation that
// fails or runs out of time raises none.
const doubtTime = time.Second

// doubt looks for signs that a gradient is not the answer that its user expects.
// precise says that differences of smoothed values can be believed.
func doubt[F num.Float](ctx context.Context, e *smooth.Evaluator[F], job *Doubt, precise bool) (d Doubts) {
	if d.Ties = misleadingTies(ctx, e, job); job.Gradient == nil {
		return d
	}
	ctx, cancel := context.WithTimeout(ctx, doubtTime)
	defer cancel()
	o := e.Options()
	precise = precise && o.Samples == 0 && job.Took < doubtTime/8
	o.Workers, o.Samples = 0, 0
	value := func(o smooth.Options, x []float64) float64 {
		narrowed, err1 := narrow[F](x)
		other, err2 := e.WithOptions(o)
		if err1 == nil && err2 == nil {
			if r, err := other.Value(ctx, narrowed); err == nil {
				return r.Value
			}
		}
		return math.NaN()
	}

	watched, crisp, meter := o, o, new(distanceMeter)
	watched.Kernel, crisp.Sharpness = meter, math.Inf(1)
	if value(watched, job.X); meter.close > meter.far {
		d.Close = math.Exp(meter.logs/float64(meter.close)) / o.Sharpness
	}

	// along returns the slopes over a direction and over a quarter of it.
	along := func(o smooth.Options, direction []float64) (wide, narrow float64) {
		at := func(t float64) float64 {
			return value(o, floats.AddScaledTo(make([]float64, len(job.X)), job.X, t, direction))
		}
		return (at(1) - at(-1)) / 2, (at(0.25) - at(-0.25)) * 2
	}
	direction, rng := estimate.Relative(job.X, 0.01), rand.New(rand.NewPCG(1, 2))
	flat, size := make([]float64, len(direction)), 0.0
	for i, slope := range job.Gradient {
		if direction[i] *= (1 + rng.Float64()) / 2; slope == 0 {
			flat[i] = direction[i]
		}
		size += math.Abs(slope * direction[i])
	}
	if slices.Max(flat) > 0 { // a cube at 0 is flat, and its slopes shrink with the step
		wide, narrow := along(crisp, flat)
		d.Hidden = math.Abs(wide) > 0 && (narrow == 0 || math.Abs(narrow) > math.Abs(wide)/8)
	}
	if precise && !d.Hidden { // the two slopes differ by more than curvature leaves in the narrow one
		wide, narrow := along(o, direction)
		allowed := 4*math.Abs(wide-narrow) + size/100 + (1e-9+100*o.Epsilon)*(1+math.Abs(value(o, job.X)))
		d.Hidden = math.Abs(narrow-floats.Dot(job.Gradient, direction)) > allowed
	}
	return d
}

// distanceMeter is a kernel with no noise, so a walk with it is the crisp path. It
// counts the comparisons that real noise would blur, and the others, leaving out ties.
type distanceMeter struct {
	close, far int
	logs       float64 // the sum over the close ones
}

func (m *distanceMeter) CDF(z float64) float64 {
	if size := math.Abs(z); size >= 1 {
		m.far++
	} else if size > 0 {
		m.close++
		m.logs += math.Log(size)
	}
	if z > 0 {
		return 1
	}
	return 0
}

func (*distanceMeter) Derivative(int, float64) float64 { return 0 }
