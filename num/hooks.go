package num

import (
	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/hook"
)

// Func is a function of one or two arguments with its derivatives. A function
// of one argument ignores y. Number types use these methods in Apply:
//
//	At(x, y float64) float64 // the value
//	DX() Func                // the partial derivative in x
//	DY() Func                // the partial derivative in y
//	String() string          // the name
type Func = elem.Func

// NewFunc defines a function of one argument by its value and its first,
// second and further derivatives. A gradient needs one derivative and a
// Hessian two; asking for more than were given is an error that names the
// function. Call it with [Call].
func NewFunc(name string, value func(float64) float64, derivatives ...func(float64) float64) Func {
	nth := func(n int, x float64) float64 {
		if n > len(derivatives) {
			fault.Raise("num: function %q has no derivative of order %d; pass one to NewFunc", name, n)
		}
		return derivatives[n-1](x)
	}
	return elem.Unary(name, value, func(x, _ float64) float64 { return nth(1, x) }, nth)
}

// NewFunc2 defines a function of two arguments. partial returns its derivative
// of order i in x and j in y, and its value when both are 0. Call it as
// x.Apply(f, y).
func NewFunc2(name string, partial func(i, j int, x, y float64) float64) Func {
	return elem.Binary(name, partial)
}

// Call returns f(x) for a function of one argument.
func Call[T Real[T]](f Func, x T) T {
	var unused T
	return x.Apply(f, unused)
}

// Smoother is an opaque handle on the walk that smooths a number's
// comparisons. Only authors of number types meet it.
type Smoother[T any] = hook.Smoother[T]

// Lift returns the Smoother of a number type T that wraps the Real U, given
// that of the wrapped value. constant wraps a U and value unwraps it. The
// result is nil if s is.
func Lift[T, U any](s Smoother[U], constant func(U) T, value func(T) U) Smoother[T] {
	return hook.Lift(s, constant, value)
}
