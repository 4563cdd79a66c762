package driver

import (
	"errors"
	"fmt"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

// program returns the model as the library takes it, and the original that makes its runs.
func (m Model) program(job Running, inputs, workers int, seed uint64) (*original, estimate.Program, error) {
	t, err := openTrail(job.Trail, inputs, max(workers, 1))
	if err != nil {
		return nil, estimate.Program{}, err
	}
	o := newOriginal(m, t, seed)
	program := estimate.Program{Func: o.run, Translation: m.translation(job)}
	o.lent, _ = boundary.Translation(program.Translation).Exists()
	return o, program, nil
}

// translation returns the one that the job may use, or what says why there is none.
func (m Model) translation(job Running) (t estimate.Translation) {
	refuse := func(why string) { t = estimate.Translation(boundary.Refused(why)) }
	defer func() {
		if cause := recover(); cause != nil {
			refuse(fmt.Sprint("its translation failed to start: ", cause))
		}
	}()
	switch {
	case job.Untranslated != "":
		refuse(job.Untranslated)
	case m.Translation == nil, job.NoBoundaries:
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
