package fused

import (
	"math"
	"unsafe"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Number is the fused num.Real. Its value is rounded to F after every operation.
type Number[F num.Float] cell

// replay returns v as the next operation if the tape holds that already, which
// is the case that dominates a walk. Otherwise op does the work.
//
// A model reaches a method through a wrapper, and a second call from there
// would double its cost. So each method must stay within the compiler's budget
// for inlining, in which calling a parameter counts far less than calling a
// function. TestArithmeticInlines watches that.
func (a Number[F]) replay(v float64, b cell, op func(a, b cell, f format) cell) Number[F] {
	if a.t != nil && a.t.last < a.t.quick {
		a.t.last++
		a.t.digest += math.Float64bits(v)
		return Number[F]{v, a.t, a.t.last}
	}
	return Number[F](op(cell(a), b, unsafe.Sizeof(F(0))))
}

// Add returns a + b.
func (a Number[F]) Add(b Number[F]) Number[F] { return a.replay(a.v+b.v, cell(b), add) }

// Sub returns a - b.
func (a Number[F]) Sub(b Number[F]) Number[F] { return a.replay(a.v-b.v, cell(b), sub) }

// Mul returns a * b.
func (a Number[F]) Mul(b Number[F]) Number[F] { return a.replay(float64(a.v*b.v), cell(b), mul) }

// Div returns a / b.
func (a Number[F]) Div(b Number[F]) Number[F] { return a.replay(a.v/b.v, cell(b), div) }

// Neg returns -a.
func (a Number[F]) Neg() Number[F] { return a.replay(-a.v, cell{}, neg) }

// AddConst returns a + c.
func (a Number[F]) AddConst(c float64) Number[F] { return a.shift(c, addConst) }

// shift is replay for adding a constant, which is also how constants are made. It
// has the slope 1, so the result shares the entry of a.
func (a Number[F]) shift(c float64, op func(a cell, c float64, f format) cell) Number[F] {
	if unsafe.Sizeof(F(0)) == format64 && (a.t == nil || a.t.last < a.t.quick) {
		a.v += c
		return a
	}
	return Number[F](op(cell(a), c, unsafe.Sizeof(F(0))))
}

// MulConst returns a * c.
func (a Number[F]) MulConst(c float64) Number[F] {
	return a.replay(float64(a.v*c), cell{v: c}, mulConst)
}

// Apply returns f(a, b).
func (a Number[F]) Apply(f num.Func, b Number[F]) Number[F] {
	return Number[F](apply(f, cell(a), cell(b), unsafe.Sizeof(F(0))))
}

// recall is replay for a comparison at the distance d.
func (a Number[F]) recall(d float64, b cell, r relation, op func(a, b cell, r relation) bool) bool {
	if a.t != nil && a.t.asked < len(a.t.recall) && a.t.recall[a.t.asked].distance == d {
		a.t.asked++
		return a.t.recall[a.t.asked-1].side
	}
	return op(cell(a), b, r)
}

// Less answers a < b for the current path.
func (a Number[F]) Less(b Number[F]) bool { return a.recall(a.v-b.v, cell(b), less, compare) }

// LessEq answers a <= b for the current path.
func (a Number[F]) LessEq(b Number[F]) bool { return a.recall(a.v-b.v, cell(b), lessEq, compare) }

// Greater answers a > b for the current path.
func (a Number[F]) Greater(b Number[F]) bool { return a.recall(b.v-a.v, cell(b), greater, compare) }

// GreaterEq answers a >= b for the current path.
func (a Number[F]) GreaterEq(b Number[F]) bool { return a.recall(b.v-a.v, cell(b), greaterEq, compare) }

// Equal answers a == b for the current path. True weighs at most 1/4.
func (a Number[F]) Equal(b Number[F]) bool { return a.recall(a.v-b.v, cell(b), equal, compare) }

// Float64 returns the bare value.
func (a Number[F]) Float64() float64 { return a.look(read) }

// look takes read as a parameter for the same reason as replay.
func (a Number[F]) look(read func(cell)) float64 {
	if a.t != nil && a.t.mark.Strict() {
		read(cell(a))
	}
	return a.v
}

// Smoother returns the walk that a belongs to, or nil for a constant.
func (a Number[F]) Smoother() num.Smoother[Number[F]] {
	t := tapeOf(cell(a), cell{})
	if t == nil {
		return nil
	}
	return hook.Handle[Number[F], handle[F]]{W: handle[F]{t}}
}

// AppendKey appends what smooth.Fold tells states apart by.
func (a Number[F]) AppendKey(key []byte) []byte { return cell(a).appendKey(key) }
