package walk

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// Op is a comparison. Greater and GreaterEq are these with swapped operands.
type Op uint8

// The comparisons. Generated files hold these numbers, so they never change.
const (
	Less Op = iota
	LessEq
	Equal
)

// Holds returns the crisp truth of the comparison.
func (op Op) Holds(a, b float64) bool {
	switch op {
	case Less:
		return a < b
	case LessEq:
		return a <= b
	}
	return a == b
}

// odds are the local weights of the crisp side and of the other one, and the
// derivative of the first in the distance.
type odds struct{ own, other, slope float64 }

var certain = odds{own: 1}

// weigh returns the odds of a comparison at the finite distance d.
func (r *Rules) weigh(op Op, d float64, crisp bool) odds {
	z := r.Sharpness * math.Abs(d)
	var o odds
	if r.logistic {
		e := expNegative(z)
		o.own = 1 / (1 + e)
		o.other = e * o.own
		o.slope = r.Sharpness * o.own * o.other
	} else {
		o = r.askKernel(z)
	}
	if op == Equal {
		p := o.own * o.other
		if crisp {
			return odds{p, 1 - p, 0}
		}
		return odds{1 - p, p, math.Copysign(o.slope*(o.own-o.other), d)}
	}
	if crisp {
		o.slope = -o.slope
	}
	return o
}

func (r *Rules) askKernel(z float64) odds {
	if z >= r.radius {
		return certain
	}
	tail, density := r.kernelAt(0, -z), r.kernelAt(1, -z)
	if !(tail >= 0 && tail <= 0.5+1e-9 && density >= 0 && density <= math.MaxFloat64) {
		fault.Raise("%w: Kernel %T has the CDF %v and the density %v at %v; check it with proptest.Kernel", fault.ErrOption, r.Kernel, tail, density, -z)
	}
	return odds{1 - tail, tail, r.Sharpness * density}
}

// kernelAt returns the kernel's CDF, or its derivative of the order n. If the kernel panics, that
// is no fault of the path.
func (r *Rules) kernelAt(n int, z float64) (v float64) {
	done := false
	defer func() {
		if !done {
			r.kernelPanicked(recover(), z)
		}
	}()
	if n == 0 {
		v = r.Kernel.CDF(z)
	} else {
		v = r.Kernel.Derivative(n, z)
	}
	done = true
	return v
}

func (r *Rules) kernelPanicked(cause any, z float64) {
	switch cause := cause.(type) {
	case nil: // the goroutine is ending
	case error:
		fault.Raise("%w: Kernel %T panicked at %v: %w", fault.ErrOption, r.Kernel, z, cause)
	default:
		fault.Raise("%w: Kernel %T panicked at %v: %v", fault.ErrOption, r.Kernel, z, cause)
	}
}

// belowPartial differentiates Φ(h·(y-x)), i times in x and j times in y.
func (r *Rules) belowPartial(i, j int, x, y float64) float64 {
	n, z := i+j, r.Sharpness*(y-x)
	switch {
	case math.IsNaN(z):
		return z
	case n == 0:
		o := r.weigh(Less, x-y, false)
		if z < 0 {
			return o.other
		}
		return o.own
	case math.Abs(z) >= r.radius:
		return 0
	}
	d := r.kernelAt(n, z)
	if math.IsNaN(d) {
		fault.Raise("%w: Kernel %T has no derivative of order %d at %v", fault.ErrOption, r.Kernel, n, z)
	}
	return elementary.Times(d, math.Pow(r.Sharpness, float64(n))) * float64(1-2*(i&1))
}

// Curvature returns the second derivative, in the distance a-b, of the weight
// with which the comparison comes out as side.
func (r *Rules) Curvature(op Op, a, b float64, side bool) float64 {
	c := r.belowPartial(2, 0, a, b)
	if op == Equal {
		p, q, slope := r.belowPartial(0, 0, a, b), r.belowPartial(0, 0, b, a), r.belowPartial(1, 0, a, b)
		c = c*(q-p) - 2*slope*slope
	}
	if side {
		return c
	}
	return -c
}
