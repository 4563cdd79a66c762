package main

import (
	"context"
	"slices"

	"example.com/user/naive"
	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

type (
	dual   = forward.Dual[num.F64]
	traced = trace.Smooth[dual]
)

// call is one way to smooth a program at its point.
type call struct {
	name  string
	parts int // how many numbers it gives, of the value, the gradient and the Hessian
	run   func(smooth.Options) (smooth.Result, error)
}

const (
	withGradient = 1 + naive.Inputs
	withHessian  = withGradient + naive.Inputs*naive.Inputs
)

func (p program) byFunctions(f func([]number) number) []call {
	return []call{
		{"gradient", withGradient, func(o smooth.Options) (smooth.Result, error) { return smooth.Gradient(f, slices.Clone(p.x), o) }},
		{"value", 1, func(o smooth.Options) (smooth.Result, error) { return smooth.Value(f, slices.Clone(p.x), o) }},
		{"Hessian", withHessian, func(o smooth.Options) (smooth.Result, error) { return smooth.Hessian(f, slices.Clone(p.x), o) }},
	}
}

// byEvaluator keeps an Evaluator for each set of options, so that a call shows what the one before left behind.
func (p program) byEvaluator() []call {
	type evaluator = *smooth.Evaluator[float64]
	made, ctx := map[smooth.Options]evaluator{}, context.Background()
	on := func(use func(evaluator, []float64) (smooth.Result, error)) func(smooth.Options) (smooth.Result, error) {
		return func(o smooth.Options) (r smooth.Result, err error) {
			if made[o] == nil {
				if made[o], err = p.evaluator(o); err != nil {
					return r, err
				}
			}
			return use(made[o], slices.Clone(p.x))
		}
	}
	return []call{
		{"gradient", withGradient, on(func(e evaluator, x []float64) (smooth.Result, error) { return e.Gradient(ctx, nil, x) })},
		{"value", 1, on(func(e evaluator, x []float64) (smooth.Result, error) { return e.Value(ctx, x) })},
		{"Hessian", withHessian, on(func(e evaluator, x []float64) (smooth.Result, error) { return e.Hessian(ctx, x) })},
	}
}

// byTrace nests forward mode around the walk.
func (p program) byTrace() []call {
	return []call{{"gradient", withGradient, func(o smooth.Options) (r smooth.Result, failure error) {
		var at []num.F64
		for _, v := range p.x {
			at = append(at, num.F64(v))
		}
		value, gradient := forward.Gradient(func(x []dual) dual {
			y, stats, err := trace.Run(p.traced, x, trace.Config{Sharpness: o.Sharpness, Epsilon: o.Epsilon, MaxPaths: o.MaxPaths})
			if err != nil {
				failure = err
			}
			r.Paths = stats.Paths
			return y
		}, at)
		r.Value = float64(value)
		for _, d := range gradient {
			r.Gradient = append(r.Gradient, float64(d))
		}
		return r, failure
	}}}
}
