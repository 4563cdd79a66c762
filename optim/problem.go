package optim

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/smoothad/smooth"
)

// Problem presents the smoothed model of e to gonum, at e's fixed sharpness. The
// value and the gradient at a point come from one evaluation, and the Hessian
// from one more if it is asked for. Concurrent evaluations take turns. The Problem
// may serve one run of optimize.Minimize after another.
//
// Where the model fails, the value is +Inf and the derivatives are NaN. An invalid
// path or too many paths are left at that, so that the method can back away. A point
// that lacks only a gradient has its value, except in a run that follows gradients.
//
// The Problem's Status ends the run with the model's error if a gradient method
// starts at such a point, if the first 100 points are all such, or if the method
// cannot back away, as the line search optimize.MoreThuente cannot. Any other error
// ends the run at once.
func Problem(ctx context.Context, e *smooth.Evaluator[float64]) optimize.Problem {
	a := &adapter{ctx: ctx, model: e}
	return optimize.Problem{Func: a.value, Grad: a.gradient, Hess: a.hessian, Status: a.status}
}

// patience is how many points may fail before one is valid. After 100 iterations
// without a gain, optimize.Minimize would report convergence at +Inf.
const patience = 100

// adapter is the state behind a Problem.
type adapter struct {
	mu    sync.Mutex
	ctx   context.Context
	model *smooth.Evaluator[float64]

	// at is the latest point. If failure is set, last has no gradient, and its value
	// may be +Inf.
	at      []float64
	last    smooth.Result
	failure error

	run adapterRun
}

// adapterRun is what an adapter knows of the current run of optimize.Minimize.
type adapterRun struct {
	// unreported counts the evaluations that no call of Status has followed yet.
	// gonum calls it once after each, and once more before a run.
	unreported int
	started    bool
	// valid and sloped tell whether the method has had a value, and a gradient.
	valid, sloped bool
	failures      int
	end           error
}

// moveTo evaluates the model at x, unless that is the latest point.
func (a *adapter) moveTo(x []float64) {
	switch {
	case a.at != nil && slices.Equal(x, a.at) && (a.failure == nil || local(a.failure)):
		return
	case !finite(x...) && local(a.failure): // the method has computed with our +Inf or NaN
		a.end(fmt.Errorf("the method could not back away from %.6g: %w", a.at, a.failure))
		a.at, a.last = nil, smooth.Result{Value: math.Inf(1)}
		return
	}
	a.at = slices.Clone(x)
	if a.last, a.failure = a.model.Gradient(a.ctx, nil, x); a.failure == nil {
		return
	}
	err := a.failure
	if slopeless(err) {
		a.last, err = a.model.Value(a.ctx, x)
	}
	if err != nil {
		if a.last.Value, a.failure = math.Inf(1), err; !local(err) {
			a.end(err)
		}
	}
}

// end keeps the first error of a run.
func (a *adapter) end(err error) {
	if a.run.end == nil {
		a.run.end = err
	}
}

func (a *adapter) value(x []float64) float64 {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.run.unreported++
	a.moveTo(x)
	switch {
	case a.failure != nil && a.run.started && a.run.sloped:
		return math.Inf(1) // a line search would accept the point, and then be lost
	case finite(a.last.Value):
		a.run.valid = true
	case !a.run.valid:
		if a.run.failures++; a.run.failures == patience {
			a.end(fmt.Errorf("the model fails at each of the first %d points: %w", patience, a.failure))
		}
	}
	return a.last.Value
}

func (a *adapter) gradient(dst, x []float64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.run.unreported = max(a.run.unreported, 1)
	if a.moveTo(x); a.failure == nil {
		a.run.sloped = true
		copy(dst, a.last.Gradient)
		return
	}
	if a.run.started && !a.run.sloped {
		a.end(fmt.Errorf("at the start: %w", a.failure))
	}
	copy(dst, slices.Repeat([]float64{math.NaN()}, len(dst)))
}

func (a *adapter) hessian(dst *mat.SymDense, x []float64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.run.unreported = max(a.run.unreported, 1)
	known := slices.Equal(x, a.at)
	if !known || a.failure == nil && a.last.Hessian == nil {
		r, err := a.model.Hessian(a.ctx, x)
		if err == nil {
			a.at, a.last, a.failure, known = slices.Clone(x), r, nil, true
		} else if !local(err) {
			a.end(err)
		}
	}
	if known && a.last.Hessian != nil {
		dst.CopySym(a.last.Hessian)
	} else { // optimize.Newton then steps down the gradient
		dst.CopySym(mat.NewSymDense(len(x), slices.Repeat([]float64{math.NaN()}, len(x)*len(x))))
	}
}

func (a *adapter) status() (optimize.Status, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.run.unreported--; a.run.unreported < 0 {
		a.run = adapterRun{started: true}
	}
	if a.run.end != nil {
		return optimize.Failure, a.run.end
	}
	return optimize.NotTerminated, nil
}
