package driver

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// Returned is the panic by which an original program reports the error that it returned.
type Returned struct{ Err error }

func (r Returned) Error() string { return "the model returned an error: " + r.Err.Error() }

// globalSource stands behind the global generators, so any goroutine may draw from it.
type globalSource struct{ state atomic.Uint64 }

func (s *globalSource) Uint64() uint64 { return sobol.Derive(0, s.state.Add(1)) }

// original runs the user's function, and makes up for its habits.
type original struct {
	Model
	trail *trail
	tried bool
	// doubted ends the estimate at its next run.
	doubted atomic.Bool

	// Once the model has drawn from the global generators, each run seeds them from
	// its scenario, and so runs take turns.
	global    globalSource
	untouched uint64
	drawn     atomic.Bool
	turn      sync.Mutex
}

func (o *original) run(x []float64, rng *rand.Rand) float64 {
	if o.doubted.Load() {
		panic("the data may have changed")
	}
	if !o.tried { // the first run has no others beside it
		o.tried = true
		o.call(slices.Clone(x), rng, rand.New(rand.NewPCG(0, 0)))
		o.Data.restore()
	}
	return o.call(x, rng, rng)
}

// call runs the function with rng, for the worker that has the generator own.
func (o *original) call(x []float64, own, rng *rand.Rand) float64 {
	drawn := o.drawn.Load()
	if drawn {
		o.turn.Lock()
		defer o.turn.Unlock()
		o.global.state.Store(rng.Uint64())
	}
	count := o.trail.enter(x, own)
	defer func() { *count++ }()
	y := o.Original(x, rng)
	if !drawn && o.global.state.Load() != o.untouched {
		o.drawn.Store(true)
	}
	return y
}

func (m Model) estimate(ctx context.Context, job *Estimate, send func(Reply)) (reply Reply, err error) {
	s := job.Settings
	o := &original{Model: m, untouched: sobol.Derive(s.Seed, 0)}
	if o.trail, err = openTrail(job.Trail, len(job.X), max(s.Workers, 1)); err != nil {
		return reply, err
	}
	if o.global.state.Store(o.untouched); m.Share != nil {
		m.Share(&o.global, &o.global)
	}
	s.Progress = func(r estimate.Result) {
		if r.Irregular && m.Data.shared() { // which no longer changes once there are runs
			o.doubted.Store(true)
		}
		send(Reply{Partial: true, Estimate: r})
	}
	reply.Estimate, err = estimate.Gradient(ctx, o.run, job.X, s)
	if errors.Is(err, context.Canceled) && ctx.Err() != nil { // runs may still be in progress, so the trail stays
		return reply, err
	}
	if err := o.trail.memory.Unmap(); err != nil {
		return reply, err
	}
	// Data that change and change back show in no digest, but runs then do not repeat.
	if (o.doubted.Load() || reply.Estimate.Irregular) && m.Data.shared() {
		m.Data.unshare()
		return m.estimate(ctx, job, send)
	}
	if failed, ok := errors.AsType[*estimate.RunError](err); ok {
		reply.Failure, err = describe(failed), nil
	}
	if o.drawn.Load() && s.Workers > 1 {
		reply.Notes = []string{"the model draws from the global generator, so its runs took turns; give it a *rand.Rand parameter to gain from --workers"}
	}
	if m.Data.Copies() {
		reply.Notes = append(reply.Notes, "the model seems to change its data, so each run got a fresh copy")
	}
	return reply, err
}

func describe(e *estimate.RunError) *Failure {
	f := &Failure{X: e.X, Noisy: e.Noisy, Cause: e.Err.Error()}
	if returned, ok := errors.AsType[Returned](e.Err); ok {
		f.Cause = returned.Error()
	} else if e.File != "" {
		f.Cause += fmt.Sprintf(" (at %s:%d)", e.File, e.Line)
	}
	return f
}
