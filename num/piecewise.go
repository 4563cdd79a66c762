package num

import (
	"math"

	"github.com/smoothad/smooth/internal/hook"
)

// Abs returns |x| through the comparison x < 0, so its kink is smoothed.
// Unsmoothed, its slope at 0 is 1.
func Abs[T Real[T]](x T) T {
	var zero T
	if x.Less(zero) {
		return x.Neg()
	}
	if x.Float64() == 0 {
		return x.AddConst(0) // -0 + 0 is +0
	}
	return x
}

// Min returns the smaller of a and b through the comparison b < a. It is NaN
// if either is, and a at a tie.
func Min[T Real[T]](a, b T) T {
	if b.Less(a) || math.IsNaN(b.Float64()) {
		return b
	}
	return a
}

// Max returns the larger of a and b through the comparison b > a. It is NaN if
// either is, and a at a tie.
func Max[T Real[T]](a, b T) T {
	if b.Greater(a) || math.IsNaN(b.Float64()) {
		return b
	}
	return a
}

// Clamp returns lo if x < lo, else hi if x > hi, else x.
func Clamp[T Real[T]](x, lo, hi T) T {
	switch {
	case x.Less(lo):
		return lo
	case x.Greater(hi):
		return hi
	}
	return x
}

// Sign returns -1 if x < 0 and 1 if x > 0. It makes one comparison, so its
// smoothed value is 2Φ(h·x) - 1. Unsmoothed, Sign(0) is 0 and Sign(NaN) is NaN.
func Sign[T Real[T]](x T) T {
	var zero T
	if x.Less(zero) {
		return Const[T](-1)
	}
	if v := x.Float64(); math.IsNaN(v) || v == 0 && !smoothed(x) {
		return Const[T](v)
	}
	return Const[T](1)
}

func smoothed[T Real[T]](x T) bool {
	s := x.Smoother()
	if s == nil {
		return false
	}
	_, ok := hook.Open(s).Below()
	return ok
}
