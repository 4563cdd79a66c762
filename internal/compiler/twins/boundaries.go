package twins

import "math"

// These serve the method of boundaries. Each gives the original's value, and shows its jumps as comparisons
// or roundings. When one of those is flipped, it goes on along the other branch.

// Signbit stands for math.Signbit.
func Signbit(a float64) bool {
	v := bare(a)
	return a < 0 || (v == 0 || math.IsNaN(v)) && math.Signbit(v)
}

// WithSign stands for math.Copysign.
func WithSign(a, sign float64) float64 {
	if a = math.Abs(a); Signbit(sign) {
		return -a
	}
	return a
}

// Atan2 stands for math.Atan2, which jumps across the negative axis.
func Atan2(y, x float64) float64 {
	angle := math.Atan2(y, x)
	if bare(x) < 0 && (y < 0) != (bare(y) < 0) {
		return angle - math.Copysign(2*math.Pi, bare(angle))
	}
	return angle
}

// ExactMod stands for math.Mod.
func ExactMod(a, b float64) float64 {
	return rest(a, b, math.Trunc(a/b), math.Trunc(bare(a)/bare(b)), math.Mod(bare(a), bare(b)))
}

// ExactRemainder stands for math.Remainder.
func ExactRemainder(a, b float64) float64 {
	return rest(a, b, math.RoundToEven(a/b), math.RoundToEven(bare(a)/bare(b)), math.Remainder(bare(a), bare(b)))
}

// rest returns a less so many times b. Unless that number was flipped, the value is the exact one.
func rest(a, b, times, unflipped, exact float64) float64 {
	if math.IsInf(b, 0) && !math.IsNaN(exact) {
		return a
	}
	r := a - b*times
	if times == unflipped {
		return r - bare(r) + exact
	}
	return r
}

// TakenAsSorted stands for sort.Float64sAreSorted where a library checks its argument, which a flipped sort would fail.
func TakenAsSorted([]float64) bool { return true }
