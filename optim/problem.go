package optim

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/smoothad/smooth"
)

// Problem presents the smoothed model of e to gonum, at e's fixed sharpness. The
// value and the gradient at a point come from one evaluation, and the Hessian
// from one more if it is asked for. Use it from one goroutine.
//
// Where the model fails, the value is +Inf and the derivatives are NaN. An invalid
// path or too many paths are left at that, so that a line search can back away.
// Any other error ends the optimisation, through the Problem's Status.
func Problem(ctx context.Context, e *smooth.Evaluator[float64]) optimize.Problem {
	var (
		at      []float64
		last    smooth.Result
		failure error
	)
	evaluate := func(x []float64, second bool) bool {
		if at == nil || !slices.Equal(x, at) || second && last.Hessian == nil && failure == nil {
			if at = slices.Clone(x); second {
				last, failure = e.Hessian(ctx, x)
			} else {
				last, failure = e.Gradient(ctx, nil, x)
			}
		}
		return failure == nil
	}
	return optimize.Problem{
		Func: func(x []float64) float64 {
			if !evaluate(x, false) {
				return math.Inf(1)
			}
			return last.Value
		},
		Grad: func(dst, x []float64) {
			if evaluate(x, false) {
				copy(dst, last.Gradient)
			} else {
				copy(dst, slices.Repeat([]float64{math.NaN()}, len(dst)))
			}
		},
		Hess: func(dst *mat.SymDense, x []float64) {
			if evaluate(x, true) {
				dst.CopySym(last.Hessian)
			} else {
				dst.CopySym(mat.NewSymDense(len(x), slices.Repeat([]float64{math.NaN()}, len(x)*len(x))))
			}
		},
		Status: func() (optimize.Status, error) {
			if failure != nil && !local(failure) {
				return optimize.Failure, failure
			}
			return optimize.NotTerminated, nil
		},
	}
}

// local reports whether another point or sharpness may avoid the error.
func local(err error) bool {
	return slices.ContainsFunc([]error{smooth.ErrInvalidPath, smooth.ErrNotFinite, smooth.ErrTooManyPaths, smooth.ErrTooManyComparisons, smooth.ErrTapeFull},
		func(target error) bool { return errors.Is(err, target) })
}
