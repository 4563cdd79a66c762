package twins

import "math"

// The compiler has rules for these five, and never reads their bodies.

// bare returns v with no derivative, so that comparing it is crisp.
func bare(v float64) float64 { return v }

// smoothed reports whether the comparisons of v are smoothed.
func smoothed(float64) bool { return false }

// apart reports whether the smoothing can part a from b, which are equal just here.
func apart(_, _ float64) bool { return false }

// below reports whether x plus a draw of the noise is at most cut, given that it lies between lo and hi.
func below(x, _, cut, _ float64) bool { return x <= cut }

// logGamma is the first result of math.Lgamma.
func logGamma(v float64) float64 {
	log, _ := math.Lgamma(v)
	return log
}

// Dim stands for math.Dim.
func Dim(a, b float64) float64 { return max(a-b, 0) }

// Copysign stands for math.Copysign. Only its bit tells the sign of a zero or a NaN.
func Copysign(a, sign float64) float64 {
	a = math.Abs(a)
	if v := bare(sign); math.IsNaN(v) || v == 0 && !smoothed(sign) {
		return a * math.Copysign(1, v)
	}
	if sign < 0 {
		return -a
	}
	return a
}

// FMA stands for math.FMA.
func FMA(a, b, c float64) float64 {
	r := float64(a*b) + c
	if exact := math.FMA(bare(a), bare(b), bare(c)); !math.IsInf(exact, 0) {
		r += exact - bare(r)
	}
	return r
}

// Sincos stands for math.Sincos.
func Sincos(a float64) (sin, cos float64) { return math.Sin(a), math.Cos(a) }

// Ldexp stands for math.Ldexp.
func Ldexp(a float64, exp int) float64 {
	return a * math.Ldexp(1, exp/2) * math.Ldexp(1, exp-exp/2)
}

// Frexp stands for math.Frexp.
func Frexp(a float64) (fraction float64, exp int) {
	_, exp = math.Frexp(bare(a))
	return Ldexp(a, -exp), exp
}

// Modf stands for math.Modf.
func Modf(a float64) (whole, fraction float64) {
	whole = math.Trunc(a)
	return whole, a - whole
}

// Mod stands for math.Mod where rounding is smoothed. The noise is on the quotient.
func Mod(a, b float64) float64 {
	if !smoothed(a) && !smoothed(b) || math.IsInf(b, 0) {
		return math.Mod(a, b)
	}
	return a - b*math.Trunc(a/b)
}

// Remainder is like Mod.
func Remainder(a, b float64) float64 {
	if !smoothed(a) && !smoothed(b) || math.IsInf(b, 0) {
		return math.Remainder(a, b)
	}
	return a - b*math.RoundToEven(a/b)
}

// Lgamma stands for math.Lgamma.
func Lgamma(a float64) (log float64, sign int) {
	_, sign = math.Lgamma(bare(a))
	return logGamma(a), sign
}

// Less stands for cmp.Less. A NaN has no distance, and comes before every number.
func Less(a, b float64) bool {
	if math.IsNaN(a) || math.IsNaN(b) {
		return !math.IsNaN(b)
	}
	return a < b
}

// Compare stands for cmp.Compare.
func Compare(a, b float64) int {
	if Less(a, b) {
		return -1
	}
	if Less(b, a) {
		return 1
	}
	return 0
}

// Sort stands for slices.Sort, whose recursion would keep a model from resuming. Up to
// 12 elements it makes the same comparisons.
func Sort(v []float64) {
	gap := 1
	for gap*12 < len(v) {
		gap = 3*gap + 1
	}
	for ; gap > 0; gap /= 3 {
		for i := gap; i < len(v); i++ {
			for j := i; j >= gap && Less(v[j], v[j-gap]); j -= gap {
				v[j], v[j-gap] = v[j-gap], v[j]
			}
		}
	}
}

// Sorted stands for sort.Float64sAreSorted where a library checks its argument. A smoothed
// sort leaves near ties in either order, so only a crisp run can be held to that.
func Sorted(v []float64) bool {
	for i := 1; i < len(v); i++ {
		if Less(bare(v[i]), bare(v[i-1])) && !smoothed(v[i]) && !smoothed(v[i-1]) {
			return false
		}
	}
	return true
}

// Instances lets the compiler instantiate the generic twins.
type Instances[S ~[]E, E ~float32 | ~float64] struct{}

// Call calls each of them.
func (Instances[S, E]) Call(s S, v E) {
	Index(s, v)
	BinarySearch(s, v)
}

// Index stands for slices.Index. Of several equal elements it takes the one that v is a copy of, so
// that the index of the maximum follows the comparisons that chose it, at a tie too.
func Index[S ~[]E, E ~float32 | ~float64](s S, v E) int {
	first := -1
	for i := range s {
		if bare(float64(s[i])) == bare(float64(v)) {
			if !apart(float64(s[i]), float64(v)) {
				return i
			} else if first < 0 {
				first = i
			}
		}
	}
	return first
}

// search is num.Search.
func search[S ~[]E, E ~float32 | ~float64](table S, x float64) int {
	lo, hi := math.Inf(-1), math.Inf(1)
	i, j := 0, len(table)
	for i < j {
		mid := (i + j) / 2
		cut := float64(table[mid])
		narrows := (smoothed(x) || smoothed(cut)) && bare(lo) < bare(cut) && bare(cut) < bare(hi)
		if below(x, lo, cut, hi) {
			if j = mid; narrows {
				hi = cut
			}
		} else if i = mid + 1; narrows {
			lo = cut
		}
	}
	return i
}

// SearchFloat64s stands for sort.SearchFloat64s.
func SearchFloat64s(table []float64, x float64) int { return search(table, x) }

// BinarySearch stands for slices.BinarySearch. A number with noise on it is never found exactly.
func BinarySearch[S ~[]E, E ~float32 | ~float64](table S, target E) (i int, found bool) {
	x := float64(target)
	if math.IsNaN(x) { // which comes before every number
		return 0, len(table) > 0 && math.IsNaN(float64(table[0]))
	}
	if i = search(table, x); i == len(table) {
		return i, false
	}
	at := float64(table[i])
	return i, bare(at) == bare(x) && (math.IsInf(x, 0) || !smoothed(x) && !smoothed(at))
}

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
