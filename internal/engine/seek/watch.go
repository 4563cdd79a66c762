package seek

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

const (
	lookEvery = 100 * time.Millisecond
	// grace is how long a search that was stopped waits for the runs in progress.
	grace = 500 * time.Millisecond
)

// ErrStuck is for a search that ended without a run that was in progress.
var ErrStuck = errors.New("a run had not returned when the search ended")

// Run makes a search, on other goroutines, and calls step on this one with each new best point. The Outcome has no X if
// the start has no value. It stands with any error, which is ErrStuck or says that the program ended its goroutine.
func Run(ctx context.Context, p Problem, step func(Point)) (Outcome, error) {
	var earlier Outcome
	for {
		s, began := newSearch(p), time.Now()
		err := s.watch(ctx, func(p Point) {
			p.Runs += earlier.Runs
			step(p)
		})
		var now Outcome
		s.locked(func() { now = s.outcome })
		earlier = now.after(earlier)
		// What a search learns too late, a new one knows from its start.
		switch {
		case ctx.Err() != nil, p.Runs > 0 && now.Runs >= p.Runs:
			return earlier, err
		case errors.Is(err, boundary.ErrHangs):
			p.Translation, earlier.Refusal = boundary.Translation{}, err
		case err == nil && s.turned:
			p.random = true
		default:
			return earlier, err
		}
		p.Start, p.Seed = earlier.X, sobol.Derive(p.Seed, 2)
		p.Runs, p.Time = max(p.Runs-now.Runs, 0), p.Time-min(time.Since(began), p.Time*9/10)
	}
}

// after returns the outcome of a search that went on from an earlier one.
func (o Outcome) after(earlier Outcome) Outcome {
	runs := o.Runs + earlier.Runs
	if o.X == nil {
		o.Point = earlier.Point
	} else if slices.Equal(o.X, earlier.X) {
		o.Method = earlier.Method
	}
	if o.Runs, o.Failures = runs, o.Failures+earlier.Failures; earlier.Failure != nil {
		o.Failure = earlier.Failure
	}
	if o.Refusal == nil {
		o.Refusal = earlier.Refusal
	}
	return o
}

// watch conducts the search on another goroutine, so that no run can keep it past its time or its context.
func (s *search) watch(ctx context.Context, step func(Point)) error {
	defer func() {
		s.stopped.Store(true)
		s.abandoned.Store(true)
		close(s.unwatched)
	}()
	ended := make(chan error, 1)
	go func() {
		err := fault.Panicked(nil)
		defer func() { ended <- err }()
		s.conduct()
		err = nil
	}()
	ticker, cancelled := time.NewTicker(lookEvery), ctx.Done()
	defer ticker.Stop()
	var giveUp <-chan time.Time
	for {
		select {
		case err := <-ended:
			return err
		case p := <-s.steps:
			s.pass(ctx, p, step)
		case <-cancelled:
			s.stopped.Store(true)
			cancelled, giveUp = nil, time.After(grace)
		case <-ticker.C:
			var pace time.Duration
			var crew []*worker
			over := false
			s.locked(func() {
				pace, crew = time.Duration(s.pace*float64(time.Second)), s.crew
				over = s.outcome.X != nil && s.Time > 0 && time.Since(s.began) > s.Time
			})
			if slices.ContainsFunc(crew, func(w *worker) bool { return w.pulse.Hangs(lookEvery, pace) }) {
				return boundary.ErrHangs
			}
			if giveUp == nil && over {
				s.stopped.Store(true)
				giveUp = time.After(grace + 4*pace)
			}
		case <-giveUp:
			return ErrStuck
		}
	}
}

// pass answers a step. The search makes no more runs if that cancels it.
func (s *search) pass(ctx context.Context, p Point, step func(Point)) {
	defer func() { s.taken <- struct{}{} }()
	if step(p); ctx.Err() != nil {
		s.stopped.Store(true)
	}
}
