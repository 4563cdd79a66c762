// Package mishap follows the numbers that are not what they should be: those that are NaN or
// infinite, and those that come from an overflow or an underflow. It knows where each began.
package mishap

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// Mark is what such a number carries. It never changes.
type Mark struct {
	// True is the number as it would be if the precision's range had no end.
	True vast.Float
	// Overflowed says that an overflow is among the reasons why it is not.
	Overflowed bool
	Origin     *Origin
}

// Value is a number with its Mark, which is nil if all is well.
type Value struct {
	V    float64
	Mark *Mark
}

// True returns the number as it would be in unbounded range.
func (a Value) True() vast.Float {
	if a.Mark != nil {
		return a.Mark.True
	}
	return vast.Of(a.V)
}

// Finite reports whether a is neither infinite nor NaN.
func (a Value) Finite() bool { return a.V-a.V == 0 }

// Overflowed reports whether a comes from an overflow.
func (a Value) Overflowed() bool { return a.Mark != nil && a.Mark.Overflowed }

// Spoilt reports whether an overflow has changed a by more than rounding would. The far tail
// of 1/(1+eˣ) is not spoilt, since it rounds to 0 anyway.
func (a Value) Spoilt(p Precision) bool { return a.Overflowed() && !a.within(4*p.Epsilon, p.Tiny) }

func (a Value) within(relative, absolute float64) bool {
	gap := a.True().Sub(vast.Of(a.V))
	return math.Abs(gap.Float64()) < absolute || gap.IsZero() || math.Abs(gap.Div(a.True()).Float64()) <= relative
}

// Origin returns where the trouble with a began, or nil.
func (a Value) Origin() *Origin {
	if a.Mark == nil {
		return nil
	}
	return a.Mark.Origin
}

// Follow returns the Mark of v, which is f(a, b) rounded to p. It must be called while the
// model's line is on the stack.
func Follow(f elem.Func, a, b Value, v float64, p Precision) *Mark {
	plain := a.Mark == nil && b.Mark == nil
	if plain && math.Abs(v) >= p.Tiny && v-v == 0 {
		return nil
	}
	m := Mark{True: elem.Vast(f, a.True(), b.True()), Overflowed: a.Overflowed() || b.Overflowed()}
	worse := worseOf(a, b)
	born := func(k kind) { m.Origin = newOrigin(k, f, a.V, b.V, v, worse.Origin()) }
	switch y := (Value{v, &m}); {
	case y.Finite() && (!m.True.Finite() || y.within(p.Epsilon, 0)):
		return nil
	case y.Finite() && plain:
		born(underflow)
	case y.Finite(), !worse.Finite() && worse.Mark != nil && math.IsNaN(v) == math.IsNaN(worse.V):
		m.Origin = worse.Origin()
	case !worse.Finite() && worse.Mark == nil:
		born(entered)
	case plain && m.True.Finite():
		born(overflow)
		m.Overflowed = true
	default:
		born(undefined)
	}
	kept := m
	return &kept
}

// worseOf returns the operand that is likelier to blame, or else a.
func worseOf(a, b Value) Value {
	if rank(b) > rank(a) {
		return b
	}
	return a
}

// rank orders operands by how likely they are to blame.
func rank(a Value) int {
	switch {
	case math.IsNaN(a.V):
		return 4
	case !a.Finite():
		return 3
	case a.Overflowed():
		return 2
	case a.Mark != nil:
		return 1
	}
	return 0
}
