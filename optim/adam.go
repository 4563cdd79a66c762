package optim

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/optimize"
)

// Adam is the method of Kingma and Ba, with β 0.9 and 0.999 and ε 1e-7. It needs
// no line search, so it suits noisy gradients. Call Step in a loop, or pass it to
// optimize.Minimize with a limit on the iterations. The zero Adam is a fresh one.
//
// Under optimize.Minimize, a step to a point whose value or gradient is not finite
// is halved until they are, so every iterate is a valid point.
type Adam struct {
	// Rate is about the most that a coordinate moves in one step. 0 means 0.01.
	Rate float64

	// root is the root of the mean square, which is finite where the square is not.
	mean, root []float64
	steps      float64
	failure    error
}

// Step moves x against the gradient. A gradient that is not finite changes neither
// x nor what a has learnt.
func (a *Adam) Step(x, gradient []float64) {
	const beta1, beta2, epsilon = 0.9, 0.999, 1e-7
	if !finite(gradient...) {
		return
	}
	if a.steps == 0 {
		a.mean, a.root = make([]float64, len(x)), make([]float64, len(x))
	}
	a.steps++
	rate := cmp.Or(a.Rate, 0.01) * math.Sqrt(1-math.Pow(beta2, a.steps)) / (1 - math.Pow(beta1, a.steps))
	for i, g := range gradient {
		a.mean[i] = beta1*a.mean[i] + (1-beta1)*g
		a.root[i] = math.Hypot(math.Sqrt(beta2)*a.root[i], math.Sqrt(1-beta2)*g)
		x[i] -= rate * (a.mean[i] / (a.root[i] + epsilon))
	}
}

// Uses implements optimize.Method.
func (*Adam) Uses(has optimize.Available) (optimize.Available, error) {
	if !has.Grad {
		return optimize.Available{}, optimize.ErrMissingGrad
	}
	return optimize.Available{Grad: true}, nil
}

// Init implements optimize.Method.
func (a *Adam) Init(_, _ int) int {
	a.steps, a.failure = 0, nil
	return 1
}

// Status tells optimize.Minimize why Adam ended a run, which it does only when the
// start is invalid, or no part of a step is valid.
func (a *Adam) Status() (optimize.Status, error) {
	if a.failure != nil {
		return optimize.Failure, a.failure
	}
	return optimize.NotTerminated, nil
}

// Run implements optimize.Method.
func (a *Adam) Run(operation chan<- optimize.Task, result <-chan optimize.Task, tasks []optimize.Task) {
	defer close(operation)
	task := tasks[0]
	ask := func(op optimize.Operation) bool {
		task.Op = op
		operation <- task
		task = <-result
		return task.Op != optimize.PostIteration
	}
	if a.failure = a.iterate(task.Location, task.Op, ask); a.failure != nil {
		ask(optimize.MethodDone)
	}
	for range result { // the contract is to drain it
	}
}

// iterate steps from loc, of which the given parts are known, until ask reports that
// the run is over.
func (a *Adam) iterate(loc *optimize.Location, known optimize.Operation, ask func(optimize.Operation) bool) error {
	const evaluate = optimize.FuncEvaluation | optimize.GradEvaluation
	if missing := evaluate &^ known; missing != 0 && !ask(missing) {
		return nil
	}
	if err := unusable(loc); err != nil {
		return err
	}
	from := make([]float64, len(loc.X))
	for ask(optimize.MajorIteration) {
		copy(from, loc.X)
		a.Step(loc.X, loc.Gradient)
		for halvings := 0; ; halvings++ {
			if !ask(evaluate) {
				return nil
			}
			if unusable(loc) == nil {
				break
			}
			for i := range from {
				loc.X[i] = from[i] + (loc.X[i]-from[i])/2
			}
			if halvings == 30 {
				return fmt.Errorf("%w: Adam's step leads to points where the value or the gradient is not finite", optimize.ErrNoProgress)
			}
			clear(a.mean) // momentum would carry the next step the same way
		}
	}
	return nil
}

// unusable returns the error by which gonum's own methods would refuse loc as a start.
// A value of -Inf passes, since optimize.Minimize has a status for it.
func unusable(loc *optimize.Location) error {
	if !(loc.F < math.Inf(1)) {
		return optimize.ErrFunc(loc.F)
	}
	for i, g := range loc.Gradient {
		if !finite(g) && finite(loc.F) {
			return optimize.ErrGrad{Grad: g, Index: i}
		}
	}
	return nil
}
