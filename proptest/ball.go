package proptest

import (
	"math"

	"github.com/smoothad/smooth/num"
)

// ball is a number of some precision, with a bound on how far rounding has moved it from the
// exact result. A NaN radius is unknown.
type ball struct{ value, radius float64 }

// onBalls does an operation in the precision p.
func (p *precision) onBalls(o operation, a, b ball) ball {
	v, exact := p.compute(o, a.value, b.value), computeIn[num.F64](o, a.value, b.value)
	if math.IsInf(exact, 0) && v == exact {
		return ball{value: v}
	}
	// exact has a rounding of its own, and the front door keeps derivatives in float64.
	spread, rounding := o.spread(a, b, exact), max(math.Abs(v-exact), roundoff*math.Abs(exact)/2)
	if exact != 0 && spread > p.spacing(exact)/4096 { // other operands within the balls would round otherwise
		rounding = max(rounding, p.spacing(exact)/2)
	}
	return ball{v, spread + rounding}
}

// spread is how far the errors of the operands can move the exact result of the operation.
func (o operation) spread(a, b ball, exact float64) float64 {
	switch o.method {
	case mul:
		return math.Abs(a.value)*b.radius + (math.Abs(b.value)+b.radius)*a.radius
	case div:
		return (a.radius + math.Abs(exact)*b.radius) / max(math.Abs(b.value)-b.radius, 0)
	case mulConst:
		return a.radius * math.Abs(o.c)
	case apply:
		return a.sway(b.value, func(x float64) float64 { return o.f.At(x, b.value) - exact }) +
			b.sway(a.value, func(y float64) float64 { return o.f.At(a.value, y) - exact })
	}
	return a.radius + b.radius
}

// sway returns the largest size of change over the ball. Beside the ends it tries 0 and
// the other operand, which is where functions and weights have their peaks.
func (a ball) sway(other float64, change func(float64) float64) (most float64) {
	if a.radius == 0 || math.IsNaN(a.radius) {
		return a.radius
	}
	defer func() {
		if recover() != nil { // the ball reaches out of the function's domain
			most = math.NaN()
		}
	}()
	lo, hi := a.value-a.radius, a.value+a.radius
	for _, at := range [...]float64{lo, hi, 0, other} {
		if lo <= at && at <= hi {
			most = max(most, math.Abs(change(at)))
		}
	}
	// The ends of a wide ball may be whole periods of a wave away.
	for k := 1.0; k <= 4 && a.radius > 1; k++ {
		most = max(most, math.Abs(change(a.value+a.radius*math.Sin(k))))
	}
	return most
}
