package walk

import (
	"context"
	"errors"
)

// Engine runs a model on some number type and adds up its paths. Failures
// travel as panics, so that a run in which all goes well tests for none.
type Engine interface {
	// Sum forgets any earlier totals, and adds up every path.
	Sum()
	// Probe runs the model once, from Rewind to Arrive, and adds up nothing.
	Probe()
}

// Walk has e add up the paths of the given part, and explains any failure.
// A nil part is the whole tree.
func (w *Walker) Walk(ctx context.Context, e Engine, part *Part) error {
	w.begin(ctx, part)
	if f := w.passes(e); f != nil {
		return w.explain(e, f)
	}
	return nil
}

func (w *Walker) begin(ctx context.Context, part *Part) {
	if w.watching = ctx != nil && ctx.Done() != nil; w.watching {
		w.ctx = ctx
	}
	w.Course, w.part, w.dead, w.endless, w.sized, w.Sampling = &w.Own, part, nil, 0, part != nil, false
}

// passes repeats the sum until one runs through. It starts again after finding
// invalid sides to drop, since their siblings' weights change, and after a census.
func (w *Walker) passes(e Engine) *failure {
	for {
		w.restart(w.part)
		f := w.guard(e, true)
		switch {
		case f == nil:
			return nil
		case errors.Is(f.cause, errCensusDue):
			f = w.census(e)
		case w.droppable(f):
			f = w.scout(e)
		}
		if f != nil {
			return f
		}
	}
}

func (w *Walker) restart(part *Part) {
	w.Splits, w.Weight, w.cut = w.Splits[:0], 1, noCut
	w.Stats, w.made, w.skipped, w.nextReview, w.top = Stats{}, 0, 0, firstReview, noCut
	if part != nil {
		w.Splits, w.Weight, w.cut = append(w.Splits, part.prefix...), part.weight, part.cut
	}
}

// guard calls e.Sum or e.Probe, and turns a panic into a failure.
func (w *Walker) guard(e Engine, sum bool) (f *failure) {
	done := false
	w.failed = nil
	defer func() {
		if !done {
			f = w.caught(recover())
		}
	}()
	if w.watching {
		w.pollContext()
	}
	if sum {
		e.Sum()
	} else {
		e.Probe()
	}
	done = true
	return nil
}
