package proptest

import (
	"fmt"
	"math"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

// nestedRun is one evaluation of a model over Nested. The methods that watch the model
// do nothing if it is nil.
type nestedRun struct {
	options smooth.Options

	// results are what the nesting gives, unless it fails.
	results []ball
	stats   trace.Stats
	err     error

	operations int
	// way is a digest of the model's operations, constants and answers on all its paths.
	// It does not depend on the precision, unless rounding sends the model another way.
	way uint64
	// weighs is set once a clause or a sub-model has made numbers of weights. The nested
	// types round those and the front door does not, so the two may then prune otherwise.
	weighs bool
	// guarded is set once a translation has returned a mean.
	guarded bool
}

// maxOperations bounds the time of a run, and the memory of reverse mode, which keeps every path.
const maxOperations = 1 << 17

var errTooLong = fmt.Errorf("the paths make more than %d operations, which is too slow on nested types", maxOperations)

func (r *nestedRun) note(v float64) {
	if r != nil {
		r.way = walk.Mix(r.way+1) + math.Float64bits(v)
	}
}

func (r *nestedRun) count(o operation) {
	if r == nil {
		return
	}
	r.note(float64(o.method))
	r.note(o.c)
	if r.operations++; r.operations > maxOperations {
		fault.Raise("%w", errTooLong)
	}
}

func (r *nestedRun) answer(side bool) bool {
	if r.count(operation{}); side {
		r.note(1)
	}
	return side
}

// unlessPrunedOtherwise returns the failure err, unless the run and the front door added up other paths.
func (r *nestedRun) unlessPrunedOtherwise(front smooth.Result, err error) error {
	if r.stats.Paths != front.Paths && (r.weighs || r.options.DropInvalid) {
		return errOtherWay
	}
	return err
}

func (r *nestedRun) watch(s num.Smoother[erased]) num.Smoother[erased] {
	if r == nil || s == nil {
		return s
	}
	return hook.Handle[erased, watchedWalk]{W: watchedWalk{hook.Open(s), r}}
}

// watchedWalk is the walk of a run, as clauses, sub-models and generated code see it.
type watchedWalk struct {
	hook.Walk[erased]
	run *nestedRun
}

func (w watchedWalk) Below() (num.Func, bool) {
	w.run.weighs = true
	return w.Walk.Below()
}

func (w watchedWalk) Branch(p, q, d float64, crisp bool) (side, split bool) {
	side, split = w.Walk.Branch(p, q, d, crisp)
	return w.run.answer(side), split
}

func (w watchedWalk) Explore(weight float64, sub hook.Sub[erased]) {
	w.run.weighs = true
	w.Walk.Explore(weight, sub)
}

func (w watchedWalk) Unit() erased {
	w.run.guarded = true
	return w.Walk.Unit()
}

// Scenario has a translated model draw what it does at the front door. trace.Config has no seed.
func (w watchedWalk) Scenario() hook.Scenario {
	return hook.Scenario{Seed: w.run.options.Seed, Walking: true}
}
