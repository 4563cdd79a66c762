package fused

import (
	"context"
	"slices"

	"github.com/smoothad/smooth/internal/engine/audit"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// Job is what an evaluation computes.
type Job uint8

// The jobs, each named for its function in package smooth.
const (
	Value Job = iota
	Gradient
	MeanGradient
	Jacobian
	Hessian
)

// engine is the walk.Engine of one goroutine.
type engine struct {
	_ padding
	tape
	resumer
	sampler
	root walk.Walker
	// model runs the user's function on x and leaves its results in outputs.
	model   func(*engine)
	vector  bool
	outputs []cell

	job Job
	x   []float64
	// The totals: a value for each result, then a row of first derivatives for
	// each, then the Hessian.
	values, derivatives, hessian []float64
	// beyond supplies the mean of a subtree that workers walk.
	beyond             func() float64
	tangent, cotangent []float64
	// blame is why a careful walk's derivatives may not be finite.
	blame audit.Blame
	_     padding
}

// walk computes the totals over one part of the tree.
func (e *engine) walk(ctx context.Context, part *walk.Part) error {
	e.resuming = e.resume != nil && !e.weighing && !e.root.DropInvalid && e.audit == nil && e.root.Own.Patience == 0
	err := e.root.Walk(ctx, e, part)
	if e.resuming && err != nil && ctx.Err() == nil && !walk.Faultless(err) {
		// The generic model knows its lines.
		e.resuming = false
		e.unwind()
		err = e.root.Walk(ctx, e, part)
	}
	e.finish(err)
	return err
}

// unwind ends the levels that generated code left by a panic.
func (e *engine) unwind() {
	for e.depth > 0 {
		e.exit()
	}
}

func (e *engine) prepare(job Job, x []float64) {
	e.expire()
	e.job, e.x, e.inputs, e.walker = job, x, len(x), &e.root
	e.second, e.frozen, e.valueOnly = job == Hessian, job == MeanGradient, job == Value
	e.weighing, e.watched, e.overflow = e.vector || job == Hessian, job == Hessian || e.format != format64, false
	e.scenario.Sample, e.scenario.Sampling, e.seeped = 0, false, false
}

// finish makes the run's numbers stale, and lets go of a runaway tape.
func (e *engine) finish(err error) {
	e.unwind()
	e.expire()
	if err != nil && !walk.Replans(err) {
		e.entries, e.curves = nil, nil
	}
}

// run calls the model once, on whatever prefix the tape holds.
func (e *engine) run() {
	e.model(e)
	worst := 0.0
	for k, y := range e.outputs {
		if !e.accepts(y) {
			y = y.bare()
			e.claim(y)
			e.outputs[k] = y
		}
		if e.watched {
			e.vetResult(y)
		}
		if y.v-y.v != 0 {
			worst = y.v
		}
	}
	e.root.Arrive(worst)
}

// start begins a run that finds only the inputs on the tape.
func (e *engine) start() {
	if e.reset(); e.audit != nil {
		e.audit.Reset(e.x)
		e.ties.forget(0, 0)
	}
	e.weight = cell{v: 1}
	e.rewind()
}

func (e *engine) Probe() {
	e.unwind()
	e.start()
	e.quick = 0
	e.run()
}

func (e *engine) Sum() {
	if e.block != nil {
		e.sumBlock()
		return
	}
	if e.weighing {
		e.sumWeighed()
		return
	}
	if e.resuming {
		e.sumResumed()
		return
	}
	e.reset()
	for {
		e.rewind()
		e.recall, e.asked = e.answers[:max(min(e.root.Known()-1, len(e.answers)), 0)], 0
		e.run()
		y := e.outputs[0]
		if e.root.Beyond() {
			y = cell{v: e.beyond()}
		}
		if value, s := e.backUp(y.v, y.at.index()); s == nil {
			e.collect(value)
			return
		}
	}
}

// collect sets the totals after the last backUp.
func (e *engine) collect(value float64) {
	e.values, e.derivatives, e.hessian = append(e.values[:0], value), e.derivatives[:0], e.hessian[:0]
	if !e.valueOnly {
		e.derivatives = slices.Grow(e.derivatives, e.inputs)[:e.inputs]
		for i := range e.derivatives {
			e.derivatives[i] = e.entries[1+i].adjoint
		}
	}
}

// sumWeighed differentiates weight × result path by path. That is slower than
// backing up, but serves several results and second derivatives.
func (e *engine) sumWeighed() {
	for first, more := true, true; more; first, more = false, e.root.Next() {
		e.Probe()
		if first {
			e.clearTotals(len(e.outputs))
		}
		if len(e.outputs) != len(e.values) {
			e.root.Fail(fault.Outputs(len(e.values), len(e.outputs)))
		}
		if e.root.Beyond() {
			e.beyond()
			continue
		}
		for k, y := range e.outputs {
			e.values[k] += e.weight.v * y.v
			if !e.valueOnly {
				e.addDerivatives(e.derivatives[k*e.inputs:][:e.inputs], product(e.weight, y))
			}
		}
	}
}

func (e *engine) clearTotals(outputs int) {
	n, rows, square := e.inputs, outputs, 0
	if e.valueOnly {
		rows = 0
	}
	if e.second {
		square = n * n
	}
	e.blame = audit.Blame{}
	e.values, e.derivatives, e.hessian = zeros(e.values, outputs), zeros(e.derivatives, rows*n), zeros(e.hessian, square)
}

func zeros(buffer []float64, n int) []float64 {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// addDerivatives adds the gradient of z to row, and its Hessian if wanted.
func (e *engine) addDerivatives(row []float64, z cell) {
	for k := range e.length() {
		e.entries[k].adjoint = 0
	}
	e.entries[z.at.index()].adjoint = 1
	if e.audit != nil {
		e.accuse(z.at.index())
		if e.sweepCarefully(row); e.second {
			e.audit.AddHessian(e.hessian)
		}
		return
	}
	e.sweep(e.inputs + 1)
	for i := range row {
		row[i] += e.entries[1+i].adjoint
	}
	if e.second {
		e.addHessian()
	}
}
