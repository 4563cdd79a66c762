package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/pathtree"
	"github.com/smoothad/smooth/internal/command/runner"
)

// estimate has the model's process make an estimate. After an interrupt it returns
// the estimate so far, if there is one.
func (s *subject) estimate(ctx context.Context, c *console, settings estimate.Settings) (estimate.Result, error) {
	inner, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	w := &watch{lookout: s.newLookout(c, cancel), Settings: settings, start: time.Now()}
	defer w.erase()
	job := driver.Estimate{X: s.x, Settings: settings, Running: w.job()}
	reply, err := s.Ask(inner, driver.Request{Estimate: &job}, w.progress)
	c.status("")
	c.notes(reply.Notes...)
	r := reply.Estimate
	switch {
	case ctx.Err() != nil && r.Gradient == nil:
		return r, ctx.Err()
	case ctx.Err() != nil:
		return r, nil
	case inner.Err() != nil:
		return r, context.Cause(inner)
	case errors.Is(err, runner.ErrLost) && w.mayBeAFlip():
		return w.withoutBoundaries(ctx, err)
	case errors.Is(err, runner.ErrLost):
		return r, w.lost(ctx, err)
	case err != nil:
		return r, s.misset(err)
	case reply.Failure != nil:
		reply.Failure.Cause += s.origin(ctx, c, *reply.Failure)
		return r, s.failed(*reply.Failure)
	}
	if r.Workers < settings.Workers {
		c.notes(s.Name + " does not repeat itself beside other runs, so one worker did them all; to use more cores, run it with several seeds, and smooth pool")
	}
	if took := time.Since(w.start); settings.Time > 0 && took > settings.Time*3/2+time.Second/2 && r.Runs < 16*(len(s.x)+1) {
		c.notes(fmt.Sprintf("this took %v, more than --time, since runs are slow and a standard error needs some", took.Round(time.Second/10)))
	}
	return r, nil
}

// failed words a run that failed.
func (s *subject) failed(f driver.Failure) error {
	text := fmt.Sprintf("%s fails at %s: %s", s.Name, spell(f.X, s.Inputs), pathtree.Printable(f.Cause))
	if f.Noisy {
		text += "\nThe noise around --at took the inputs there. Try a smaller --scale: runs stray up to about seven times as far."
	}
	return errors.New(text)
}

// watch follows an estimate from outside the model's process.
type watch struct {
	lookout
	estimate.Settings
	start time.Time
}

func (w *watch) progress(reply driver.Reply) {
	r, elapsed := reply.Estimate, time.Since(w.start)
	w.flips = reply.Flips
	done := float64(elapsed) / float64(w.Time)
	if w.Runs > 0 {
		done = float64(r.Runs) / float64(w.Runs)
	}
	line := fmt.Sprintf("%.0f%%, %d runs", 100*min(done, 1), r.Runs)
	if r.Gradient != nil {
		slope, stdErr := rounded(r.Gradient[0], r.GradientStdErr[0])
		if line += ", " + w.Input(0) + ": "; r.Trust[0] == estimate.NoChange {
			line += estimate.NoChange.String()
		} else {
			line += "slope " + slope + " ± " + stdErr
		}
	}
	w.status("%s", line)
	if time.Since(w.looked) > lookEvery {
		w.looked = time.Now()
		w.lookForEndlessRun(w.Time > 0 && elapsed > w.Time)
	}
}

// withoutBoundaries starts again by differences, for the time that is left. If it was the original
// that ended the process, they find that.
func (w *watch) withoutBoundaries(ctx context.Context, cause error) (estimate.Result, error) {
	plain := w.Settings
	plain.Method, plain.Lines, plain.Time = estimate.Differences, false, driver.Left(w.Time, w.start)
	why := w.flipFault(cause)
	r, err := w.estimate(ctx, w.console, plain)
	r.Fallback = why
	return r, err
}

// lost finds the point at which the model ended its process. If several workers were
// in a run, one worker goes the same way again to tell which.
func (w *watch) lost(ctx context.Context, cause error) error {
	runs := w.suspects()
	if len(runs) == 1 {
		return w.failed(driver.Failure{X: runs[0].X, Noisy: !slices.Equal(runs[0].X, w.x), Cause: cause.Error()})
	}
	if len(runs) == 0 || w.Workers <= 1 {
		return cause
	}
	alone := w.Settings
	alone.Workers, alone.Time = 1, w.Time*time.Duration(w.Workers)
	_, err := w.estimate(ctx, w.console, alone)
	return cmp.Or(err, fmt.Errorf("%w, while at %s. It did not with one worker, so leave out --workers", cause, w.points(runs)))
}
