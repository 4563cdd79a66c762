// Package trace smooths a model's comparisons, over any num.Real.
//
// [Run] calls the model once for each path that matters and returns the
// weighted sum of the results. Everything is computed in T, so differentiation
// nests by plain composition:
//
//   - Run inside reverse.Gradient or forward.Derivative, on Smooth[Var[T]] or
//     Smooth[Dual[T]], gives the derivative of the smoothing. It sees jumps.
//   - Either of them inside Run, on Var[Smooth[T]] or Dual[Smooth[T]], gives
//     the smoothing of the derivative. It is zero on a step.
//
// Package smooth computes the same gradients several times faster.
package trace

import (
	"github.com/smoothad/smooth/internal/engine/affine"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// Smooth is a T whose comparisons are decided by the walk over paths. One that
// depends on an input is valid only in the run of the model that made it.
type Smooth[T num.Real[T]] struct {
	value T
	run   *run[T] // nil for a constant
	mark  *mishap.Mark
	lineage
}

// lineage is one field of Smooth, because Go keeps a struct in registers only up to four fields
// and four words. Beyond that a walk is several times slower.
type lineage struct {
	step int32 // which operation of its run made it: negative for an input, and 0 for a constant
	mean affine.Mark
}

// Const returns x as a Smooth that does not depend on an input. It keeps any
// derivatives that x carries.
func Const[T num.Real[T]](x T) Smooth[T] { return Smooth[T]{value: x} }

// Value returns a on the current path. Comparing it is crisp.
func (a Smooth[T]) Value() T {
	a.examine()
	return a.value
}

// with returns the run of a result computed from a and b.
func (a Smooth[T]) with(b Smooth[T]) *run[T] {
	r := a.run
	if r == nil {
		r = b.run
	}
	if r != nil && (r.over || b.run != nil && b.run != r) {
		fault.Stale()
	}
	return r
}

func (a Smooth[T]) marked() mishap.Value { return mishap.Value{V: a.value.Float64(), Mark: a.mark} }

// binary returns value, which is f(a, b).
func (a Smooth[T]) binary(f num.Func, b Smooth[T], value T) Smooth[T] {
	y := a.result(f, b.marked(), a.with(b), value)
	if a.mean|b.mean != 0 {
		y.mean = y.run.follow(f, a, b)
	}
	return y
}

// linear returns value, which is f(a, c).
func (a Smooth[T]) linear(f num.Func, c float64, value T) Smooth[T] {
	return a.result(f, mishap.Value{V: c}, a.with(a), value)
}

func (a Smooth[T]) result(f num.Func, b mishap.Value, r *run[T], value T) Smooth[T] {
	y, v := Smooth[T]{value: value, run: r, lineage: lineage{mean: a.mean}}, value.Float64()
	if r != nil {
		r.note(v)
		y.step = int32(r.steps)
	}
	if v-v != 0 || a.mark != nil || b.Mark != nil {
		y.mark = mishap.Follow(f, a.marked(), b, v, r.precision())
	}
	return y
}

// Add returns a + b.
func (a Smooth[T]) Add(b Smooth[T]) Smooth[T] {
	return a.binary(elementary.Add, b, a.value.Add(b.value))
}

// Sub returns a - b.
func (a Smooth[T]) Sub(b Smooth[T]) Smooth[T] {
	return a.binary(elementary.Sub, b, a.value.Sub(b.value))
}

// Mul returns a * b.
func (a Smooth[T]) Mul(b Smooth[T]) Smooth[T] {
	return a.binary(elementary.Mul, b, a.value.Mul(b.value))
}

// Div returns a / b.
func (a Smooth[T]) Div(b Smooth[T]) Smooth[T] {
	return a.binary(elementary.Div, b, a.value.Div(b.value))
}

// Neg returns -a.
func (a Smooth[T]) Neg() Smooth[T] { return a.linear(elementary.Mul, -1, a.value.Neg()) }

// AddConst returns a + c.
func (a Smooth[T]) AddConst(c float64) Smooth[T] {
	return a.linear(elementary.Add, c, a.value.AddConst(c))
}

// MulConst returns a * c.
func (a Smooth[T]) MulConst(c float64) Smooth[T] {
	return a.linear(elementary.Mul, c, a.value.MulConst(c))
}

// Apply returns f(a, b).
func (a Smooth[T]) Apply(f num.Func, b Smooth[T]) Smooth[T] {
	return a.binary(f, b, a.value.Apply(f, b.value))
}

func (a Smooth[T]) compare(op walk.Op, b Smooth[T]) bool {
	if r := a.with(b); r != nil {
		return r.compare(op, a, b)
	}
	x, y := a.marked().True().Float64(), b.marked().True().Float64()
	if x == y { // a wide T may tell them apart
		p, q := elementary.WeightsOf[T]().Apart(a.value, b.value)
		x, y = p.Float64(), q.Float64()
	}
	return op.Holds(x, y)
}

// Less answers a < b for the current path.
func (a Smooth[T]) Less(b Smooth[T]) bool { return a.compare(walk.Less, b) }

// LessEq answers a <= b for the current path.
func (a Smooth[T]) LessEq(b Smooth[T]) bool { return a.compare(walk.LessEq, b) }

// Greater answers a > b for the current path.
func (a Smooth[T]) Greater(b Smooth[T]) bool { return b.compare(walk.Less, a) }

// GreaterEq answers a >= b for the current path.
func (a Smooth[T]) GreaterEq(b Smooth[T]) bool { return b.compare(walk.LessEq, a) }

// Equal answers a == b for the current path. True weighs at most 1/4.
func (a Smooth[T]) Equal(b Smooth[T]) bool { return a.compare(walk.Equal, b) }

// Float64 returns the bare value.
func (a Smooth[T]) Float64() float64 {
	if a.mean.Strict() {
		a.examine()
	}
	return a.value.Float64()
}

// Smoother returns the walk that a belongs to, or nil for a constant.
func (a Smooth[T]) Smoother() num.Smoother[Smooth[T]] {
	r := a.with(a)
	if r == nil {
		return nil
	}
	return hook.Handle[Smooth[T], *run[T]]{W: r}
}

// AppendKey appends what smooth.Fold tells states apart by.
func (a Smooth[T]) AppendKey(key []byte) []byte {
	if a.with(a) == nil {
		return hook.AppendKey(append(key, 0), &a.value)
	}
	if m := a.operand(a.run).Mark; m != 0 {
		key = hook.AppendFloat(append(key, 2), float64(m))
	}
	return hook.AppendKey(append(key, 1), &a.value)
}
