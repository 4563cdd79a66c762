// Package estimate finds how a program's mean result changes with each input.
// It need only call the program, so any Go will do: simulations, solvers, code that
// jumps, and code that draws random numbers.
//
// For a program f(x, ω) with the random numbers ω, and independent standard
// normal ξ, [Gradient] estimates
//
//	value    = E f(x + scale∘ξ, ω)
//	gradient = the gradient of that in x
//
// with standard errors. The scale is in the inputs' own units, and says how small
// a change matters: a staircase with steps finer than that has its mean slope.
// Unlike the smoothing of package smooth, this depends only on what f returns, so
// its guards guard.
//
// Gradient takes [Differences], which cost a run for each input. With many inputs,
// mark the function //smooth:estimate and run smooth gen. That writes a [Program],
// whose Gradient may take [Boundaries] instead, at a cost that does not grow with them.
//
// Check Result.Trust before you rely on a standard error. An event much rarer
// than one in Result.Runs is not seen at all, and no error bar shows it.
package estimate

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
)

// Func is a program. It should take all its random numbers from rng: runs that
// are compared then share them, which can make an estimate many times sooner, and
// a Seed repeats it. It may overwrite x. To report an error, it panics with it.
type Func = func(x []float64, rng *rand.Rand) float64

const (
	progressEvery = 100 * time.Millisecond
	// grace is how long a cancelled estimate waits for the runs in progress.
	grace = 500 * time.Millisecond
)

// Gradient estimates the value of f at x, and its gradient.
//
// It always makes the few runs that a first standard error needs, about four for
// each input, even if they take longer than Settings.Time. The first run that
// panics or is not finite ends it with a [*RunError].
//
// If ctx ends, it returns the context's error with the estimate so far, whose
// Gradient is nil if there is none yet. It waits half a second for calls of f
// that are in progress, and then leaves them running.
func Gradient(ctx context.Context, f Func, x []float64, s Settings) (Result, error) {
	return Program{Func: f}.Gradient(ctx, x, s)
}

// problem is what to estimate, with the defaults filled in.
type problem struct {
	f           Func
	translation boundary.Translation
	x           []float64
	Settings
	start time.Time
}

// errCrowded says that f behaved otherwise beside other runs than alone.
var errCrowded = errors.New("estimate: the model is not safe to call concurrently")

// attempt makes an estimate from scratch. f runs on other goroutines, so that
// progress and cancelling never wait for it.
func (p *problem) attempt(ctx context.Context, workers int) (Result, error) {
	s := newSchedule(p)
	if ctx.Err() != nil {
		return s.result(), ctx.Err()
	}
	var err error
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		err = s.work(workers)
	}()
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	for {
		select {
		case <-finished:
			if err != nil {
				return Result{}, err
			}
			r := s.result()
			return r, r.checkFinite()
		case <-ticker.C:
			if s.watch(); p.Progress != nil {
				p.Progress(s.result())
			}
		case <-ctx.Done():
			s.stop(ctx.Err())
			select {
			case <-finished:
			case <-time.After(grace):
			}
			return s.result(), ctx.Err()
		}
	}
}

// work runs the schedule to its end.
func (s *schedule) work(workers int) error {
	first := newWorker(s)
	var random, repeats bool
	var took time.Duration
	if err := first.guard(func() { random, repeats, took = first.probe() }); err != nil {
		return err
	}
	if !repeats { // so f has a state of its own, which goroutines might share
		workers = 1
	}
	// Two runs may agree by luck, although they drew from global generators that nobody seeded.
	global := s.translation.DrawsGlobally()
	s.locked(func() {
		s.random, s.irregular, s.runs, s.crew = random || !repeats || global, !repeats, probeRuns, []*worker{first}
		s.unseeded, s.probed = global && (!random || !repeats), took
		for len(s.crew) < workers {
			s.crew = append(s.crew, newWorker(s))
		}
	})
	s.direct()
	var err error
	s.locked(func() { err = s.err })
	if failed, ok := errors.AsType[*RunError](err); ok {
		return s.crew[0].diagnose(failed, workers > 1)
	}
	return err
}
