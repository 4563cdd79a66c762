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

	"github.com/smoothad/smooth/internal/engine/chain"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/mishap"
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
	value T
	slope chain.Scaled[T]
	of    *perturbation // nil for a constant
	mark  *mishap.Mark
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

func (a Dual[T]) operand() chain.Operand[T] {
	return chain.Operand[T]{Value: a.value, Mark: a.mark, Moves: a.of != nil}
}

// linked returns value, with the slope that l gives it from those of a and b.
func (a Dual[T]) linked(b Dual[T], value T, l chain.Link[T]) Dual[T] {
	r := Dual[T]{value: value, of: a.with(b), mark: l.Mark}
	switch {
	case l.Uses[0] && l.Uses[1]:
		r.slope = a.slope.Times(l.Partials[0]).Add(b.slope.Times(l.Partials[1]))
	case l.Uses[0]:
		r.slope = a.slope.Times(l.Partials[0])
	case l.Uses[1]:
		r.slope = b.slope.Times(l.Partials[1])
	default:
		r.of = nil
	}
	return r
}

// binary returns value, which is f(a, b).
func (a Dual[T]) binary(f num.Func, b Dual[T], value T) Dual[T] {
	if v := value.Float64(); a.of == nil && b.of == nil && v-v == 0 {
		return Const(value)
	}
	return a.linked(b, value, chain.Apply(f, a.operand(), b.operand(), value))
}

// linear returns value, which is f(a, c) and has the given slope in a.
func (a Dual[T]) linear(f num.Func, c, slope float64, value T) Dual[T] {
	switch v := value.Float64(); {
	case a.of == nil && v-v == 0:
		return Const(value)
	case chain.Ordinary(v):
		return Dual[T]{value: value, slope: a.slope.Scale(slope), of: a.of}
	}
	return a.linked(a, value, chain.Linear(f, a.operand(), c, value))
}

// Add returns a + b.
func (a Dual[T]) Add(b Dual[T]) Dual[T] {
	v := a.value.Add(b.value)
	if chain.Ordinary(v.Float64()) {
		return Dual[T]{value: v, slope: a.slope.Add(b.slope), of: a.with(b)}
	}
	return a.binary(elementary.Add, b, v)
}

// Sub returns a - b.
func (a Dual[T]) Sub(b Dual[T]) Dual[T] {
	v := a.value.Sub(b.value)
	if chain.Ordinary(v.Float64()) {
		return Dual[T]{value: v, slope: a.slope.Add(b.slope.Neg()), of: a.with(b)}
	}
	return a.binary(elementary.Sub, b, v)
}

// Mul returns a * b.
func (a Dual[T]) Mul(b Dual[T]) Dual[T] {
	r := Dual[T]{value: a.value.Mul(b.value), of: a.with(b)}
	switch {
	case !chain.Ordinary(r.value.Float64()):
		return a.binary(elementary.Mul, b, r.value)
	case a.of != nil && b.of != nil:
		r.slope = a.slope.Mul(chain.Of(b.value)).Add(b.slope.Mul(chain.Of(a.value)))
	case a.of != nil:
		r.slope = a.slope.Mul(chain.Of(b.value))
	case b.of != nil:
		r.slope = b.slope.Mul(chain.Of(a.value))
	}
	return r
}

// Div returns a / b.
func (a Dual[T]) Div(b Dual[T]) Dual[T] { return a.binary(elementary.Div, b, a.value.Div(b.value)) }

// Neg returns -a.
func (a Dual[T]) Neg() Dual[T] { return a.linear(elementary.Mul, -1, -1, a.value.Neg()) }

// AddConst returns a + c.
func (a Dual[T]) AddConst(c float64) Dual[T] {
	return a.linear(elementary.Add, c, 1, a.value.AddConst(c))
}

// MulConst returns a * c.
func (a Dual[T]) MulConst(c float64) Dual[T] {
	return a.linear(elementary.Mul, c, c, a.value.MulConst(c))
}

// Apply returns f(a, b).
func (a Dual[T]) Apply(f num.Func, b Dual[T]) Dual[T] {
	return a.binary(f, b, a.value.Apply(f, b.value))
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
	if key = hook.AppendKey(key, &a.value); a.of == nil {
		return append(key, 0)
	}
	return a.slope.AppendKey(append(key, 1))
}
