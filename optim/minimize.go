// Package optim minimises piecewise models, and whole programs.
//
// [MinimizeProgram] takes any Go, such as a simulation with its random numbers, and needs no tuning:
//
//	res, err := optim.MinimizeProgram(ctx, CostProgram(), start, optim.Settings{Min: lo, Max: hi})
//
// [Minimize] is for small models whose paths can be smoothed. It starts at a sharpness that suits the distances
// which the model meets, raises it as the search settles, and returns the best point by the crisp value:
//
//	res, err := optim.Minimize(ctx, Crescent, []float64{-1.5, 2}, optim.Settings{})
//
// It is a local search, though a low sharpness lets it see over small bumps. It reports
// [Converged] only after a check around the final point; see [Result] for other ends.
// [Problem] hands a model at one sharpness to any of gonum's methods.
package optim

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/smoothad/smooth"
)

// Minimize searches for the least crisp value of f from start. With an error, such
// as that of a cancelled context, the Result still holds the best point so far,
// if there is one.
func Minimize(ctx context.Context, f func([]smooth.Number[float64]) smooth.Number[float64], start []float64, s Settings) (Result, error) {
	e, err := smooth.New(f, s.Options)
	if err != nil {
		return Result{Stop: Failed}, err
	}
	return MinimizeEvaluator(ctx, e, start, s)
}

// MinimizeEvaluator is [Minimize] for the model of e, such as one that smooth gen
// wrote. It uses the options of e, not those in s.
func MinimizeEvaluator(ctx context.Context, e *smooth.Evaluator[float64], start []float64, s Settings) (Result, error) {
	if err := s.validate(e != nil, start); err != nil {
		return Result{Stop: Failed}, err
	}
	ctx, s.MaxEvaluations = cmp.Or(ctx, context.Background()), cmp.Or(s.MaxEvaluations, defaultBudget(len(start)))
	search := &search{ctx: ctx, model: e, Settings: s}
	if s.Time > 0 {
		var cancel context.CancelFunc
		search.ctx, cancel = context.WithTimeout(ctx, s.Time)
		defer cancel()
	}
	search.Options = e.Options()
	err := search.run(slices.Clone(start))
	r := search.Result
	r.Value, r.Method = s.signed(r.Value), Smoothing
	if h, ok := errors.AsType[halt](err); ok {
		r.Stop, r.Reason = h.stop, h.reason
		return r, nil
	}
	switch {
	case err == nil:
		r.Stop = Converged
	case ctx.Err() != nil:
		r.Stop = Cancelled
	case search.ctx.Err() != nil && r.X != nil:
		r.Stop, err = OutOfTime, nil
	default:
		r.Stop = Failed
	}
	return r, err
}
