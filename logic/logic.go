// Package logic builds conditions that carry a probability.
//
// Go's &&, || and ! already work on smoothed comparisons, at the price of a
// split for each. A clause built here has the same expectation and splits once:
//
//	if logic.If(logic.And(logic.Less(a, b), logic.Less(b, c))) { … }
//
// All operands of a clause are evaluated, so one cannot guard another.
//
// The connectives form the product logic. De Morgan's laws, commutativity,
// associativity, identity, annihilation and double negation hold. Idempotence,
// absorption, distributivity and the excluded middle do not, since each use of
// a condition draws its noise afresh.
package logic

import (
	"math"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// Cond is a condition with the weights of true and of false. The zero Cond is
// false for certain.
type Cond[T num.Real[T]] struct {
	crisp   bool
	weights elementary.Weights[T]
	// walk is nil if the condition is certain, and p and q are then unset.
	walk hook.Walk[T]
	// Both weights are kept, since 1-p would lose a small q.
	p, q T
}

// Bool returns the condition that is b for certain.
func Bool[T num.Real[T]](b bool) Cond[T] { return Cond[T]{crisp: b} }

// below weighs a < b. It is certain between constants, against ±Inf and at
// infinite sharpness. tie is its crisp truth for equal numbers.
func below[T num.Real[T]](a, b T, tie bool) Cond[T] {
	walk, weights := hook.WalkOf(a, b), elementary.WeightsOf[T]()
	a, b = weights.Apart(a, b)
	x, y := a.Float64(), b.Float64()
	crisp := x < y || tie && x == y
	if walk == nil {
		return Bool[T](crisp)
	}
	if f, ok := walk.Below(); ok && !math.IsInf(x, 0) && !math.IsInf(y, 0) {
		a, b = hook.Stretch(walk, weights, a, b)
		return Cond[T]{crisp, weights, walk, weights.Below(f, a, b), weights.Below(f, b, a)}
	}
	walk.Vet(a, b)
	return Bool[T](crisp)
}

// Less is the condition a < b.
func Less[T num.Real[T]](a, b T) Cond[T] { return below(a, b, false) }

// LessEq is the condition a <= b. It has the weights of Less.
func LessEq[T num.Real[T]](a, b T) Cond[T] { return below(a, b, true) }

// Greater is the condition a > b.
func Greater[T num.Real[T]](a, b T) Cond[T] { return Less(b, a) }

// GreaterEq is the condition a >= b.
func GreaterEq[T num.Real[T]](a, b T) Cond[T] { return LessEq(b, a) }

// Equal is the condition a == b, that is a <= b and a >= b. Smoothed, it
// weighs at most 1/4.
func Equal[T num.Real[T]](a, b T) Cond[T] { return And(LessEq(a, b), GreaterEq(a, b)) }

// NotEqual is the condition a != b.
func NotEqual[T num.Real[T]](a, b T) Cond[T] { return Not(Equal(a, b)) }

// Not swaps the weights of true and false.
func Not[T num.Real[T]](c Cond[T]) Cond[T] { return Cond[T]{!c.crisp, c.weights, c.walk, c.q, c.p} }

// And is true with the product of the weights of a and b.
func And[T num.Real[T]](a, b Cond[T]) Cond[T] {
	if b.walk == nil {
		a, b = b, a
	}
	if a.walk == nil {
		if a.crisp {
			return b
		}
		return a
	}
	w := a.weights
	return Cond[T]{a.crisp && b.crisp, w, a.walk, w.Mul(a.p, b.p), w.Add(a.q, w.Mul(a.p, b.q))}
}

// Or is false with the product of the weights of Not(a) and Not(b).
func Or[T num.Real[T]](a, b Cond[T]) Cond[T] { return Not(And(Not(a), Not(b))) }

// All joins conditions with And. It is true if there are none.
func All[T num.Real[T]](cs ...Cond[T]) Cond[T] {
	all := Bool[T](true)
	for _, c := range cs {
		all = And(all, c)
	}
	return all
}

// Any joins conditions with Or. It is false if there are none.
func Any[T num.Real[T]](cs ...Cond[T]) Cond[T] {
	some := Bool[T](false)
	for _, c := range cs {
		some = Or(some, c)
	}
	return some
}

// If branches on c, with at most one split.
func If[T num.Real[T]](c Cond[T]) bool {
	if c.walk == nil {
		return c.crisp
	}
	c.walk.Vet(c.p, c.q)
	p, q := c.p.Float64(), c.q.Float64()
	side, split := c.walk.Branch(p, q, q-p, c.crisp)
	if split {
		c.walk.Weigh(c.p, c.q, side)
	}
	return side
}

// Probability returns the weight of true as a differentiable number, without a
// split. It is 0 or 1 where comparisons are crisp.
func Probability[T num.Real[T]](c Cond[T]) T {
	switch {
	case c.walk != nil:
		return c.p.AddConst(0) // rounds the weight to the model's precision
	case c.crisp:
		return num.Const[T](1)
	}
	return num.Const[T](0)
}

// Crisp returns the unsmoothed truth of c.
func (c Cond[T]) Crisp() bool { return c.crisp }
