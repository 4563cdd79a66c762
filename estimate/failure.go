package estimate

import (
	"fmt"
	"slices"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/fault"
)

// RunError is a run of the function that panicked, or whose result is not finite.
type RunError struct {
	// X is the point of that run.
	X []float64
	// Noisy is set if the noise is to blame: the same scenario runs well at the
	// point that was asked for, so a smaller scale may help.
	Noisy bool
	// Err says what happened. It wraps the value of a panic, if that is an error.
	Err error
	// File and Line locate a panic in the function.
	File string
	Line int

	scenario uint64
}

func (e *RunError) Error() string {
	text := fmt.Sprintf("estimate: at %v: %v", e.X, e.Err)
	if e.File != "" {
		text += fmt.Sprintf(" (at %s:%d)", e.File, e.Line)
	}
	if e.Noisy {
		text += ". The noise took the inputs there; try a smaller Scale"
	}
	return text
}

// Unwrap returns Err.
func (e *RunError) Unwrap() error { return e.Err }

// halt is the panic by which a worker leaves its task. It has no error if the
// estimate was stopped.
type halt struct{ err error }

// guard calls body on a goroutine of its own, and returns the failure of its last
// run, if any.
func (w *worker) guard(body func()) error {
	outcome := make(chan error)
	go func() {
		returned := false
		defer func() {
			if returned {
				outcome <- nil
			} else {
				outcome <- w.caught(recover())
			}
		}()
		body()
		returned = true
	}()
	return <-outcome
}

// caught words a recovered value. It must run while the panicking stack stands.
func (w *worker) caught(v any) error {
	e := &RunError{X: slices.Clone(w.point), scenario: w.scenario}
	switch v := v.(type) {
	case boundary.Halt:
		return nil
	case halt:
		if e.Err = v.err; v.err == nil {
			return nil
		}
		return e
	}
	e.Err = fault.Panicked(v)
	e.File, e.Line = fault.PanicSite()
	return e
}

// diagnose runs a failed scenario again, to learn whether other runs, the noise,
// or neither was to blame. Nothing else may be running.
func (w *worker) diagnose(failed *RunError, crowded bool) error {
	again := func(x []float64) error {
		return w.guard(func() {
			copy(w.point, x)
			w.scenario = failed.scenario
			w.call()
		})
	}
	if crowded && again(failed.X) == nil {
		return errCrowded
	}
	if err := again(w.x); err != nil {
		return err
	}
	failed.Noisy = !slices.Equal(failed.X, w.x)
	return failed
}
