package genrt

import (
	"bytes"
	"math"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// CrispAbs is num.Abs with a crisp comparison.
func CrispAbs[T num.Real[T]](a T) T {
	if a.Float64() < 0 {
		return a.Neg()
	}
	return a.AddConst(0) // -0 + 0 is +0
}

// CrispMin is num.Min with a crisp comparison.
func CrispMin[T num.Real[T]](a, b T) T {
	if b.Float64() < a.Float64() || math.IsNaN(b.Float64()) {
		return b
	}
	return a
}

// CrispMax is num.Max with a crisp comparison.
func CrispMax[T num.Real[T]](a, b T) T {
	if b.Float64() > a.Float64() || math.IsNaN(b.Float64()) {
		return b
	}
	return a
}

// Single rounds a to a float32, with the slope 1.
func Single[T num.Real[T]](a T) T {
	v := a.Float64()
	switch rounded := float64(float32(v)); {
	case rounded == v:
		return a
	case math.IsInf(rounded, 0): // an overflow, which errors should name
		return num.Call(elementary.Single, a)
	default:
		return a.AddConst(rounded - v) // Both the difference and the sum are exact.
	}
}

// Same reports whether a and b are equal, and sure to stay so as the inputs move.
// It stands for == where that only selects a short cut, such as skipping a term that is 0,
// which would lose the term's slope.
func Same[T num.Real[T]](a, b T) bool {
	if a.Float64() != b.Float64() || a.Smoother() != nil || b.Smoother() != nil {
		return false
	}
	a, b = a.AddConst(0), b.AddConst(0)
	return bytes.Equal(hook.AppendKey(nil, &a), hook.AppendKey(nil, &b))
}

// Smoothed reports whether the comparisons of a are smoothed.
func Smoothed[T num.Real[T]](a T) (smoothed bool) {
	if s := a.Smoother(); s != nil {
		_, smoothed = hook.Open(s).Below()
	}
	return smoothed
}

// Coupled refuses an entry beside a matrix's diagonal that is 0 but moves with the inputs.
func Coupled[T num.Real[T]](entry T) {
	var zero T
	if entry.Float64() == 0 && !Same(entry, zero) {
		Refuse("the matrix is diagonal in part just here, where the iteration for its eigenvalues or singular values loses their slopes. Move the point a little")
	}
}
