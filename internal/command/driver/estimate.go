package driver

import (
	"context"
	"errors"
	"fmt"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

func (m Model) estimate(ctx context.Context, job *Estimate, send func(Reply)) (reply Reply, err error) {
	s := job.Settings
	t, err := openTrail(job.Trail, len(job.X), max(s.Workers, 1))
	if err != nil {
		return reply, err
	}
	o := newOriginal(m, t, s.Seed)
	program := estimate.Program{Func: o.run, Translation: m.translation(job)}
	o.lent, _ = boundary.Translation(program.Translation).Exists()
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
	if err := t.memory.Unmap(); err != nil {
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
	if o.drawn.Load() && s.Workers > 1 && reply.Estimate.Method != estimate.Boundaries {
		reply.Notes = []string{"the model draws from the global generator, so its runs took turns; give it a *rand.Rand parameter to gain from --workers"}
	}
	if m.Data.Copies() {
		reply.Notes = append(reply.Notes, "the model seems to change its data, so each run got a fresh copy")
	}
	return reply, err
}

// translation returns the one that the job may use, or what says why there is none.
func (m Model) translation(job *Estimate) (t estimate.Translation) {
	refuse := func(why string) { t = estimate.Translation(boundary.Refused(why)) }
	defer func() {
		if cause := recover(); cause != nil {
			refuse(fmt.Sprint("its translation failed to start: ", cause))
		}
	}()
	switch {
	case job.Untranslated != "":
		refuse(job.Untranslated)
	case m.Translation == nil, job.Settings.Method == estimate.Differences && !job.Settings.Lines:
	case m.Data.Copies():
		refuse("it changes its data")
	default:
		t = m.Translation()
	}
	return t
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
