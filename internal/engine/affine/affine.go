// Package affine follows the result of a translation through the model that calls it.
//
// That result is a mean over paths. It may stand for them only as long as all that follows is
// affine in it, since then the mean of the outcome is the outcome of the mean. An engine keeps a
// Mark with each number that depends on such a result, and asks here what an operation makes of it.
package affine

import (
	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// Mark says that a number depends on a mean. The zero Mark says that it does not.
//
// A Mark lapses with the sub-model in which it was made, whose result is a mean by request. So it
// holds that sub-model's depth plus 1, and below that the bit strict. Marks are small numbers.
type Mark uint32

const strict Mark = 1

// New returns the Mark for a mean that arises within depth sub-models. Nested types read the
// values beneath them as they compute, so for their sake a Mark can be made that allows it.
func New(depth int, readable bool) Mark {
	m := Mark(depth+1) << 1
	if !readable {
		m |= strict
	}
	return m
}

// Strict reports whether reading the bare value counts as a use.
func (m Mark) Strict() bool { return m&strict != 0 }

// Within returns what is left of m where depth sub-models are under way.
func (m Mark) Within(depth int) Mark {
	if int(m>>1) > depth+1 {
		return 0
	}
	return m
}

// Join returns the Mark of a sum. It lasts as long as either.
func (m Mark) Join(n Mark) Mark {
	if m == 0 || n == 0 {
		return m | n
	}
	return min(m, n)&^strict | (m|n)&strict
}

// Operand is an argument of an operation. A Constant is the same on every path, so any use of it is
// right. It has a Mark only to pass it on, as the seed of a sweep does to the derivatives.
type Operand struct {
	Mark     Mark
	Constant bool
}

// Mean reports whether o must be used affinely.
func (o Operand) Mean() bool { return o.Mark != 0 && !o.Constant }

// Follow returns the Mark of f(a, b), and whether that is affine in the means. f may be
// a partial derivative, since nested types apply those.
func Follow(f elem.Func, a, b Operand) (m Mark, ok bool) {
	base, i, j := elem.Orders(f)
	var inA, inB bool // whether the result depends on each
	switch base {
	case elementary.Zero:
		ok = true
	case elementary.Add, elementary.Sub, elementary.WeightSum, elementary.WeightDifference:
		inA, inB, ok = i+j == 0, i+j == 0, true
	case elementary.Mul, elementary.WeightProduct:
		inA, inB = i == 0 && j <= 1, j == 0 && i <= 1
		ok = i+j > 0 || !a.Mean() || !b.Mean()
	case elementary.Div, elementary.WeightQuotient:
		inA, ok = i == 0, !b.Mean()
	default:
		ok = !a.Mean() && !b.Mean()
	}
	if inA {
		m = a.Mark
	}
	if inB {
		m = m.Join(b.Mark)
	}
	return m, ok
}
