// Package chain is the chain rule over any number type, for forward and reverse mode alike. Its
// derivatives have an exponent of their own, so none is lost to underflow or overflow on the way.
package chain

import (
	"bytes"
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/internal/scalar/vast"
	"github.com/smoothad/smooth/num"
)

// Operand is an argument of an operation.
type Operand[T num.Real[T]] struct {
	Value T
	// Mark is nil unless Value is infinite.
	Mark *mishap.Mark
	// Moves is set if the operand depends on what is being differentiated in.
	Moves bool
}

// Link is an operation's part in the chain rule. A result that uses neither operand is a constant.
type Link[T num.Real[T]] struct {
	Uses     [2]bool
	Partials [2]Partial[T]
	Mark     *mishap.Mark
}

// Ordinary reports whether v is finite and not 0. The Link of a sum or a product that is so
// has nothing to add to the textbook's rule, since no operand is infinite and no factor is 0.
func Ordinary(v float64) bool { return v != 0 && v-v == 0 }

// Copies reports whether the result has the derivatives of the first operand.
func (l *Link[T]) Copies() bool { return l.Uses == [2]bool{true} && l.Partials[0].factor == 1 }

// Apply returns the Link of v = f(a, b).
func Apply[T num.Real[T]](f elem.Func, a, b Operand[T], v T) Link[T] {
	x, y := mishap.Value{V: a.Value.Float64(), Mark: a.Mark}, mishap.Value{V: b.Value.Float64(), Mark: b.Mark}
	l := Link[T]{Uses: [2]bool{a.Moves, b.Moves}}
	if !a.Moves && absorbs(f, x, true, y) && isConstant(a.Value) || !b.Moves && absorbs(f, y, false, x) && isConstant(b.Value) {
		l.Uses = [2]bool{}
	}
	if !l.follow(f, x, y, v.Float64()) {
		return l
	}
	for side, used := range l.Uses {
		if used {
			l.Partials[side] = partial(f, side, a.Value, b.Value)
		}
	}
	return l
}

// Linear returns the Link of v = f(a, c), where f is elementary.Add or Mul.
func Linear[T num.Real[T]](f elem.Func, a Operand[T], c float64, v T) Link[T] {
	x, y := mishap.Value{V: a.Value.Float64(), Mark: a.Mark}, mishap.Value{V: c}
	l := Link[T]{Uses: [2]bool{a.Moves && !absorbs(f, y, false, x)}}
	if l.Partials[0].factor = 1; f == elementary.Mul {
		l.Partials[0].factor = c
	}
	l.follow(f, x, y, v.Float64())
	return l
}

// follow deals with infinite values, and reports whether the partials are still to be found.
// An overflow that ends in the right finite number, as in the tail of 1/(1+eˣ), has saturated, and passes
// on no slope. One that ends in another number leaves the slope unknown.
func (l *Link[T]) follow(f elem.Func, x, y mishap.Value, v float64) bool {
	switch {
	case math.IsInf(v, 0):
		l.Mark = mishap.Follow(f, x, y, v, mishap.Precision{})
	case v == v && (x.Overflowed() || y.Overflowed()):
		p := mishap.PrecisionOf[T]()
		if (mishap.Value{V: v, Mark: mishap.Follow(f, x, y, v, p)}).Spoilt(p) {
			l.Partials[0].factor, l.Partials[1].factor = math.NaN(), math.NaN()
			return false
		}
		l.Uses = [2]bool{l.Uses[0] && !x.Overflowed(), l.Uses[1] && !y.Overflowed()}
	}
	return true
}

func absorbs(f elem.Func, c mishap.Value, first bool, other mishap.Value) bool {
	return (c.V == 0 || c.V == 1 || !c.Finite() && !c.Overflowed()) && elementary.Absorbs(f, c.V, first, other.V)
}

// isConstant reports whether v is a bare float64, at every level of its nesting.
func isConstant[T num.Real[T]](v T) bool {
	bare := num.Const[T](v.Float64())
	return bytes.Equal(hook.AppendKey(nil, &v), hook.AppendKey(nil, &bare))
}

// partial returns the derivative of f in its operand with the index side.
func partial[T num.Real[T]](f elem.Func, side int, a, b T) Partial[T] {
	switch f {
	case elementary.Add:
		return Partial[T]{factor: 1}
	case elementary.Sub:
		return Partial[T]{factor: float64(1 - 2*side)}
	case elementary.Mul:
		return Partial[T]{scaled: Of([...]T{b, a}[side])}
	case elementary.Div:
		if side == 0 {
			return Partial[T]{scaled: Of(num.Const[T](1)).over(b)}
		}
		return Partial[T]{scaled: Of(a.Neg()).over(b).over(b)}
	}
	g := [...]elem.Func{f.DX(), f.DY()}[side]
	d := a.Apply(g, b)
	if !fits(d) {
		_, e := elem.Vast(g, vast.Of(a.Float64()), vast.Of(b.Float64())).Frexp()
		if e != 0 && math.Abs(e) < maxExponent {
			return Partial[T]{scaled: Scaled[T]{a.Apply(elem.Shifted(g, -e), b), int(e)}}
		}
	}
	return Partial[T]{scaled: Of(d)}
}
