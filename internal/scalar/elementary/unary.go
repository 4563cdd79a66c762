package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
)

// The functions of one argument, named as in package math.
var (
	Exp   = elem.Exponential(elem.Extend(elem.Unary("Exp", math.Exp, func(_, v float64) float64 { return v }, expDerivative), farExp))
	Expm1 = elem.Extend(byOrder("Expm1", math.Expm1, expDerivative), farExp)
	Exp2  = elem.Extend(byOrder("Exp2", math.Exp2, func(n int, x float64) float64 { return intPow(math.Ln2, n) * math.Exp2(x) }), farExp2)
	Log   = elem.Extend(byOrder("Log", math.Log, logDerivative), farLog)
	Log2  = elem.Extend(byOrder("Log2", math.Log2, func(n int, x float64) float64 { return logDerivative(n, x) / math.Ln2 }), farLog)
	Log10 = elem.Extend(byOrder("Log10", math.Log10, func(n int, x float64) float64 { return logDerivative(n, x) / math.Ln10 }), farLog)
	Log1p = elem.Extend(byOrder("Log1p", math.Log1p, func(n int, x float64) float64 { return logDerivative(n, 1+x) }), farLog1p)

	Sqrt = elem.Extend(elem.Unary("Sqrt", math.Sqrt, func(_, v float64) float64 { return 0.5 / math.Abs(v) },
		func(n int, x float64) float64 { return falling(0.5, n) / intPow(math.Abs(math.Sqrt(x)), 2*n-1) }), homogeneous(0.5))
	Cbrt = elem.Extend(byOrder("Cbrt", math.Cbrt, func(n int, x float64) float64 { return falling(1.0/3, n) / intPow(math.Cbrt(x), 3*n-1) }), homogeneous(1.0/3))

	Sin  = byOrder("Sin", math.Sin, sinDerivative)
	Cos  = byOrder("Cos", math.Cos, func(n int, x float64) float64 { return sinDerivative(n+1, x) })
	Tan  = byOrder("Tan", math.Tan, tanDerivative)
	Sinh = elem.Extend(byOrder("Sinh", math.Sinh, sinhDerivative), farHyperbolic)
	Cosh = elem.Extend(byOrder("Cosh", math.Cosh, func(n int, x float64) float64 { return sinhDerivative(n+1, x) }), farHyperbolic)
	Tanh = elem.Extend(byOrder("Tanh", math.Tanh, TanhDerivative), farTanh)

	Asin  = byOrder("Asin", math.Asin, asinDerivative)
	Acos  = byOrder("Acos", math.Acos, func(n int, x float64) float64 { return -asinDerivative(n, x) })
	Atan  = elem.Extend(byOrder("Atan", math.Atan, AtanDerivative), farAtan)
	Asinh = elem.Extend(byOrder("Asinh", math.Asinh, asinhDerivative), farArea)
	Acosh = elem.Extend(byOrder("Acosh", math.Acosh, acoshDerivative), farArea)
	Atanh = byOrder("Atanh", math.Atanh, func(n int, x float64) float64 {
		return (logDerivative(n, 1+x) - intPow(-1, n)*logDerivative(n, 1-x)) / 2
	})

	Erf  = elem.Extend(byOrder("Erf", math.Erf, erfDerivative), farErf)
	Erfc = elem.Extend(byOrder("Erfc", math.Erfc, func(n int, x float64) float64 { return -erfDerivative(n, x) }), farErf)

	Erfinv  = byOrder("Erfinv", math.Erfinv, func(n int, x float64) float64 { return erfinvDerivative(n, math.Erfinv(x)) })
	Erfcinv = byOrder("Erfcinv", math.Erfcinv, func(n int, x float64) float64 { return intPow(-1, n) * erfinvDerivative(n, erfcinv(x)) })
)

// byOrder defines a function whose derivatives all follow one formula.
func byOrder(name string, value func(float64) float64, derivative func(n int, x float64) float64) elem.Func {
	return elem.Unary(name, value, func(x, _ float64) float64 { return derivative(1, x) }, derivative)
}

// falling returns p(p-1)…(p-n+1).
func falling(p float64, n int) float64 {
	r := 1.0
	for k := range n {
		r *= p - float64(k)
	}
	return r
}

func intPow(x float64, n int) float64 {
	r := 1.0
	for range n {
		r *= x
	}
	return r
}

func expDerivative(_ int, x float64) float64 { return math.Exp(x) }

func logDerivative(n int, x float64) float64 {
	if x < 0 {
		return math.NaN()
	}
	return falling(-1, n-1) / intPow(math.Abs(x), n)
}

func sinDerivative(n int, x float64) float64 {
	sign := float64(1 - n&2)
	if n&1 == 0 {
		return sign * math.Sin(x)
	}
	return sign * math.Cos(x)
}

func sinhDerivative(n int, x float64) float64 {
	if n&1 == 0 {
		return math.Sinh(x)
	}
	return math.Cosh(x)
}

// riccati returns y⁽ⁿ⁾ where y' = 1 + sign·y². The caller supplies y', since
// that formula cancels in the tails of tanh.
func riccati(n int, sign, y, slope float64) float64 {
	if n == 1 {
		return slope
	}
	// Taylor coefficients: (k+1)·c[k+1] = sign·Σ c[i]·c[k-i].
	c := append(make([]float64, 0, 8), y, slope)
	for k := 1; k < n; k++ {
		sum := 0.0
		for i := 0; i <= k; i++ {
			sum += c[i] * c[k-i]
		}
		c = append(c, sign*sum/float64(k+1))
	}
	return c[n] * falling(float64(n), n)
}

func tanDerivative(n int, x float64) float64 {
	y := math.Tan(x)
	return riccati(n, 1, y, 1+y*y)
}

// TanhDerivative returns the derivative of tanh of order n ≥ 1.
func TanhDerivative(n int, x float64) float64 {
	e := math.Exp(-2 * math.Abs(x))
	return riccati(n, -1, math.Tanh(x), 4*e/((1+e)*(1+e)))
}

// quadraticPower returns the derivative of order n of g = qᵖ, where q is
// sign·x² plus a constant. Leibniz's rule on q·g' = p·q'·g gives a recurrence.
func quadraticPower(n int, p, sign, x, q, g float64) float64 {
	if g == 0 {
		return 0
	}
	before := 0.0
	for i := range n {
		k := float64(i)
		before, g = g, sign*(2*x*(p-k)*g+Times(k*(2*p-k+1), before))/q
	}
	return g
}

func asinDerivative(n int, x float64) float64 {
	q := (1 - x) * (1 + x)
	return quadraticPower(n-1, -0.5, -1, x, q, 1/math.Sqrt(q))
}

// AtanDerivative returns the derivative of atan of order n ≥ 1.
func AtanDerivative(n int, x float64) float64 {
	q := 1 + x*x
	return quadraticPower(n-1, -1, 1, x, q, 1/q)
}

func asinhDerivative(n int, x float64) float64 {
	return quadraticPower(n-1, -0.5, 1, x, 1+x*x, 1/math.Hypot(1, x))
}

func acoshDerivative(n int, x float64) float64 {
	return quadraticPower(n-1, -0.5, 1, x, (x-1)*(x+1), 1/(math.Sqrt(x-1)*math.Sqrt(x+1)))
}

// BellDerivative returns the derivative of order n ≥ 0 of exp(-a·x²).
func BellDerivative(n int, a, x float64) float64 { return hermite(n, a, x, math.Exp(-a*x*x)) }

// hermite is BellDerivative where the bell has the height g, by the recurrence of the
// Hermite polynomials.
func hermite(n int, a, x, g float64) float64 {
	if g == 0 {
		return 0
	}
	before := 0.0
	for k := range n {
		before, g = g, -2*a*(x*g+float64(k)*before)
	}
	return g
}

func erfDerivative(n int, x float64) float64 { return 2 / math.SqrtPi * BellDerivative(n-1, 1, x) }

// erfcinv is math.Erfcinv with the digits that it loses by forming 1-x. The derivatives
// would magnify that loss some 70 times. Newton's method on log erfc restores them.
func erfcinv(x float64) float64 {
	y := math.Erfcinv(x)
	if x < 0.01 && !math.IsInf(y, 0) {
		for range 3 {
			tail := math.Erfc(y)
			y += math.Log(tail/x) * tail / erfDerivative(1, y)
		}
	}
	return y
}

// erfinvDerivative returns the derivative of Erfinv of order n ≥ 1 where its value
// is y. That is Pₙ(y)·sⁿ for the slope s, with P₁ = 1 and Pₖ₊₁ = Pₖ' + 2k·y·Pₖ.
func erfinvDerivative(n int, y float64) float64 {
	// The powers in one polynomial are all even or all odd, so the next fits between them.
	p := append(append(make([]float64, 0, 8), 1), make([]float64, n)...)
	for k := 1; k < n; k++ {
		for i := k; i >= 0; i -= 2 {
			if p[i] = float64(i+1) * p[i+1]; i > 0 {
				p[i] += float64(2*k) * p[i-1]
			}
		}
	}
	sum := 0.0
	for i := n - 1; i >= 0; i -= 2 {
		sum += p[i] * intPow(y, i)
	}
	return sum * intPow(math.SqrtPi/2*math.Exp(y*y), n)
}
