package driver

import (
	"context"
	"errors"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/optim"
)

// settings sends every step, and at once, since the model may end the process in its next run.
func (g Goal) settings(send func(Reply)) optim.Settings {
	var best optim.Step
	progress := func(s optim.Step) {
		gains := s.Value < best.Value && !g.Maximize || s.Value > best.Value && g.Maximize
		if best.X == nil || gains || s.Value == s.Best { // a random program's best may get worse
			best = s
		}
		s.X = nil
		send(Reply{Partial: true, Search: optim.Result{X: best.X, Value: best.Value, StdErr: best.StdErr, Method: best.Method, Evaluations: s.Evaluations, History: []optim.Step{s}}})
	}
	return optim.Settings{Min: g.Min, Max: g.Max, Maximize: g.Maximize, MaxEvaluations: g.Budget, Time: g.Time, Progress: progress}
}

// found returns the reply to a search. An interrupt is no error if there is a point to show.
func found(r optim.Result, err error) (Reply, error) {
	if r.Stop == optim.Cancelled && r.X != nil {
		err = nil
	}
	return Reply{Search: r}, err
}

func minimize(ctx context.Context, e *smooth.Evaluator[float64], job *Minimize, send func(Reply)) (Reply, error) {
	r, err := optim.MinimizeEvaluator(ctx, e, job.Start, job.settings(send))
	if !job.History {
		r.History = nil
	}
	return found(r, err)
}

func (m Model) search(ctx context.Context, job Search, send func(Reply)) (Reply, error) {
	m.Data.trust()
	o, program, err := m.program(job.Running, len(job.Start), job.Workers, job.Seed)
	if err != nil {
		return Reply{}, err
	}
	send(Reply{Partial: true, Flips: o.lent})
	s, start := job.settings(send), time.Now()
	s.Seed, s.Workers = job.Seed, job.Workers
	r, err := optim.MinimizeProgram(ctx, program, job.Start, s)
	// Runs may still be in progress, and then the trail and the data must stay as they are.
	idle := ctx.Err() == nil && !Hung(r)
	if idle && (m.Data.restore() || o.doubted.Load()) { // the values so far cannot be trusted
		if err := o.trail.memory.Unmap(); err != nil {
			return Reply{}, err
		}
		job.Time = Left(job.Time, start)
		return m.search(ctx, job, send)
	}
	failure := r.Failure
	if _, ok := errors.AsType[*estimate.RunError](err); ok {
		r.Stop, failure, err = optim.Failed, err, nil
	}
	r.History, r.Failure = nil, nil
	reply, err := found(r, err)
	if failed, ok := errors.AsType[*estimate.RunError](failure); ok {
		reply.Failure = describe(failed)
		reply.Failure.Noisy = false
	}
	reply.Notes = o.habits(job.Workers > 1 && r.Method != optim.Boundaries)
	return reply, err
}

// Hung reports whether a search ended with a run that had not returned.
func Hung(r optim.Result) bool { return r.Stop == optim.OutOfTime && r.Reason != "" }

// Left returns the time for a job that must start again: what is left of its limit, but
// at least a tenth of that. No limit, which is 0, stays none.
func Left(limit time.Duration, start time.Time) time.Duration {
	if limit == 0 {
		return 0
	}
	return max(limit-time.Since(start), limit/10, 1)
}
