// Package forward differentiates in forward mode, over any num.Real.
//
// A [Dual] carries one directional derivative. Nest it for higher orders:
// Dual[Dual[num.F64]] gives second derivatives. Inside trace.Run it gives the
// smoothing of the derivative, and around it the derivative of the smoothing.
//
// Each call of this package's functions perturbs its input afresh. Numbers of
// two calls that meet cause a panic with [ErrMixed]; to use an outer number in
// an inner call, nest the types and wrap it with [Const].
package forward

import (
	"errors"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// ErrMixed is the cause of the panic when two perturbations meet.
var ErrMixed = errors.New("forward: numbers of two different perturbations met")

// perturbation identifies one call. It has a size so that its address is unique.
type perturbation struct{ _ byte }

// Dual is a value with its derivative along one perturbation.
type Dual[T num.Real[T]] struct {
	value, slope T
	of           *perturbation // nil for a constant
}

// Const returns x as a Dual with the derivative 0.
func Const[T num.Real[T]](x T) Dual[T] { return Dual[T]{value: x} }

// Value returns a without its derivative.
func (a Dual[T]) Value() T { return a.value }

// with returns the perturbation of a result computed from a and b.
func (a Dual[T]) with(b Dual[T]) *perturbation {
	if a.of == nil {
		return b.of
	}
	if b.of != nil && b.of != a.of {
		fault.Raise("%w; nest the types, as in Dual[Dual[T]], and wrap the outer number with forward.Const", ErrMixed)
	}
	return a.of
}

// chain returns value with the derivative da·a' + db·b'. The partials are asked
// for only where the operand is not constant.
func (a Dual[T]) chain(b Dual[T], value T, da, db func() T) Dual[T] {
	r := Dual[T]{value: value, of: a.with(b)}
	if a.of != nil {
		r.slope = elementary.ChainProduct(da(), a.slope)
	}
	if b.of != nil {
		r.slope = r.slope.Add(elementary.ChainProduct(db(), b.slope))
	}
	return r
}

// Add returns a + b.
func (a Dual[T]) Add(b Dual[T]) Dual[T] {
	return Dual[T]{a.value.Add(b.value), a.slope.Add(b.slope), a.with(b)}
}

// Sub returns a - b.
func (a Dual[T]) Sub(b Dual[T]) Dual[T] {
	return Dual[T]{a.value.Sub(b.value), a.slope.Sub(b.slope), a.with(b)}
}

// Mul returns a * b.
func (a Dual[T]) Mul(b Dual[T]) Dual[T] { return a.chain(b, a.value.Mul(b.value), b.Value, a.Value) }

// Div returns a / b.
func (a Dual[T]) Div(b Dual[T]) Dual[T] {
	q := a.value.Div(b.value)
	return a.chain(b, q,
		func() T { return num.Const[T](1).Div(b.value) },
		func() T { return q.Div(b.value).Neg() })
}

// Neg returns -a.
func (a Dual[T]) Neg() Dual[T] { return Dual[T]{a.value.Neg(), a.slope.Neg(), a.of} }

// AddConst returns a + c.
func (a Dual[T]) AddConst(c float64) Dual[T] { return Dual[T]{a.value.AddConst(c), a.slope, a.of} }

// MulConst returns a * c.
func (a Dual[T]) MulConst(c float64) Dual[T] {
	return Dual[T]{a.value.MulConst(c), elementary.ChainScale(a.slope, c), a.of}
}

// Apply returns f(a, b).
func (a Dual[T]) Apply(f num.Func, b Dual[T]) Dual[T] {
	return a.chain(b, a.value.Apply(f, b.value),
		func() T { return a.value.Apply(f.DX(), b.value) },
		func() T { return a.value.Apply(f.DY(), b.value) })
}

// Less reports whether a < b, by the values alone.
func (a Dual[T]) Less(b Dual[T]) bool {
	a.with(b)
	return a.value.Less(b.value)
}

// LessEq reports whether a <= b, by the values alone.
func (a Dual[T]) LessEq(b Dual[T]) bool {
	a.with(b)
	return a.value.LessEq(b.value)
}

// Greater reports whether a > b, by the values alone.
func (a Dual[T]) Greater(b Dual[T]) bool {
	a.with(b)
	return a.value.Greater(b.value)
}

// GreaterEq reports whether a >= b, by the values alone.
func (a Dual[T]) GreaterEq(b Dual[T]) bool {
	a.with(b)
	return a.value.GreaterEq(b.value)
}

// Equal reports whether a == b, by the values alone.
func (a Dual[T]) Equal(b Dual[T]) bool {
	a.with(b)
	return a.value.Equal(b.value)
}

// Float64 returns the bare value.
func (a Dual[T]) Float64() float64 { return a.value.Float64() }

// Smoother returns the walk that smooths the value's comparisons, if any.
func (a Dual[T]) Smoother() num.Smoother[Dual[T]] {
	return num.Lift(a.value.Smoother(), Const[T], Dual[T].Value)
}

// AppendKey appends what smooth.Fold tells states apart by.
func (a Dual[T]) AppendKey(key []byte) []byte {
	return hook.AppendKey(hook.AppendKey(key, &a.value), &a.slope)
}
