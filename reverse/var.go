// Package reverse differentiates in reverse mode, over any num.Real.
//
// A [Var] records its operations on a [Tape], and one sweep back gives the
// derivatives of a result in all inputs. Inside trace.Run it gives the
// smoothing of the derivative, and around it the derivative of the smoothing.
//
// Numbers of two tapes that meet cause a panic with [ErrMixed]; to use an outer
// number in an inner call, nest the types and wrap it with [Const].
package reverse

import "github.com/smoothad/smooth/num"

// Var is a value with its place on a tape.
type Var[T num.Real[T]] struct {
	value T
	tape  *Tape[T] // nil for a constant
	index int
}

// Const returns x as a Var that is on no tape.
func Const[T num.Real[T]](x T) Var[T] { return Var[T]{value: x} }

// Value returns a without its place on the tape.
func (a Var[T]) Value() T { return a.value }

// with returns the tape of a result computed from a and b.
func (a Var[T]) with(b Var[T]) *Tape[T] {
	if a.tape == nil {
		return b.tape
	}
	a.tape.claim(b)
	return a.tape
}

// record returns value with the partials da and db, which are asked for only
// where the operand is not constant.
func (a Var[T]) record(b Var[T], value T, da, db func() T) Var[T] {
	tape := a.with(b)
	if tape == nil {
		return Const(value)
	}
	e := entry[T]{a: a.index, b: b.index}
	if a.tape != nil {
		e.da = da()
	}
	if b.tape != nil {
		e.db = db()
	}
	return tape.push(value, e)
}

func one[T num.Real[T]]() T { return num.Const[T](1) }

// Add returns a + b.
func (a Var[T]) Add(b Var[T]) Var[T] { return a.record(b, a.value.Add(b.value), one, one) }

// Sub returns a - b.
func (a Var[T]) Sub(b Var[T]) Var[T] {
	return a.record(b, a.value.Sub(b.value), one, func() T { return num.Const[T](-1) })
}

// Mul returns a * b.
func (a Var[T]) Mul(b Var[T]) Var[T] { return a.record(b, a.value.Mul(b.value), b.Value, a.Value) }

// Div returns a / b.
func (a Var[T]) Div(b Var[T]) Var[T] {
	q := a.value.Div(b.value)
	return a.record(b, q,
		func() T { return one[T]().Div(b.value) },
		func() T { return q.Div(b.value).Neg() })
}

// Neg returns -a.
func (a Var[T]) Neg() Var[T] { return a.MulConst(-1) }

// AddConst returns a + c.
func (a Var[T]) AddConst(c float64) Var[T] { return Var[T]{a.value.AddConst(c), a.tape, a.index} }

// MulConst returns a * c.
func (a Var[T]) MulConst(c float64) Var[T] {
	return a.record(Var[T]{}, a.value.MulConst(c), func() T { return num.Const[T](c) }, nil)
}

// Apply returns f(a, b).
func (a Var[T]) Apply(f num.Func, b Var[T]) Var[T] {
	return a.record(b, a.value.Apply(f, b.value),
		func() T { return a.value.Apply(f.DX(), b.value) },
		func() T { return a.value.Apply(f.DY(), b.value) })
}

// Less reports whether a < b, by the values alone.
func (a Var[T]) Less(b Var[T]) bool {
	a.with(b)
	return a.value.Less(b.value)
}

// LessEq reports whether a <= b, by the values alone.
func (a Var[T]) LessEq(b Var[T]) bool {
	a.with(b)
	return a.value.LessEq(b.value)
}

// Greater reports whether a > b, by the values alone.
func (a Var[T]) Greater(b Var[T]) bool {
	a.with(b)
	return a.value.Greater(b.value)
}

// GreaterEq reports whether a >= b, by the values alone.
func (a Var[T]) GreaterEq(b Var[T]) bool {
	a.with(b)
	return a.value.GreaterEq(b.value)
}

// Equal reports whether a == b, by the values alone.
func (a Var[T]) Equal(b Var[T]) bool {
	a.with(b)
	return a.value.Equal(b.value)
}

// Float64 returns the bare value.
func (a Var[T]) Float64() float64 { return a.value.Float64() }

// Smoother returns the walk that smooths the value's comparisons, if any.
func (a Var[T]) Smoother() num.Smoother[Var[T]] {
	return num.Lift(a.value.Smoother(), Const[T], Var[T].Value)
}
