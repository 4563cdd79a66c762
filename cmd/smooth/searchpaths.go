package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/optim"
)

// overtime is how long after its time a search may go without ending, before its process is stopped.
const overtime = time.Second / 2

var errOvertime = errors.New("a run had not returned when the time was over")

// within returns a context that ends with errOvertime, unless the limit is 0.
func within(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadlineCause(ctx, time.Now().Add(limit).Add(overtime), errOvertime)
}

// descend has the model's process search the smoothed paths. The best point so far comes with an error too.
func (s *subject) descend(ctx context.Context, c *course, settings driver.Settings, job driver.Minimize) (optim.Result, error) {
	defer c.status("")
	limited, cancel := within(ctx, job.Time)
	defer cancel()
	best := optim.Result{Method: optim.Smoothing, Stop: optim.Failed}
	reply, err := s.ask(limited, driver.Request{Settings: settings, Minimize: &job}, func(r driver.Reply) {
		best.X, best.Value, best.Evaluations = r.Search.X, r.Search.Value, r.Search.Evaluations
		c.reach(r.Search)
	})
	// A process that has ended, or was deaf and so killed, leaves only its reports of progress.
	if reply.Search.X != nil {
		best = reply.Search
	}
	switch {
	case limited.Err() == nil, err == nil && best.Stop != optim.Cancelled:
	case ctx.Err() != nil && best.X != nil:
		best.Stop, err = optim.Cancelled, nil
	case best.X != nil:
		best.Stop, best.Reason, err = optim.OutOfTime, errOvertime.Error(), nil
	default:
		err = context.Cause(limited)
	}
	return best, err
}

// pathsAlone is the search for which the flags of the path smoothing ask.
func (s *search) pathsAlone(ctx context.Context) (optim.Result, error) {
	c := s.course.console
	r, err := s.descend(ctx, s.course, s.settings, driver.Minimize{Goal: s.goal})
	if err != nil {
		return optim.Result{}, s.blame(ctx, c, s.settings, s.goal.Start, err)
	}
	if err := s.verifyBest(ctx, r); err != nil {
		return optim.Result{}, err
	}
	const remedy = "; without --sharpness, --samples and the other flags of the path smoothing, it seeks the best mean over all scenarios"
	if s.Random && s.settings.Options.Samples > 0 {
		c.notes("the search followed gradients that average over scenarios, but judged its points by one, chosen by --seed" + remedy)
	} else if s.Random {
		c.notes(s.Name + " draws random numbers, so this search is for one scenario, chosen by --seed" + remedy)
	}
	return r, nil
}

// verifyBest holds the translation to the original at both ends of a search. The best point is printed
// after an interrupt too, so that does not stop the check.
func (s *search) verifyBest(ctx context.Context, r optim.Result) error {
	return s.verify(context.WithoutCancel(ctx), s.course.console, s.Ask, s.settings, r.X, s.goal.Start)
}

// tryPaths searches the smoothed paths, in a third of the time, if they suit the model. The Result has a
// point only if that can be trusted, and the error is what cut the search short or spoilt it.
func (s *search) tryPaths(ctx context.Context) (optim.Result, error) {
	goal := s.goal
	if goal.Time > 0 {
		goal.Time = max(goal.Time/3, 1)
	}
	if !s.Paths || !s.suitsPaths(ctx, goal) {
		return optim.Result{}, nil
	}
	if goal.Time > 0 {
		if goal.Time -= time.Since(s.course.start); goal.Time <= 0 {
			return optim.Result{}, nil
		}
	}
	for _, note := range s.PathNotes {
		fmt.Fprintln(s.course.log, note)
	}
	r, err := s.descend(ctx, s.course, s.settings, driver.Minimize{Goal: goal})
	if r.X == nil {
		return r, err
	}
	if err := s.verifyBest(ctx, r); err != nil {
		s.course.forget()
		return optim.Result{Evaluations: r.Evaluations}, err
	}
	return r, err
}

// suitsPaths reports whether the model repeats itself at the start, with few enough comparisons.
func (s *search) suitsPaths(ctx context.Context, goal driver.Goal) bool {
	limited, cancel := within(ctx, goal.Time)
	defer cancel()
	reply, err := s.Ask(limited, driver.Request{Probe: &driver.Probe{X: goal.Start, Comparisons: 100 + 20*len(goal.Start)}}, nil)
	return err == nil && !reply.Unsuited
}
