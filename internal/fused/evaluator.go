package fused

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

// Options are smooth.Options, which documents them. The two convert.
type Options struct {
	Kernel                                       kernel.Kernel
	Sharpness, Epsilon                           float64
	LocalRule, DropInvalid                       bool
	MaxPaths, MaxComparisons, MaxTape, MaxStates int
	Workers                                      int
	Samples                                      int
	Seed                                         uint64
}

// Evaluator runs one model under one set of options. smooth.Evaluator is defined
// as this type, so it has no exported fields.
type Evaluator struct {
	options Options
	model   Model
	rules   *walk.Rules
	main    *engine
	workers []*engine
	x       []float64
	busy    uint32

	blocks  []block
	total   moments
	learnt  regression
	effects []float64
}

// New checks the options.
func New(m Model, o Options) (*Evaluator, error) {
	if m.instance == nil {
		return nil, fmt.Errorf("%w: the model is nil", fault.ErrInput)
	}
	rules, err := walk.NewRules(walk.Settings{
		Kernel: o.Kernel, Sharpness: o.Sharpness, Epsilon: o.Epsilon,
		LocalRule: o.LocalRule, DropInvalid: o.DropInvalid,
		MaxPaths: o.MaxPaths, MaxComparisons: o.MaxComparisons, MaxStates: o.MaxStates,
	}, precision(m.format))
	err = cmp.Or(err, walk.CheckCount("MaxTape", o.MaxTape), walk.CheckCount("Workers", o.Workers), walk.CheckCount("Samples", o.Samples))
	if err != nil {
		return nil, err
	}
	if o.Samples > 0 && o.DropInvalid {
		return nil, fmt.Errorf("%w: DropInvalid needs the whole tree, so it does not go with Samples", fault.ErrOption)
	}
	v := &Evaluator{options: o, model: m, rules: rules}
	v.main = v.newEngine()
	return v, nil
}

// Options returns the options that v was made with.
func (v *Evaluator) Options() Options { return v.options }

// Model returns the model.
func (v *Evaluator) Model() Model { return v.model }

// Vector reports whether the model returns a slice.
func (v *Evaluator) Vector() bool { return v.model.vector }

func (v *Evaluator) newEngine() *engine {
	e := &engine{model: v.model.instance(), vector: v.model.vector, outputs: padded[cell](1)}
	if v.model.resume != nil {
		e.resume = v.model.resume()
	}
	e.scenario.Seed, e.scenario.Walking = v.options.Seed, true
	e.root.Rules, e.format = v.rules, v.model.format
	e.limit = min(cmp.Or(v.options.MaxTape, walk.DefaultMaxTape), math.MaxInt32/2)
	return e
}

var errBusy = fmt.Errorf("%w: the Evaluator is in use; give each goroutine its own, and do not call it from its model", fault.ErrInput)

// Acquire takes the Evaluator for one evaluation at x. Unless it fails, the
// caller must Release.
func Acquire[F num.Float](v *Evaluator, x []F) error {
	if !atomic.CompareAndSwapUint32(&v.busy, 0, 1) {
		return errBusy
	}
	v.x = slices.Grow(v.x[:0], len(x))[:len(x)]
	for i := range x {
		if v.x[i] = Widen(x[i]); v.x[i] != v.x[i] {
			v.Release()
			return walk.CheckInput(i, v.x[i])
		}
	}
	return nil
}

// Release ends an evaluation. Calls that do not overlap are ordered by their
// callers, so a plain store will do, and an atomic one would cost a small model 5%.
func (v *Evaluator) Release() { v.busy = 0 }

// Evaluate does a job at the point given to Acquire.
func (v *Evaluator) Evaluate(ctx context.Context, job Job) error {
	e := v.main
	if n := len(v.x); job == Hessian && n > 0 && n/16 > e.limit/n {
		return fmt.Errorf("%w: a Hessian of %d inputs needs MaxTape of at least %.0f", fault.ErrTapeFull, n, float64(n)*float64(n)/16)
	}
	if ctx == nil {
		ctx = context.Background()
	}
	e.prepare(job, v.x)
	switch o := &v.options; {
	case o.Samples > 0 && job == Hessian:
		return fmt.Errorf("%w: a Hessian is not sampled; set Samples to 0", fault.ErrOption)
	case o.Samples > 0:
		return e.root.Follow(ctx, func() error { return v.sample(ctx) })
	}
	e.root.Start()
	if err := v.walk(ctx); err != nil {
		return e.root.Replan(ctx, func() error { return v.walk(ctx) }, err)
	}
	return nil
}

// walk computes the totals over the whole tree, under the plan that is in force.
func (v *Evaluator) walk(ctx context.Context) (err error) {
	e, done := v.main, false
	if o := &v.options; o.Workers > 1 && !o.DropInvalid && e.root.Own.Patience == 0 {
		done, err = v.walkShared(ctx)
	}
	if !done {
		err = e.walk(ctx, nil)
	}
	if e.sound(err) {
		return nil
	}
	return e.review(ctx, err)
}

// Merged reports whether the latest evaluation merged paths, and so may have had too many to list.
func (v *Evaluator) Merged() bool { return v.main.root.Own.Patience > 0 }

// NeverMerge has all evaluations walk the paths that a listing would.
func (v *Evaluator) NeverMerge() { v.main.root.NeverMerge() }

// Totals returns what Evaluate computed. The slices are valid until Release.
func (v *Evaluator) Totals() (values, derivatives, hessian []float64) {
	return v.main.values, v.main.derivatives, v.main.hessian
}

// Stats describes the walk of Evaluate.
func (v *Evaluator) Stats() walk.Stats { return v.main.root.Stats.Capped() }

// List calls visit for each path at the point given to Acquire.
func (v *Evaluator) List(ctx context.Context, visit func(decisions []walk.Decision, weight float64, values []float64) bool) (walk.Stats, error) {
	e := v.main
	e.prepare(Value, v.x)
	direct := v.model.resume != nil
	err := e.root.List(ctx, e, direct, func(decisions []walk.Decision, weight float64) bool {
		values := make([]float64, len(e.outputs))
		for k, y := range e.outputs {
			values[k] = y.v
		}
		e.resting = true
		defer func() { e.resting = false }()
		return visit(decisions, weight, values)
	})
	e.finish(err)
	stats := e.root.Stats.Capped()
	if err != nil || e.overflow {
		// The careful walk does not stop where visit did, so a limit that it hits says nothing.
		if careful := e.review(cmp.Or(ctx, context.Background()), err); errors.Is(careful, fault.ErrInvalidPath) {
			err = careful
		}
	}
	return stats, err
}
