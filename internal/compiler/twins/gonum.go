package twins

import "math"

// MaxIdx stands for that of gonum's floats, which starts by comparing with a NaN.
func MaxIdx(v []float64) (at int) {
	best := v[0]
	for i := 1; i < len(v); i++ {
		if !math.IsNaN(v[i]) && (math.IsNaN(best) || v[i] > best) {
			at, best = i, v[i]
		}
	}
	return at
}

// MinIdx is like MaxIdx.
func MinIdx(v []float64) (at int) {
	best := v[0]
	for i := 1; i < len(v); i++ {
		if !math.IsNaN(v[i]) && (math.IsNaN(best) || v[i] < best) {
			at, best = i, v[i]
		}
	}
	return at
}

// NearestIdx is like MaxIdx.
func NearestIdx(v []float64, to float64) int {
	gaps := make([]float64, len(v))
	for i := range v {
		gaps[i] = math.Abs(to - v[i])
	}
	return MinIdx(gaps)
}

// depth is where to cut a continued fraction with a parameter of the given size. At a whole
// number its value ends early but its slope does not, so no test of convergence will do.
func depth(size float64) float64 { return math.Ceil(90 + 8*math.Sqrt(size)) }

// RegIncBeta stands for that of gonum's mathext.
func RegIncBeta(a, b, x float64) float64 {
	if bare(a) <= 0 || bare(b) <= 0 || bare(x) < 0 || bare(x) > 1 {
		panic("the incomplete beta function is outside its domain")
	}
	flip := bare(x) > bare(a+1)/bare(a+b+2)
	if flip {
		a, b, x = b, a, 1-x
	}
	if bare(x) == 0 && bare(a) < 1 && x != 0 { // Here != asks whether x moves with the inputs.
		panic("the incomplete beta function has no finite slope at the end of its domain, as for Student's t just at its centre")
	}
	tail := 1.0
	for m := depth(max(bare(a), bare(b))); m >= 0; m-- {
		if tail = 1 - (a+m)*(a+b+m)*x/((a+2*m)*(a+2*m+1)*tail); m > 0 {
			tail = 1 + m*(b-m)*x/((a+2*m-1)*(a+2*m)*tail)
		}
	}
	y := math.Exp(logGamma(a+b)-logGamma(a)-logGamma(b)+a*math.Log(x)+b*math.Log1p(-x)) / (a * tail)
	if flip {
		return 1 - y
	}
	return y
}

// gammaTail returns the smaller of the two incomplete gamma functions, near enough, and which it is.
func gammaTail(a, x float64) (y float64, upper bool) {
	if bare(a) <= 0 || bare(x) < 0 {
		panic("the incomplete gamma function is outside its domain")
	} else if math.IsInf(x, 1) {
		return 0, true
	}
	n, front := depth(bare(a)), math.Exp(a*math.Log(x)-x-logGamma(a))
	if bare(x) < bare(a)+1 {
		for y = 1; n > 0; n-- {
			y = 1 + y*x/(a+n)
		}
		return front * y / a, false
	}
	for y = x + 2*n + 1 - a; n > 0; n-- {
		y = x + 2*n - 1 - a - n*(n-a)/y
	}
	return front / y, true
}

// GammaIncReg is like RegIncBeta.
func GammaIncReg(a, x float64) float64 {
	y, upper := gammaTail(a, x)
	if upper {
		return 1 - y
	}
	return y
}

// GammaIncRegComp is like RegIncBeta.
func GammaIncRegComp(a, x float64) float64 {
	y, upper := gammaTail(a, x)
	if upper {
		return y
	}
	return 1 - y
}

// L2NormInc stands for that of gonum, which skips zeros and so loses their curvature.
func L2NormInc(v []float64, n, step uintptr) float64 {
	scale, sum := 0.0, 0.0
	for i := range n {
		scale = max(scale, math.Abs(bare(v[i*step])))
	}
	if math.IsInf(scale, 0) {
		return scale
	} else if scale == 0 { // where Hypot has the slope 0, which Householder's reflections count on
		for i := range n {
			sum = math.Hypot(sum, v[i*step])
		}
		return sum
	}
	for i := range n {
		sum += (v[i*step] / scale) * (v[i*step] / scale)
	}
	return scale * math.Sqrt(sum)
}

// L2NormUnitary is like L2NormInc.
func L2NormUnitary(v []float64) float64 { return L2NormInc(v, uintptr(len(v)), 1) }

// L2DistanceUnitary is like L2NormInc.
func L2DistanceUnitary(a, b []float64) float64 {
	gaps := make([]float64, len(a))
	for i, v := range a {
		gaps[i] = v - b[i]
	}
	return L2NormUnitary(gaps)
}
