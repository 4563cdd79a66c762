package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// These rules serve finite arguments where they, or the result, are outside float64's normal
// range. A result of exactly 0 comes here too, so each rule first tests for its own region.

func near(f elem.Func, x, y vast.Float) vast.Float { return vast.Of(f.At(x.Float64(), y.Float64())) }

func order(f elem.Func) int {
	_, i, j := elem.Orders(f)
	return i + j
}

func large(x vast.Float, bound float64) bool { return math.Abs(x.Float64()) > bound }

// homogeneous is the rule for a function with f(c·x, c·y) = c^degree·f(x, y).
func homogeneous(degree float64) func(elem.Func, vast.Float, vast.Float) vast.Float {
	return func(f elem.Func, x, y vast.Float) vast.Float {
		_, e := x.Frexp()
		if _, other := y.Frexp(); x.IsZero() || !y.IsZero() && other > e {
			e = other
		}
		e = 6 * math.Round(e/6) // so that square and cube roots of 2^e are whole powers
		return near(f, x.Shift(-e), y.Shift(-e)).Shift(math.Round(e*degree) - e*float64(order(f)))
	}
}

func farExp(f elem.Func, x, y vast.Float) vast.Float {
	if !large(x, 700) {
		return near(f, x, y)
	}
	return vast.Exp(x.Float64())
}

func farExp2(f elem.Func, x, y vast.Float) vast.Float {
	if large(x, math.MaxFloat64) {
		return near(f, x, y)
	}
	whole, fraction := math.Modf(x.Float64())
	return vast.Ldexp(f.At(fraction, 0), whole)
}

func farLog(f elem.Func, x, y vast.Float) vast.Float {
	if order(f) > 0 {
		return homogeneous(0)(f, x, y)
	}
	return vast.Of(x.Log() * f.At(math.E, 0))
}

func farLog1p(f elem.Func, x, y vast.Float) vast.Float {
	if !large(x, 0x1p60) {
		return near(f, x, y)
	}
	return logarithm(order(f), x)
}

// logarithm returns the derivative of Log of order n.
func logarithm(n int, x vast.Float) vast.Float {
	if n == 0 {
		return vast.Of(x.Log())
	}
	return quotient(0, n-1, vast.Of(1), x)
}

// farArea is for Asinh and Acosh, which approach ±log|2x|.
func farArea(f elem.Func, x, y vast.Float) vast.Float {
	if !large(x, 0x1p60) {
		return near(f, x, y)
	}
	sign := math.Copysign(1, x.Float64())
	if order(f) == 0 {
		x = x.Scale(2 * sign)
	}
	return logarithm(order(f), x).Scale(sign)
}

// farAtan uses that Atan approaches ±π/2 - 1/x.
func farAtan(f elem.Func, x, y vast.Float) vast.Float {
	if !large(x, 0x1p60) || order(f) == 0 {
		return near(f, x, y)
	}
	return quotient(0, order(f), vast.Of(-1), x)
}

// farHyperbolic is for Sinh and Cosh, whose derivatives all approach ±e^|x|/2.
func farHyperbolic(f elem.Func, x, y vast.Float) vast.Float {
	v := x.Float64()
	if !large(x, 700) {
		return near(f, x, y)
	}
	return vast.Exp(math.Abs(v)).Scale(math.Copysign(0.5, f.At(math.Copysign(1, v), 0)))
}

// farTanh uses that Tanh approaches ±(1 - 2·e^-2|x|).
func farTanh(f elem.Func, x, y vast.Float) vast.Float {
	v := x.Float64()
	if !large(x, 300) || order(f) == 0 {
		return near(f, x, y)
	}
	return vast.Exp(-2 * math.Abs(v)).Scale(4 * intPow(math.Copysign(2, -v), order(f)-1))
}

// farBell returns e^(-a·x²) for a power of two a, with the digits that rounding the square would lose.
func farBell(a, x float64) vast.Float {
	square := float64(x * x)
	return vast.Exp(-a * square).Scale(1 - a*math.FMA(x, x, -square))
}

// farErf is for Erf and Erfc. Their derivatives, and Erfc's tail, are e^-x² times a moderate factor.
func farErf(f elem.Func, x, y vast.Float) vast.Float {
	v, n := x.Float64(), order(f)
	base, _, _ := elem.Orders(f)
	if !large(x, 26) || large(x, 0x1p60) || n == 0 && math.Abs(f.At(v, 0)) > 0.5 {
		return near(f, x, y)
	}
	bell := farBell(1, v)
	if n > 0 {
		return bell.Scale(base.DX().At(0, 0) * hermite(n-1, 1, v, 1))
	}
	series, term := 0.0, 1.0
	for k := range 10 {
		series, term = series+term, term*-float64(2*k+1)/(2*v*v)
	}
	return bell.Scale(series / (v * math.SqrtPi))
}

// besidePole reports whether x is so near 0 that Gamma is 1/x to the last digit.
func besidePole(x vast.Float) bool { return !x.IsZero() && !large(x, 0x1p-60) }

// farLgamma uses that Lgamma approaches -log|x| at 0, and x·(log x - 1) on the right.
func farLgamma(f elem.Func, x, y vast.Float) vast.Float {
	switch v, n := x.Float64(), order(f); {
	case besidePole(x):
		sign := math.Copysign(1, v)
		return logarithm(n, x.Scale(sign)).Scale(-intPow(sign, n))
	case v < 0x1p60:
		return near(f, x, y)
	case n == 0:
		return x.Scale(x.Log() - 1)
	default:
		return logarithm(n-1, x)
	}
}

func farGamma(f elem.Func, x, y vast.Float) vast.Float {
	if besidePole(x) {
		return quotient(0, order(f), vast.Of(1), x)
	}
	if !large(x, 100) || large(x, 0x1p1000) {
		return near(f, x, y)
	}
	log, sign := math.Lgamma(x.Float64())
	return vast.Exp(log).Scale(float64(sign) * gammaFactor(order(f), x.Float64()))
}

func farPow(f elem.Func, x, y vast.Float) vast.Float {
	if x.IsZero() || large(y, math.MaxFloat64) {
		return near(f, x, y)
	}
	_, i, j := elem.Orders(f)
	sign, power := math.Copysign(1, x.Float64()), y.Float64()-float64(i)
	return vast.Exp(power * x.Scale(sign).Log()).Scale(math.Pow(sign, power) * powFactor(i, j, y.Float64(), x.Log()))
}
