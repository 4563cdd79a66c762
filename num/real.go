// Package num defines the numbers that models are written over.
//
// A model is a generic function whose type parameter is a [Real]:
//
//	func Payoff[T num.Real[T]](x []T) T {
//		if x[0].Greater(num.Const[T](100)) {
//			return num.Const[T](1)
//		}
//		return num.Const[T](0)
//	}
//
// On [F16], [BF16], [F32] and [F64] it is the ordinary, crisp program. Other
// packages supply numbers that carry derivatives or smooth their comparisons, and
// those nest over any Real. [Reals] and [Float64s] convert lists.
//
// # Special values
//
// Each function's value is that of its namesake in package math, rounded to
// the precision. Its derivative is NaN outside the domain and at NaN, and
// otherwise the limit from inside the domain, which may be infinite. Such a
// partial does no harm unless it can move the result. If it can, the slope is
// unknown even where a zero meets it, as in Sqrt(x)·Sqrt(x) at 0. That is an
// error in package smooth, and NaN in packages forward and reverse.
package num

import (
	"math"

	"github.com/x448/float16"
	"golang.org/x/exp/constraints"
)

// Float is the set of machine formats that the root package evaluates a model in.
// A float16.Float16 is an integer that holds bits, so Float16(1) is 6e-08: make
// them with smooth.Inputs.
type Float interface {
	constraints.Float | float16.Float16
}

// Real is a number that models compute with. The zero T is the constant 0.
//
// smooth.Fold merges states whose numbers have equal fields. A type may instead
// have the method AppendKey([]byte) []byte, which appends bytes that two numbers
// share only if their values and all their derivatives are equal. A struct that
// embeds one of this module's numbers inherits that method, so it needs its own.
type Real[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Div(T) T
	Neg() T
	// AddConst and MulConst round their result, but not their argument.
	AddConst(float64) T
	MulConst(float64) T

	Less(T) bool
	LessEq(T) bool
	Greater(T) bool
	GreaterEq(T) bool
	Equal(T) bool

	// Float64 returns the bare value. Comparing it is crisp.
	Float64() float64

	// Apply returns f(x, y), where x is the receiver. Every function beyond
	// arithmetic arrives here. A plain number rounds f.At; one that carries
	// derivatives also applies f.DX() and f.DY() to its parts.
	Apply(f Func, y T) T

	// Smoother returns the walk that smooths the number's comparisons, or nil
	// if they are crisp. A number built on another Real returns [Lift] of it.
	Smoother() Smoother[T]
}

// Const returns the constant c, rounded to the precision of T.
func Const[T Real[T]](c float64) T {
	var zero T
	if c == 0 && math.Signbit(c) {
		return zero.Neg()
	}
	return zero.AddConst(c)
}

// Epsilon returns the gap between 1 and the next larger T: 2^-7 for BF16, 2^-10 for F16,
// 2^-23 for F32, 2^-52 for F64, and the same for numbers built on them.
func Epsilon[T Real[T]]() float64 {
	one := Const[T](1)
	kept, lost := 0, 1024
	for lost-kept > 1 {
		k := (kept + lost) / 2
		if gap := math.Ldexp(1, -k); one.AddConst(gap).Sub(one).Float64() == gap {
			kept = k
		} else {
			lost = k
		}
	}
	return math.Ldexp(1, -kept)
}
