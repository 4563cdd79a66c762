package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/pathtree"
	"github.com/smoothad/smooth/internal/command/runner"
	"github.com/smoothad/smooth/optim"
)

// startError is a search of the program that failed where it started.
type startError struct {
	error
	driver.Failure
}

// program has the model's process search the original, with what an earlier search has left. The
// Result counts the evaluations of both, and has the earlier point if there is no other.
func (s *search) program(ctx context.Context, earlier optim.Result, boundaries bool) (optim.Result, error) {
	c, l := s.course, s.newLookout(s.course.console, nil)
	defer l.erase()
	job := driver.Search{Goal: s.rest(earlier), Running: l.job(), Seed: s.settings.Options.Seed, Workers: s.settings.Options.Workers}
	job.NoBoundaries = !boundaries
	best := earlier
	best.Stop, best.Reason = optim.Failed, ""
	reply, err := l.askWatching(ctx, driver.Request{Search: &job}, func(r driver.Reply) {
		if r.Search.X == nil {
			l.flips = r.Flips
			return
		}
		best = r.Search
		best.Stop = optim.Failed
		best.Evaluations += earlier.Evaluations
		c.reach(best)
	})
	c.notes(reply.Notes...)
	r := reply.Search
	switch {
	case err == nil && r.Stop == optim.Failed && reply.Failure != nil:
		return best, startError{s.failed(*reply.Failure), *reply.Failure}
	case r.X != nil:
		r.Evaluations += earlier.Evaluations
		s.noteFailures(r.Failures, reply.Failure)
		return r, err
	case ctx.Err() != nil:
		best.Stop = optim.Cancelled
		return best, nil
	case errors.Is(err, runner.ErrLost):
		return s.afterLoss(ctx, l.tracks, best, err)
	case err != nil:
		return best, err
	case best.X == nil:
		return best, fmt.Errorf("the search ended (%s) before %s had a value at %s: %s", r.Stop, s.Name, spell(job.Start, s.Inputs), cmp.Or(r.Reason, "allow it more"))
	}
	best.Stop, best.Reason = r.Stop, r.Reason
	return best, nil
}

// afterLoss goes on with one worker, and then without the translation, if those may be what ended the process, and otherwise names the point.
func (s *search) afterLoss(ctx context.Context, t tracks, best optim.Result, cause error) (optim.Result, error) {
	if workers := &s.settings.Options.Workers; *workers > 1 {
		s.course.notes(fmt.Sprintf("%v; since %s may not be safe beside itself, the search goes on with one worker", cause, s.Name))
		*workers = 1
		return s.program(ctx, best, t.flips)
	}
	// A lone worker runs either the original or the translation.
	if t.mayBeAFlip() && len(t.running()) == 0 {
		why := t.flipFault(cause)
		r, err := s.program(ctx, best, false)
		r.Fallback = why
		return r, err
	}
	if runs := t.suspects(); len(runs) == 1 {
		return best, s.failed(driver.Failure{X: runs[0].X, Cause: cause.Error()})
	}
	return best, cause
}

func (s *search) noteFailures(count int, first *driver.Failure) {
	if first == nil {
		return
	}
	runs := "1 run that failed,"
	if count > 1 {
		runs = fmt.Sprint(count, " runs that failed, the first")
	}
	s.course.notes(fmt.Sprintf("the search backed away from %s at %s: %s", runs, spell(first.X, s.Inputs), pathtree.Printable(first.Cause)))
}
