// Package reverse differentiates in reverse mode, over any num.Real.
//
// A [Var] records its operations on a [Tape], and one sweep back gives the
// derivatives of a result in all inputs. Inside trace.Run it gives the
// smoothing of the derivative, and around it the derivative of the smoothing.
//
// Numbers of two tapes that meet cause a panic with [ErrMixed]; to use an outer
// number in an inner call, nest the types and wrap it with [Const].
package reverse

import (
	"github.com/smoothad/smooth/internal/engine/chain"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// Var is a value with its place on a tape.
type Var[T num.Real[T]] struct {
	value T
	tape  *Tape[T] // nil for a constant
	index int
	mark  *mishap.Mark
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

func (a Var[T]) operand() chain.Operand[T] {
	return chain.Operand[T]{Value: a.value, Mark: a.mark, Moves: a.tape != nil}
}

// record returns value, with an entry that l links to those of a and b.
func (a Var[T]) record(b Var[T], value T, l chain.Link[T]) Var[T] {
	tape, r, e := a.with(b), Var[T]{value: value, mark: l.Mark}, entry[T]{partials: l.Partials}
	for side, index := range [...]int{a.index, b.index} {
		if l.Uses[side] {
			e.operands[side] = index
		}
	}
	switch {
	case l.Copies():
		r.tape, r.index = tape, a.index
	case l.Uses != [2]bool{}:
		r.tape, r.index = tape, tape.push(e)
	}
	return r
}

// binary returns value, which is f(a, b).
func (a Var[T]) binary(f num.Func, b Var[T], value T) Var[T] {
	return a.record(b, value, chain.Apply(f, a.operand(), b.operand(), value))
}

// linear returns value, which is f(a, c).
func (a Var[T]) linear(f num.Func, c float64, value T) Var[T] {
	if v := value.Float64(); a.tape == nil && v-v == 0 {
		return Const(value)
	}
	return a.record(a, value, chain.Linear(f, a.operand(), c, value))
}

// Add returns a + b.
func (a Var[T]) Add(b Var[T]) Var[T] { return a.binary(elementary.Add, b, a.value.Add(b.value)) }

// Sub returns a - b.
func (a Var[T]) Sub(b Var[T]) Var[T] { return a.binary(elementary.Sub, b, a.value.Sub(b.value)) }

// Mul returns a * b.
func (a Var[T]) Mul(b Var[T]) Var[T] { return a.binary(elementary.Mul, b, a.value.Mul(b.value)) }

// Div returns a / b.
func (a Var[T]) Div(b Var[T]) Var[T] { return a.binary(elementary.Div, b, a.value.Div(b.value)) }

// Neg returns -a.
func (a Var[T]) Neg() Var[T] { return a.linear(elementary.Mul, -1, a.value.Neg()) }

// AddConst returns a + c.
func (a Var[T]) AddConst(c float64) Var[T] { return a.linear(elementary.Add, c, a.value.AddConst(c)) }

// MulConst returns a * c.
func (a Var[T]) MulConst(c float64) Var[T] { return a.linear(elementary.Mul, c, a.value.MulConst(c)) }

// Apply returns f(a, b).
func (a Var[T]) Apply(f num.Func, b Var[T]) Var[T] { return a.binary(f, b, a.value.Apply(f, b.value)) }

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
