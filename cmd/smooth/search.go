package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/runner"
	"github.com/smoothad/smooth/internal/engine/seek"
	"github.com/smoothad/smooth/optim"
)

// search is the state of the verb minimize. It has two searches to choose from: that of the smoothed
// paths, which is exact on small deterministic models, and that of the program, which takes any.
//
// Its methods return a Result with a point whenever there is one to print, with an error too.
type search struct {
	*subject
	settings driver.Settings
	goal     driver.Goal
	course   *course
}

// choose searches the smoothed paths if they suit the model, and the program unless that settles the matter.
func (s *search) choose(ctx context.Context) (optim.Result, error) {
	first, fault := s.tryPaths(ctx)
	switch {
	case ctx.Err() != nil:
		first.Stop, first.Reason = optim.Cancelled, ""
		return first, ctx.Err()
	case first.X != nil && s.spent(first.Evaluations) && !settled(first.Stop):
		first.Stop, first.Reason = optim.Budget, ""
		return first, nil
	case first.X != nil && settled(first.Stop) && (s.spent(first.Evaluations) || !s.roams()):
		return first, nil
	}
	// Boundaries flip comparisons too.
	second, err := s.program(ctx, first, !errors.Is(fault, runner.ErrLost))
	if start, ok := errors.AsType[startError](err); ok && second.X == nil {
		return second, s.badStart(ctx, fault, start.Failure)
	}
	if fault != nil && second.X != nil {
		s.course.notes("the search of smoothed paths was given up: " + s.byName(faultOf(fault)))
	}
	r := s.better(first, second)
	s.noteMethod(r, first.X != nil)
	return r, err
}

// settled reports whether a search has come to an end of its own, from which there is no way on nearby.
func settled(stop optim.Stop) bool {
	return slices.Contains([]optim.Stop{optim.Converged, optim.Unbounded, optim.Blocked, optim.Stalled}, stop)
}

// spent reports whether so many evaluations use up the budget that the user gave.
func (s *search) spent(evaluations int) bool {
	return s.goal.Budget > 0 && evaluations >= s.goal.Budget
}

// roams reports whether the user gave time and a box, in which to look for other minima.
func (s *search) roams() bool {
	g := s.goal
	return g.Time > 0 && g.Min != nil && g.Max != nil && !slices.ContainsFunc(slices.Concat(g.Min, g.Max), func(v float64) bool { return math.IsInf(v, 0) })
}

// rest returns the goal of a search that goes on from an earlier one.
func (s *search) rest(earlier optim.Result) driver.Goal {
	g := s.goal
	if g.Time = driver.Left(g.Time, s.course.start); g.Budget > 0 {
		g.Budget = max(g.Budget-earlier.Evaluations, 1)
	}
	if earlier.X != nil {
		g.Start = earlier.X
	}
	return g
}

// better returns the outcome of both searches, given that of the paths, and that of the program which followed.
func (s *search) better(first, second optim.Result) optim.Result {
	if first.X == nil || random(second) {
		return second
	}
	gain := first.Value - second.Value
	if s.goal.Maximize {
		gain = -gain
	}
	// Near 0, rounding goes by the size of the terms, for which the fall from the start stands.
	if fall := math.Abs(s.course.first() - first.Value); gain > 1e-12*max(math.Abs(first.Value), min(fall, 1)) {
		return second
	}
	second.X, second.Value, second.Method = first.X, first.Value, first.Method
	cutShort := second.Stop == optim.Cancelled || second.Stop == optim.Failed || driver.Hung(second)
	if !cutShort && (settled(first.Stop) || first.Stop == optim.Flat && second.Stop != optim.Flat) {
		second.Stop, second.Reason = first.Stop, first.Reason
	}
	return second
}

// random reports whether a result is a mean over scenarios.
func random(r optim.Result) bool { return r.Scenarios > 0 || r.StdErr > 0 }

// badStart words a start at which the original fails. The paths tell where a NaN began, if they failed there too.
func (s *search) badStart(ctx context.Context, ofPaths error, f driver.Failure) error {
	if _, unfaithful := errors.AsType[*unfaithfulError](ofPaths); errors.Is(ofPaths, errTooFew) || ofPaths != nil && !unfaithful && strings.Contains(ofPaths.Error(), ownPath) {
		return ofPaths
	}
	f.Cause += s.origin(ctx, s.course.console, f)
	return s.failed(f)
}

// faultOf returns what went wrong with the smoothed paths, without the advice for when there is no other search.
func faultOf(err error) string {
	if unfaithful, ok := errors.AsType[*unfaithfulError](err); ok {
		return unfaithful.fault
	}
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

// noteMethod says why a point was found without the gradients of a translation. rival says that the paths were searched first.
func (s *search) noteMethod(r optim.Result, rival bool) {
	var found string
	switch r.Method {
	case optim.CMAES, optim.NelderMead:
		found = fmt.Sprintf("gonum's %s, which needs no gradient, found this point; ", r.Method)
	case optim.Differences:
		found = "descent on differences found this point; "
	}
	switch {
	case r.Fallback != "" && r.Method != optim.Smoothing:
		s.course.notes(found + "boundaries were not used: " + r.Fallback)
	case found == "":
	case !rival && r.Method != optim.Differences && len(s.x) <= seek.FewInputs:
		s.course.notes(found + "it suits a model with few inputs")
	default:
		s.course.notes(found + "no other method that the search tried did better")
	}
}
