package optim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/seek"
)

const defaultTime = 2 * time.Second

// MinimizeProgram searches for the least value of a program, or its least mean over unseen scenarios if it draws
// random numbers. Any Go will do, as estimate.Program{Func: f}; the Program that smooth gen writes for a
// function marked //smooth:estimate is faster with many inputs. The search picks its own method, scale and
// rate, and backs away from runs that panic or are not finite. Settings.Options play no part.
//
// Given Time or MaxEvaluations, it uses them to look for better minima. Given neither, it searches for two
// seconds. But then a program that is not random is first descended to rounding, as by [Minimize], and
// the search ends if two starts lead to the same value.
//
// With an error, such as that of a cancelled context, the Result still holds the best point so far, if there
// is one. A start at which the program fails gives an *estimate.RunError. Runs that are still in progress half a
// second after the end are left running.
func MinimizeProgram(ctx context.Context, p estimate.Program, start []float64, s Settings) (Result, error) {
	if err := s.validate(p.Func != nil, start); err != nil {
		return Result{Stop: Failed}, err
	}
	if ctx = cmp.Or(ctx, context.Background()); ctx.Err() != nil {
		return Result{Stop: Cancelled}, ctx.Err()
	}
	problem := seek.Problem{
		Func: p.Func, Translation: boundary.Translation(p.Translation), Sign: s.signed(1),
		Start: slices.Clone(start), Min: slices.Clone(s.Min), Max: slices.Clone(s.Max),
		Time: s.Time, Runs: s.MaxEvaluations, Thorough: s.Time > 0 || s.MaxEvaluations > 0, Seed: s.Seed, Workers: s.Workers,
		DescentRuns: defaultBudget(len(start)),
	}
	for i, v := range start {
		problem.Start[i] = min(max(v, s.Min[i]), s.Max[i])
	}
	if problem.Descend = descender(problem.Min, problem.Max); !problem.Thorough {
		problem.Time = defaultTime
	}
	var r Result
	found, err := seek.Run(ctx, problem, func(p seek.Point) {
		value := s.signed(p.Value)
		step := Step{X: slices.Clone(p.X), Value: value, Best: value, Evaluations: p.Runs, StdErr: p.StdErr, Method: Method(p.Method)}
		if r.History = append(r.History, step); s.Progress != nil {
			s.Progress(step)
		}
	})
	r.X, r.Value, r.StdErr, r.Scenarios = slices.Clone(found.X), s.signed(found.Value), found.StdErr, found.Scenarios
	r.Method, r.Evaluations, r.Failures, r.Fallback = Method(found.Method), found.Runs, found.Failures, fallback(problem.Translation, found.Refusal)
	if found.Failure != nil {
		r.Failure = runError(found.Failure)
	}
	if r.Stop, r.Reason = ending(found, &s); errors.Is(err, seek.ErrStuck) {
		r.Reason, err = err.Error(), nil
	}
	switch {
	case ctx.Err() != nil:
		r.Stop, err = Cancelled, ctx.Err()
	case err != nil:
		r.Stop = Failed
	case r.X == nil:
		return Result{Stop: Failed, Evaluations: 1}, r.Failure
	}
	return r, err
}

func runError(f *seek.Failure) error {
	return &estimate.RunError{X: f.X, Err: f.Err, File: f.File, Line: f.Line}
}

// fallback says why a translation went unused, if there is a reason.
func fallback(t boundary.Translation, refusal error) string {
	if _, why := t.Exists(); why != "" {
		return "the model cannot be translated, because " + why
	} else if refusal != nil {
		return refusal.Error()
	}
	return ""
}

// ending words how a search ended.
func ending(found seek.Outcome, s *Settings) (Stop, string) {
	switch {
	case found.Invalid > 0:
		return Blocked, fmt.Sprintf("the model fails at the best point in %d of %d scenarios, which its value leaves out", found.Invalid, found.Invalid+found.Scenarios)
	case found.Ending == seek.Unbounded:
		return Unbounded, s.trend() + " as the inputs grow, with no end in sight"
	case found.Ending == seek.Flat:
		return Flat, "the search never moved, since the value is the same wherever it looked; try another start, or bounds that show where to look"
	case found.Ending == seek.Blocked:
		return Blocked, found.Reason
	case found.Ending == seek.Converged:
		return Converged, found.Reason
	case found.Ending == seek.Spent:
		return Budget, ""
	}
	return OutOfTime, ""
}
