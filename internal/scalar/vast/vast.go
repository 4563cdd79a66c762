// Package vast is float64 with an exponent that neither overflows nor underflows. Unlike
// big.Float it has a NaN and an exponential, and allocates nothing.
package vast

import "math"

// Float is m·2^e, for a whole e. The zero Float is 0.
type Float struct{ m, e float64 }

// Of returns v.
func Of(v float64) Float { return Ldexp(v, 0) }

// Ldexp returns m·2^e. It keeps m so moderate that the product of two cannot leave float64's range.
func Ldexp(m, e float64) Float {
	if m*m < 0x1p1000 && m*m > 0x1p-1000 {
		return Float{m, e}
	}
	return Float{m, e}.normal()
}

func (a Float) normal() Float {
	a.m, a.e = a.Frexp()
	return a
}

// Frexp is math.Frexp.
func (a Float) Frexp() (fraction, exponent float64) {
	if a.m == 0 || !a.Finite() {
		return a.m, 0
	}
	m, e := math.Frexp(a.m)
	return m, a.e + float64(e)
}

// Float64 returns the nearest float64.
func (a Float) Float64() float64 {
	if a.e == 0 {
		return a.m
	}
	return a.rounded()
}

func (a Float) rounded() float64 { return math.Ldexp(a.m, int(max(-2000, min(a.e, 2000)))) }

// Finite reports whether a is neither infinite nor NaN.
func (a Float) Finite() bool { return a.m-a.m == 0 }

// IsZero reports whether a is exactly 0.
func (a Float) IsZero() bool { return a.m == 0 }

// Fits reports whether a float64 holds all the digits of a.
func (a Float) Fits() bool { return a.e == 0 || Normal(a.Float64()) }

// Normal reports whether v is finite, and neither 0 nor so small as to have lost digits.
func Normal(v float64) bool { return math.Abs(v) >= 0x1p-1022 && math.Abs(v) <= math.MaxFloat64 }

// Mul returns a·b.
func (a Float) Mul(b Float) Float { return Ldexp(a.m*b.m, a.e+b.e) }

// Div returns a/b.
func (a Float) Div(b Float) Float { return Ldexp(a.m/b.m, a.e-b.e) }

// Scale returns a·c.
func (a Float) Scale(c float64) Float { return a.Mul(Of(c)) }

// Shift returns a·2^e.
func (a Float) Shift(e float64) Float { return a.Mul(Float{1, e}) }

// Sub returns a-b.
func (a Float) Sub(b Float) Float { return a.Add(Float{-b.m, b.e}) }

// Add returns a+b.
func (a Float) Add(b Float) Float {
	switch {
	case a.e == b.e:
		return Ldexp(a.m+b.m, a.e)
	case a.m == 0:
		return b
	case b.m == 0:
		return a
	case a.e < b.e:
		a, b = b, a
	}
	return Ldexp(a.m+Float{b.m, b.e - a.e}.Float64(), a.e)
}

// Log returns the natural logarithm of a.
func (a Float) Log() float64 {
	if a.Fits() {
		return math.Log(a.Float64())
	}
	return math.Log(a.m) + a.e*math.Ln2
}

// Exp returns e^x.
func Exp(x float64) Float {
	if !(math.Abs(x) > 700 && math.Abs(x) < 0x1p1000) {
		return Of(math.Exp(x))
	}
	const high = 0x1.62e42fefa39efp-1 // the float64 nearest to ln 2
	e := math.Round(x / high)
	if math.Abs(x) > 0x1p52 { // x has no digits left for a fraction
		return Float{1, e}
	}
	return Ldexp(math.Exp(math.FMA(-e, high, x)-e*(math.Ln2-high)), e)
}
