// Package elem holds the type that the library releases as num.Func. A released type
// keeps its import path, so this one stays beside the folder scalar, where the
// functions themselves are.
package elem

import "github.com/smoothad/smooth/internal/scalar/vast"

// Func is a function of one or two real arguments, or a partial derivative of
// one. A function of one argument ignores y.
type Func struct {
	def    *definition
	dx, dy int
}

type definition struct {
	name         string
	binary, wide bool
	exponential  bool
	// partial is the derivative of order i in x and j in y.
	partial func(i, j int, x, y float64) float64
	// value and slope are partial's first two orders for one argument. slope
	// receives the value, which often saves a second evaluation.
	value func(x float64) float64
	slope func(x, value float64) float64
	// far is partial where float64's range does not reach. It may be nil.
	far func(f Func, x, y vast.Float) vast.Float
}

// Unary defines a function of one argument. higher gives the orders from 2.
func Unary(name string, value func(x float64) float64, slope func(x, value float64) float64, higher func(n int, x float64) float64) Func {
	partial := func(i, j int, x, _ float64) float64 {
		switch {
		case j > 0:
			return 0
		case i == 0:
			return value(x)
		case i == 1:
			return slope(x, value(x))
		}
		return higher(i, x)
	}
	return Func{def: &definition{name: name, partial: partial, value: value, slope: slope}}
}

// Binary defines a function of two arguments by its partial derivatives.
func Binary(name string, partial func(i, j int, x, y float64) float64) Func {
	return Func{def: &definition{name: name, binary: true, partial: partial}}
}

// Weight is Binary for the arithmetic of weights, which the front door keeps
// in float64 at every precision.
func Weight(name string, partial func(i, j int, x, y float64) float64) Func {
	f := Binary(name, partial)
	f.def.wide = true
	return f
}

// IsWeight reports whether Weight defined f.
func IsWeight(f Func) bool { return f.def.wide }

// IsBinary reports whether f takes two arguments.
func IsBinary(f Func) bool { return f.def.binary }

// Orders returns the function that f derives from, and how often in x and in y.
func Orders(f Func) (base Func, i, j int) { return Func{def: f.def}, f.dx, f.dy }

// At returns the value of f at (x, y).
func (f Func) At(x, y float64) float64 { return f.def.partial(f.dx, f.dy, x, y) }

// DX returns the partial derivative of f in its first argument.
func (f Func) DX() Func { return Func{f.def, f.dx + 1, f.dy} }

// DY returns the partial derivative of f in its second argument.
func (f Func) DY() Func { return Func{f.def, f.dx, f.dy + 1} }

// String returns the name of the function that f is or derives from.
func (f Func) String() string { return f.def.name }
