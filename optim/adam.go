package optim

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/optimize"
)

// Adam is the method of Kingma and Ba, with β 0.9 and 0.999 and ε 1e-7. It needs
// no line search, so it suits noisy gradients. Call Step in a loop, or pass it to
// optimize.Minimize with a limit on the iterations. The zero Adam is a fresh one.
type Adam struct {
	// Rate is about the most that a coordinate moves in one step. 0 means 0.01.
	Rate float64

	mean, square []float64
	steps        float64
}

// Step moves x against the gradient.
func (a *Adam) Step(x, gradient []float64) {
	const beta1, beta2, epsilon = 0.9, 0.999, 1e-7
	if a.steps == 0 {
		a.mean, a.square = make([]float64, len(x)), make([]float64, len(x))
	}
	a.steps++
	rate := cmp.Or(a.Rate, 0.01) * math.Sqrt(1-math.Pow(beta2, a.steps)) / (1 - math.Pow(beta1, a.steps))
	for i, g := range gradient {
		a.mean[i] += (1 - beta1) * (g - a.mean[i])
		a.square[i] += (1 - beta2) * (g*g - a.square[i])
		x[i] -= rate * a.mean[i] / (math.Sqrt(a.square[i]) + epsilon)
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
	a.steps = 0
	return 1
}

// Run implements optimize.Method.
func (a *Adam) Run(operation chan<- optimize.Task, result <-chan optimize.Task, tasks []optimize.Task) {
	defer close(operation)
	const evaluate = optimize.FuncEvaluation | optimize.GradEvaluation
	task := tasks[0]
	for task.Op = evaluate; task.Op != optimize.PostIteration; {
		operation <- task
		switch task = <-result; task.Op {
		case evaluate:
			task.Op = optimize.MajorIteration
		case optimize.MajorIteration:
			a.Step(task.X, task.Gradient)
			task.Op = evaluate
		}
	}
	for range result { // the contract is to drain it
	}
}
