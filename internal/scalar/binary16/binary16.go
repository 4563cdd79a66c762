// Package binary16 rounds float64 to the 16-bit formats, IEEE 754 binary16 and bfloat16, in a single step.
package binary16

import (
	"math"

	"github.com/x448/float16"
)

// FromFloat64 returns the float16 nearest to v, ties to even.
func FromFloat64(v float64) float16.Float16 { return float16.Fromfloat32(oddFloat32(v)) }

// oddFloat32 rounds v to odd. Both formats are reached through float32, and rounding
// to odd on the way keeps a value that is off one of their ties from landing on it.
func oddFloat32(v float64) float32 {
	f := float32(v)
	if r := float64(f); r != v && !math.IsNaN(v) {
		bits := math.Float32bits(f)
		if math.Abs(r) > math.Abs(v) {
			bits--
		}
		f = math.Float32frombits(bits | 1)
	}
	return f
}

// Round returns the float16 nearest to v, as a float64.
func Round(v float64) float64 { return float64(FromFloat64(v).Float32()) }

// Sum returns a+b rounded to odd, so that rounding it again to a narrower
// format gives the correctly rounded sum.
func Sum(a, b float64) float64 {
	s := a + b
	t := s - a
	return toOdd(s, (a-(s-t))+(b-t))
}

// Product is to a·b what Sum is to a+b.
func Product(a, b float64) float64 {
	p := float64(a * b)
	return toOdd(p, math.FMA(a, b, -p))
}

// toOdd rounds v+rest to odd, where v is that sum rounded to nearest.
func toOdd(v, rest float64) float64 {
	if rest == 0 || math.IsNaN(rest) || math.IsInf(v, 0) || math.Float64bits(v)&1 == 1 {
		return v
	}
	return math.Nextafter(v, math.Copysign(math.Inf(1), rest))
}
