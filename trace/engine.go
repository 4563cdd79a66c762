package trace

import (
	"math"
	"math/bits"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// run is one call of the model.
type run[T num.Real[T]] struct {
	walker  *walk.Walker
	weights elementary.Weights[T]
	weight  T
	// sharpness has the part of the current one that the walker lacks: how it moves.
	sharpness hook.Sharpness[Smooth[T]]
	digest    uint64
	depth     int // of the sub-models under way
	steps     int
	alarm     int
	maxTape   int
	over      bool
}

// note counts an operation, and adds its value to what a replay must repeat.
func (r *run[T]) note(v float64) {
	r.digest = bits.RotateLeft64(r.digest, 5) ^ math.Float64bits(v)
	if r.steps >= r.alarm {
		r.alarm = r.walker.PollTape(r.steps, r.maxTape)
	}
	r.steps++
}

// precision is that of T. r may be nil.
func (r *run[T]) precision() mishap.Precision {
	if r == nil {
		return mishap.PrecisionOf[T]()
	}
	return r.walker.Precision
}

func (r *run[T]) Vet(a, b Smooth[T]) {
	Smooth[T]{run: r}.with(a)
	r.vet(walk.Less, a, b)
}

func (r *run[T]) vet(op walk.Op, a, b Smooth[T]) {
	if a.mean|b.mean != 0 {
		a.examine()
		b.examine()
	}
	if a.mark != nil || b.mark != nil {
		r.walker.VetComparison(op, a.marked(), b.marked(), false)
	}
}

func (r *run[T]) compare(op walk.Op, x, y Smooth[T]) bool {
	r.vet(op, x, y)
	a, b := r.weights.Apart(x.value, y.value)
	if r.sharpness.Moves {
		a, b = r.weights.Stretch(a, b, r.sharpness.Ratio.value)
	}
	side, split := r.walker.Compare(op, a.Float64(), b.Float64(), r.digest)
	if split == nil {
		return side
	}
	below, _ := r.Below()
	var local T
	switch {
	case op == walk.Equal:
		if local = r.weights.Below(below, a, b).Mul(r.weights.Below(below, b, a)); !side {
			local = local.Neg().AddConst(1)
		}
	case side:
		local = r.weights.Below(below, a, b)
	default:
		local = r.weights.Below(below, b, a)
	}
	r.weight = r.weight.Mul(local)
	return side
}

func (r *run[T]) Below() (elem.Func, bool) { return r.walker.Below() }

func (r *run[T]) Branch(p, q, d float64, crisp bool) (side, split bool) {
	side, s := r.walker.Branch(p, q, d, crisp, r.digest)
	return side, s != nil
}

func (r *run[T]) Weigh(p, q Smooth[T], side bool) {
	if !side {
		p = q
	}
	r.weight = r.weight.Mul(p.Value())
}

func (r *run[T]) MaxStates() int { return r.walker.MaxStates }

func (r *run[T]) Plan() *hook.Plan { return &r.walker.Course.Plan }

func (r *run[T]) Abort(err error) { r.walker.Abort(err) }

func (r *run[T]) Pause() (memo *any, replaying bool, resume func()) {
	digest := r.digest
	return r.walker.Memo(), r.walker.Replaying(), func() { r.digest = digest }
}

func (r *run[T]) Sharpness() hook.Sharpness[Smooth[T]] {
	s := r.sharpness
	s.Value = r.walker.Sharpness
	return s
}

func (r *run[T]) SetSharpness(s hook.Sharpness[Smooth[T]]) {
	s.Ratio.examine()
	r.sharpness = s
	r.walker.SetSharpness(s.Value)
}

func (r *run[T]) Identical(a, b Smooth[T]) bool {
	return a.step == b.step && a.value.Float64() == b.value.Float64()
}

func (r *run[T]) Explore(weight float64, sub hook.Sub[Smooth[T]]) {
	outer := *r
	defer func() { *r = outer }()
	r.walker, r.depth = new(walk.Walker), r.depth+1
	r.walker.Enter(outer.walker, weight, false)
	r.walker.Lasting = true
	r.walker.Nest(outer.walker, explorer[T]{r, sub, outer.steps})
	r.walker.Leave(outer.walker)
}

// explorer is the walk.Engine of a sub-model.
type explorer[T num.Real[T]] struct {
	*run[T]
	sub   hook.Sub[Smooth[T]]
	start int // the steps before it
}

func (x explorer[T]) Probe() {
	x.weight, x.digest, x.steps = num.Const[T](1), 0, x.start
	x.walker.Rewind()
	x.walker.VetResult(x.sub.Run().marked(), false)
	x.walker.Arrive(0)
}

func (x explorer[T]) Sum() {
	x.sub.Start()
	for more := true; more; more = x.walker.Next() {
		x.Probe()
		x.sub.Collect(Smooth[T]{value: x.weight, run: x.run})
	}
}

// engine is the walk.Engine of Smooth[T].
type engine[T num.Real[T]] struct {
	walker  walk.Walker
	model   func([]Smooth[T]) []Smooth[T]
	x       []T
	weights elementary.Weights[T]
	maxTape int

	weight T   // of the last path
	values []T // of the last path
	sums   []elementary.Sum[T]
}

func (e *engine[T]) Probe() {
	r := &run[T]{walker: &e.walker, weights: e.weights, weight: num.Const[T](1), maxTape: e.maxTape}
	defer func() { r.over = true }()
	in := make([]Smooth[T], len(e.x))
	for i, v := range e.x {
		in[i] = Smooth[T]{value: v, run: r, lineage: lineage{step: int32(-1 - i)}}
	}
	e.walker.Rewind()
	out := e.model(in)
	e.weight, e.values = r.weight, make([]T, len(out))
	for i, y := range out {
		Smooth[T]{run: r}.with(y)
		e.walker.VetResult(y.marked(), false)
		e.values[i] = y.value
	}
	e.walker.Arrive(0)
}

func (e *engine[T]) Sum() {
	e.sums = nil
	for more := true; more; more = e.walker.Next() {
		e.Probe()
		if e.sums == nil {
			e.sums = make([]elementary.Sum[T], len(e.values))
		}
		if len(e.values) != len(e.sums) {
			e.walker.Fail(fault.Outputs(len(e.sums), len(e.values)))
		}
		for i, y := range e.values {
			e.sums[i].Add(e.weight, y)
		}
	}
}
