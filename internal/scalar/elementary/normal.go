package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// The standard normal distribution function Φ, and its logarithm.
var (
	NormCDF = elem.Extend(byOrder("NormCDF", normCDF, func(n int, x float64) float64 {
		return hermite(n-1, 0.5, x, normDensity(x))
	}), farNormCDF)
	LogNormCDF = elem.Extend(byOrder("LogNormCDF", logNormCDF, logNormDerivative), farLogNormCDF)
)

const sqrt2Pi = math.Sqrt2 * math.SqrtPi

// normEnd is where the tail and the density have both underflowed to 0.
const normEnd = 40

func normCDF(x float64) float64 {
	const (
		high = 0x1.6a09e667f3bcdp-1 // the float64 nearest to 1/√2
		low  = 1/math.Sqrt2 - high
	)
	z := -x * high
	if !(x < -1 && x > -normEnd) {
		return math.Erfc(z) / 2
	}
	// The tail magnifies the rounding of z some x² times, so that is put back.
	lost := math.FMA(-x, high, -z) - x*low
	return math.Erfc(z) * (0.5 - z*lost)
}

func normDensity(x float64) float64 {
	if math.Abs(x) > normEnd {
		return 0
	}
	return farBell(0.5, x).Scale(1 / sqrt2Pi).Float64()
}

// inTail reports whether the derivative of log Φ of order n must come from the Mills ratio.
// The direct formula cancels sooner as n rises, and the ratio takes longer as x nears 0.
func inTail(n int, x float64) bool { return x < -6/float64(n+1) }

// mills returns the Mills ratio m = Φ/φ at x < 0. It fills series with the Taylor
// coefficients of m(x+δ)/m(x), from that of δ on.
//
// The coefficient of δᵏ is that of δᵏ⁻¹ times qₖ = 1/((k+1)·qₖ₊₁ - x), and m is q₀. This is
// Laplace's continued fraction. Its terms are all positive, so nothing cancels.
func mills(series []float64, x float64) float64 {
	root := math.Sqrt(float64(len(series))) - 20/x // each step forgets more of the start
	q := 0.0
	for k := 12 + int(root*root); k >= 0; k-- {
		if q = 1 / (float64(k+1)*q - x); k > 0 && k <= len(series) {
			series[k-1] = q
		}
	}
	for k := 1; k < len(series); k++ {
		series[k] *= series[k-1]
	}
	return q
}

func logNormCDF(x float64) float64 {
	switch {
	case x > 0:
		return math.Log1p(-normCDF(-x))
	case inTail(0, x):
		return -0.5*x*x + math.Log(mills(nil, x)/sqrt2Pi)
	}
	return math.Log(normCDF(x))
}

func logNormDerivative(n int, x float64) float64 {
	series := append(make([]float64, 0, 8), make([]float64, n)...)
	if !inTail(n, x) {
		ratio := normDensity(x) / normCDF(x)
		for k := range series {
			series[k] = hermite(k, 0.5, x, ratio) / falling(float64(k+1), k+1)
		}
		return logOfSeries(series)
	}
	// log Φ is -x²/2 + log m, plus a constant.
	mills(series, x)
	d := logOfSeries(series)
	switch n {
	case 1:
		return d - x
	case 2:
		return d - 1
	}
	return d
}

// logOfSeries returns the derivative of order len(a) of log(1 + a[0]·δ + a[1]·δ² + …) at δ = 0.
func logOfSeries(a []float64) float64 {
	// b holds the coefficients of the logarithm's slope, which is the series' slope over the series.
	b := make([]float64, 0, 8)
	for k := range a {
		next := float64(k+1) * a[k]
		for i, earlier := range b {
			next -= earlier * a[k-1-i]
		}
		b = append(b, next)
	}
	n := len(a) - 1
	return b[n] * falling(float64(n), n)
}

// farNormCDF uses that the derivatives and the lower tail are the density times a moderate factor.
func farNormCDF(f elem.Func, x, y vast.Float) vast.Float {
	v, n := x.Float64(), order(f)
	if !large(x, 30) || large(x, 0x1p60) || n == 0 && v > 0 {
		return near(f, x, y)
	}
	density := farBell(0.5, v).Scale(1 / sqrt2Pi)
	if n == 0 {
		return density.Scale(mills(nil, v))
	}
	return density.Scale(hermite(n-1, 0.5, v, 1))
}

// farLogNormCDF uses that log Φ approaches -Φ(-x) on the right, and -x²/2 - log|x| on the left.
func farLogNormCDF(f elem.Func, x, y vast.Float) vast.Float {
	switch v, n := x.Float64(), order(f); {
	case v > 30:
		tail := NormCDF
		for range n {
			tail = tail.DX()
		}
		return farNormCDF(tail, x.Scale(-1), y).Scale(-intPow(-1, n))
	case v > -0x1p60 || n == 2:
		return near(f, x, y)
	case n == 0:
		return x.Mul(x).Scale(-0.5)
	case n == 1:
		return x.Scale(-1)
	default:
		return logarithm(n, x).Scale(-1)
	}
}
