package elem

import (
	"math"

	"github.com/smoothad/smooth/internal/scalar/vast"
)

// Tame bounds the arguments, partials and adjoints that float64 is trusted with. A product
// that underflows loses 2^-1074 at most, and three factors of this size leave that far
// below the last digit of any result above 1/Tame.
const (
	TameExponent         = 256
	Tame         float64 = 1 << TameExponent
)

// Linearize returns f with its first partials at (x, y). A partial that is not wanted is 0.
// Where an argument or a partial is not tame the partials are NaN, which leads the
// engine to compute the gradient again with care.
func Linearize(f Func, x, y float64, wantX, wantY bool) (v, dx, dy float64) {
	if d := f.def; !d.binary && f.dx == 0 && f.dy == 0 {
		if v = d.value(x); wantX {
			if dx = d.slope(x, v); math.Abs(x)+math.Abs(dx) > Tame {
				dx = d.wild(x, dx)
			}
		}
		return v, dx, 0
	}
	if wantX {
		dx = f.DX().At(x, y)
	}
	if wantY {
		dy = f.DY().At(x, y)
	}
	// The slope of a tiny power can underflow where its value does not.
	v = f.At(x, y)
	if math.Abs(x)+math.Abs(y)+math.Abs(dx)+math.Abs(dy) > Tame || wantX && math.Abs(v) < 1/Tame && v != 0 && !vast.Normal(dx) {
		dx, dy = math.NaN(), math.NaN()
	}
	return v, dx, dy
}

// wild returns what stands for a slope dx at x, of which one is not tame. An exponential grows
// without a pole, so its users can judge its value, and the tail of 1/(1+eˣ) raises no doubt.
func (d *definition) wild(x, dx float64) float64 {
	if d.exponential && math.Abs(x) <= Tame {
		return min(dx, math.MaxFloat64)
	}
	return math.NaN()
}

// Exponential returns f, after noting that it is one.
func Exponential(f Func) Func {
	f.def.exponential = true
	return f
}

// Linearizer returns Linearize for one function.
func Linearizer(f Func) func(x, y float64, wantX, wantY bool) (v, dx, dy float64) {
	return func(x, y float64, wantX, wantY bool) (v, dx, dy float64) { return Linearize(f, x, y, wantX, wantY) }
}

// Divisor returns b for use in the partials of a/b, or NaN as Linearize would. Under a huge b they may
// underflow, but if a is moderate the quotient is so small that no tame adjoint would bring them back.
func Divisor(a, b float64) float64 {
	if size := math.Abs(b); size < 1/Tame || size > Tame && math.Abs(a) > 0x1p64 {
		return math.NaN()
	}
	return b
}

// Extend gives f a rule for arguments and results outside float64's range. The rule
// is called with f or one of its derivatives.
func Extend(f Func, far func(f Func, x, y vast.Float) vast.Float) Func {
	f.def.far = far
	return f
}

// Vast is f.At in unbounded range, if f has a rule for that.
func Vast(f Func, x, y vast.Float) vast.Float {
	d := f.def
	if !d.binary && f.dy > 0 {
		return vast.Float{}
	}
	v := f.At(x.Float64(), y.Float64())
	if !d.binary && f.dx == 0 && !x.Fits() && math.Abs(x.Float64()) < 1 && d.value(0) == 0 {
		if line := x.Scale(d.slope(0, 0)); line.Finite() && !line.IsZero() { // as Sin is near 0
			return line
		}
	}
	if d.far == nil || vast.Normal(v) && x.Fits() && y.Fits() || !x.Finite() || !y.Finite() {
		return vast.Of(v)
	}
	return d.far(f, x, y)
}

// Shifted returns f·2^e, which may fit a precision where f does not.
func Shifted(f Func, e float64) Func {
	at := func(i, j int, x, y vast.Float) vast.Float {
		return Vast(Func{f.def, f.dx + i, f.dy + j}, x, y).Shift(e)
	}
	g := Binary(f.def.name, func(i, j int, x, y float64) float64 { return at(i, j, vast.Of(x), vast.Of(y)).Float64() })
	g.def.wide = f.def.wide
	return Extend(g, func(g Func, x, y vast.Float) vast.Float { return at(g.dx, g.dy, x, y) })
}
