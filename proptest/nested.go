package proptest

import (
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Nested is a [num.Real] that stands for all the nested types, such as
// trace.Smooth[forward.Dual[num.F16]], so that a model is instantiated once for them.
// Go infers it in a call of [Grid.Model].
//
// A constant cannot know in which precision it will be used, so it is kept in each.
// Its comparisons and its Float64 are those of float64, and so is num.Epsilon.
type Nested = layer[inAll]

// layer is a ball in the precision P, or a forward.Dual, reverse.Var or trace.Smooth
// of a further layer. Naming the nested types outright would have Go compile 27 of them,
// which takes some ten seconds. Layers need three, since all have one underlying type.
type layer[P lanes] erased

type erased struct {
	balls    [len(precisions)]ball
	variable variable // nil for a constant, which the balls hold
}

// lanes says which of the precisions a layer computes in. The last gives its value.
type lanes interface{ span() (first, last int) }

type (
	in16  struct{}
	in32  struct{}
	in64  struct{}
	inAll struct{}
)

func (in16) span() (first, last int)  { return 0, 0 }
func (in32) span() (first, last int)  { return 1, 1 }
func (in64) span() (first, last int)  { return 2, 2 }
func (inAll) span() (first, last int) { return 0, 2 }

// variable is what a layer holds. Either operand of its methods may be a constant.
type variable interface {
	compute(o operation, a, b erased) variable
	compare(r relation, a, b erased) bool
	smoother() num.Smoother[erased]
	Float64() float64
	AppendKey(key []byte) []byte
}

// with returns the variable among a and b, if any.
func (a layer[P]) with(b layer[P]) variable {
	if a.variable != nil {
		return a.variable
	}
	return b.variable
}

func (a layer[P]) ball() ball {
	var p P
	_, last := p.span()
	return a.balls[last]
}

func (a layer[P]) compute(o operation, b layer[P]) (y layer[P]) {
	if v := a.with(b); v != nil {
		return layer[P]{variable: v.compute(o, erased(a), erased(b))}
	}
	var p P
	for k, last := p.span(); k <= last; k++ {
		y.balls[k] = precisions[k].onBalls(o, a.balls[k], b.balls[k])
	}
	return y
}

func (a layer[P]) compare(r relation, b layer[P]) bool {
	if v := a.with(b); v != nil {
		return v.compare(r, erased(a), erased(b))
	}
	return compare(r, num.F64(a.Float64()), num.F64(b.Float64()))
}

func (a layer[P]) Add(b layer[P]) layer[P] { return a.compute(operation{method: add}, b) }
func (a layer[P]) Sub(b layer[P]) layer[P] { return a.compute(operation{method: sub}, b) }
func (a layer[P]) Mul(b layer[P]) layer[P] { return a.compute(operation{method: mul}, b) }
func (a layer[P]) Div(b layer[P]) layer[P] { return a.compute(operation{method: div}, b) }
func (a layer[P]) Neg() layer[P]           { return a.compute(operation{method: neg}, layer[P]{}) }

func (a layer[P]) AddConst(c float64) layer[P] {
	return a.compute(operation{method: addConst, c: c}, layer[P]{})
}

func (a layer[P]) MulConst(c float64) layer[P] {
	return a.compute(operation{method: mulConst, c: c}, layer[P]{})
}

func (a layer[P]) Apply(f num.Func, b layer[P]) layer[P] {
	return a.compute(operation{method: apply, f: f}, b)
}

func (a layer[P]) Less(b layer[P]) bool      { return a.compare(less, b) }
func (a layer[P]) LessEq(b layer[P]) bool    { return a.compare(lessEq, b) }
func (a layer[P]) Greater(b layer[P]) bool   { return a.compare(greater, b) }
func (a layer[P]) GreaterEq(b layer[P]) bool { return a.compare(greaterEq, b) }
func (a layer[P]) Equal(b layer[P]) bool     { return a.compare(equal, b) }

func (a layer[P]) Float64() float64 {
	if a.variable != nil {
		return a.variable.Float64()
	}
	return a.ball().value
}

func (a layer[P]) Smoother() num.Smoother[layer[P]] {
	if a.variable == nil {
		return nil
	}
	return num.Lift(a.variable.smoother(), asLayer[P], erase[P])
}

// AppendKey leaves out the radius, so that a fold merges the states that it would without. But
// a 0 that an underflow has left is no constant 0, which would cancel a factor's radius.
func (a layer[P]) AppendKey(key []byte) []byte {
	if a.variable != nil {
		return a.variable.AppendKey(append(key, 1))
	}
	if b := a.ball(); b.value == 0 && b.radius != 0 {
		return append(key, 2)
	}
	return hook.AppendFloat(append(key, 0), a.Float64())
}

func asLayer[P lanes](a erased) layer[P] { return layer[P](a) }

func erase[P lanes](a layer[P]) erased { return erased(a) }

// stage is a model, or what a smoothing or a differentiation has made of one.
type stage struct {
	call func([]erased) []erased
	// run is set for the model itself, whose operations it watches.
	run *nestedRun
}

// host runs a stage on numbers of the type T.
type host[T num.Real[T]] struct {
	stage
	lift func(constant erased) T
}

// hosted is a variable of the type T.
type hosted[T num.Real[T]] struct {
	host  *host[T]
	value T
}

// on returns f as a function of Ts, which wrap layers. constant is the Const of their package.
func on[P lanes, T num.Real[T]](f stage, constant func(layer[P]) T) func([]T) []T {
	h := &host[T]{f, func(c erased) T { return constant(layer[P](c)) }}
	return func(x []T) []T { return each(f.call(each(x, h.wrap)), h.unwrap) }
}

func (h *host[T]) wrap(v T) erased { return erased{variable: &hosted[T]{h, v}} }

func (h *host[T]) unwrap(a erased) T {
	if a.variable == nil {
		h.run.note(Nested(a).Float64())
		return h.lift(a)
	}
	v, ok := a.variable.(*hosted[T])
	if !ok {
		fault.Stale()
	}
	return v.value
}

func (v *hosted[T]) compute(o operation, a, b erased) variable {
	h := v.host
	h.run.count(o)
	return &hosted[T]{h, compute(o, h.unwrap(a), h.unwrap(b))}
}

func (v *hosted[T]) compare(r relation, a, b erased) bool {
	h := v.host
	return h.run.answer(compare(r, h.unwrap(a), h.unwrap(b)))
}

func (v *hosted[T]) smoother() num.Smoother[erased] {
	return v.host.run.watch(num.Lift(v.value.Smoother(), v.host.wrap, v.host.unwrap))
}

// Float64 counts as a use of a translation's result if the model asks, as it does at the front door.
func (v *hosted[T]) Float64() float64 {
	if r := v.host.run; r != nil && r.guarded {
		if s := v.value.Smoother(); s != nil {
			submodel.NeedPaths(hook.Open(s), v.value)
		}
	}
	return v.value.Float64()
}

func (v *hosted[T]) AppendKey(key []byte) []byte { return hook.AppendKey(key, &v.value) }
