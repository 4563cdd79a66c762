package driver

import (
	"context"
	"errors"

	"github.com/smoothad/smooth/estimate"
)

func (m Model) estimate(ctx context.Context, job *Estimate, send func(Reply)) (reply Reply, err error) {
	s := job.Settings
	job.NoBoundaries = s.Method == estimate.Differences && !s.Lines
	o, program, err := m.program(job.Running, len(job.X), s.Workers, s.Seed)
	if err != nil {
		return reply, err
	}
	send(Reply{Partial: true, Flips: o.lent})
	s.Progress = func(r estimate.Result) {
		if r.Irregular && m.Data.shared() { // which no longer changes once there are runs
			o.doubted.Store(true)
		}
		send(Reply{Partial: true, Flips: o.lent, Estimate: r})
	}
	reply.Estimate, err = program.Gradient(ctx, job.X, s)
	if errors.Is(err, context.Canceled) && ctx.Err() != nil { // runs may still be in progress, so the trail stays
		return reply, err
	}
	if err := o.trail.memory.Unmap(); err != nil {
		return reply, err
	}
	// Data that change and change back show in no digest, but runs then do not repeat.
	if o.doubted.Load() || reply.Estimate.Irregular && m.Data.shared() {
		m.Data.unshare()
		return m.estimate(ctx, job, send)
	}
	if failed, ok := errors.AsType[*estimate.RunError](err); ok {
		reply.Failure, err = describe(failed), nil
	}
	reply.Notes = o.habits(s.Workers > 1 && reply.Estimate.Method != estimate.Boundaries)
	return reply, err
}
