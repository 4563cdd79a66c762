package walk

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/site"
	released "github.com/smoothad/smooth/internal/walk"
)

// Decision is one comparison on a path.
type Decision = released.Decision

type logbook struct {
	decisions []Decision
	// A retrace keeps only splits and flips, and may stop where the replay ends.
	retrace, stop bool
	sites         site.Cache
}

var errRetraced = errors.New("retraced")

const maxRetrace = 1 << 12

func (w *Walker) logged(crisp bool, d float64, o odds, check uint64) (bool, *Split) {
	side, s := w.answer(crisp, d, o, check)
	l := w.log
	if !l.retrace || s != nil || side != crisp {
		at := l.sites.Here()
		if !crisp {
			o.own, o.other = o.other, o.own
		}
		l.decisions = append(l.decisions, Decision{File: at.File, Line: at.Line, Distance: d, True: o.own, False: o.other, Crisp: crisp, Taken: side, Split: s != nil})
	}
	if l.retrace && !w.Replaying() && (l.stop && !w.Sampling || len(l.decisions) > maxRetrace) {
		w.Abort(errRetraced)
	}
	return side, s
}

// retrace runs the current path again and returns its splits and flips. With
// stop, it leaves off at the last split, so an endless loop is not run twice.
func (w *Walker) retrace(e Engine, stop bool) []Decision {
	saved := w.log
	if w.Sampling {
		w.redraw()
	}
	w.log, w.watching = &logbook{retrace: true, stop: stop}, false
	if n := len(w.Splits); n > 0 { // a census has gone on beyond its splits
		local, _ := w.Splits[n-1].Local()
		w.Weight = w.Splits[n-1].Before * local
	}
	w.cut, w.made, w.sized = noCut, math.MinInt, true
	_ = w.guard(e, false) // the failure being explained, or errRetraced
	decisions := w.log.decisions
	w.log = saved
	return decisions
}

// List walks the paths without adding them up. After each e.Probe it calls
// visit, until that returns false. direct says that the model is a translation by itself.
func (w *Walker) List(ctx context.Context, e Engine, direct bool, visit func(decisions []Decision, weight float64) bool) error {
	// A visit cannot be taken back. Paths are the same under any plan until one has a translation's mean.
	w.adopt(false, true)
	visited := 0
	err := w.list(ctx, e, func(decisions []Decision, weight float64) bool {
		visited++
		return (direct || !w.Own.Watched) && visit(decisions, weight)
	})
	switch {
	case direct || !w.Own.Watched:
		return err
	case err == nil:
		visited--
		err = w.Walk(ctx, prober{e, w}, nil) // The list meets any other failure in its turn.
	}
	w.adopt(errors.Is(err, ErrComposed), true)
	err = w.list(ctx, e, func(decisions []Decision, weight float64) bool {
		visited--
		return visited >= 0 || visit(decisions, weight)
	})
	if w.Own.Composed && errors.Is(err, fault.ErrTooManyPaths) {
		return w.Own.explain(err, nil)
	}
	return err
}

// list is List under the plan that is in force.
func (w *Walker) list(ctx context.Context, e Engine, visit func(decisions []Decision, weight float64) bool) error {
	w.begin(ctx, nil)
	w.sized = true
	if w.DropInvalid {
		// Weights are final only once every invalid side is known.
		if f := w.passes(prober{e, w}); f != nil {
			return w.explain(e, f)
		}
	}
	w.restart(nil)
	w.log = new(logbook)
	defer func() { w.log = nil }()
	for {
		if f := w.guard(e, false); f != nil {
			return w.explain(e, f)
		}
		if !visit(slices.Clone(w.log.decisions), w.Weight) || !w.Next() {
			return nil
		}
	}
}

// prober sums nothing.
type prober struct {
	Engine
	w *Walker
}

func (p prober) Sum() {
	for more := true; more; more = p.w.Next() {
		p.Probe()
	}
}
