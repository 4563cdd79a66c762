// Package optim minimises piecewise models.
//
// [Minimize] starts at a sharpness that suits the distances which the model meets,
// raises it as the search settles, and returns the best point by the crisp value:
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
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// Settings set up a search. The zero Settings work.
type Settings struct {
	// Options are those that [Minimize] smooths with. A Sharpness is the first one;
	// 0 has it chosen. Samples has the search use Adam throughout. MaxPaths is the
	// size of tree that it backs away from, and 0 means 4096 here.
	Options smooth.Options
	// Min and Max bound the inputs. Either may be nil, and a bound may be infinite.
	// The start is moved into the box.
	Min, Max []float64
	// MaxEvaluations is the budget, which counts smoothed and crisp evaluations.
	// 0 means 5000, plus 10 for each input.
	MaxEvaluations int
	// Progress is called with each Step as it is made.
	Progress func(Step)
}

// Step is a point that the search moved to.
type Step struct {
	X []float64
	// Value is the crisp value there, and Best the least so far.
	Value, Best float64
	Sharpness   float64
	Evaluations int
}

// Stop is why a search ended.
type Stop string

// The reasons.
const (
	Converged Stop = "converged" // a check around the point finds none that is lower
	Budget    Stop = "budget"    // MaxEvaluations are spent
	Unbounded Stop = "unbounded" // the value falls until it or an input is about to overflow
	Blocked   Stop = "blocked"   // the value falls up to points where the model fails
	Flat      Stop = "flat"      // the search never moved, and saw no slope to follow
	Stalled   Stop = "stalled"   // no lower point was found, but the slopes do not show a minimum
	Cancelled Stop = "cancelled" // the context ended
	Failed    Stop = "failed"    // the model or the settings are at fault
)

// Result is the outcome of a search.
type Result struct {
	// X is the best point found, and Value its crisp value.
	X           []float64
	Value       float64
	Evaluations int
	History     []Step
	Stop        Stop
	// Reason says in a sentence what ended a search that is Unbounded, Blocked, Flat or
	// Stalled, with the model's error if one played a part. For one that Converged,
	// it names an input that had no effect, if there is one.
	Reason string
}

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
	if err := validate(e, start, &s); err != nil {
		return Result{Stop: Failed}, err
	}
	search := &search{ctx: cmp.Or(ctx, context.Background()), model: e, Settings: s}
	search.Options = e.Options()
	err := search.run(slices.Clone(start))
	r := search.Result
	if h, ok := errors.AsType[halt](err); ok {
		r.Stop, r.Reason = h.stop, h.reason
		return r, nil
	}
	switch {
	case err == nil:
		r.Stop = Converged
	case search.ctx.Err() != nil:
		r.Stop = Cancelled
	default:
		r.Stop = Failed
	}
	return r, err
}

// validate also fills in the defaults.
func validate(e *smooth.Evaluator[float64], start []float64, s *Settings) error {
	n := len(start)
	if e == nil || n == 0 {
		return fmt.Errorf("%w: a search needs a model and a start with at least one input", smooth.ErrInput)
	}
	if s.Min == nil {
		s.Min = slices.Repeat([]float64{math.Inf(-1)}, n)
	}
	if s.Max == nil {
		s.Max = slices.Repeat([]float64{math.Inf(1)}, n)
	}
	if len(s.Min) != n || len(s.Max) != n {
		return fmt.Errorf("%w: Min has %d bounds and Max %d, but the start has %d inputs", smooth.ErrOption, len(s.Min), len(s.Max), n)
	}
	for i, v := range start {
		if !(s.Min[i] <= s.Max[i]) || math.IsInf(s.Min[i], 1) || math.IsInf(s.Max[i], -1) {
			return fmt.Errorf("%w: Min[%d] is %v and Max[%[2]d] is %[4]v, which leaves no room", smooth.ErrOption, i, s.Min[i], s.Max[i])
		}
		if v-v != 0 {
			return fmt.Errorf("%w: the start's x[%d] is %v", smooth.ErrInput, i, v)
		}
	}
	err := walk.CheckCount("MaxEvaluations", s.MaxEvaluations)
	s.MaxEvaluations = cmp.Or(s.MaxEvaluations, 5000+10*n)
	return err
}
