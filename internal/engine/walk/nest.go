package walk

import "errors"

// Enter prepares w for a walk within the current run of outer, whose first path
// has the given weight. If sampled is set and outer samples, so does w.
func (w *Walker) Enter(outer *Walker, weight float64, sampled bool) {
	w.Rules, w.Course, w.watching, w.ctx = outer.Rules, outer.Course, outer.watching, outer.ctx
	w.whole = Part{cut: noCut, weight: weight}
	w.part, w.dead, w.endless, w.sized, w.failed, w.Lasting = &w.whole, nil, 0, true, nil, false
	w.restart(w.part)
	if w.Sampling = sampled && outer.Sampling; w.Sampling {
		w.start, w.favoursAtStart = outer.nextRandom(), outer.favours
		w.redraw()
	}
}

// Leave adds the statistics of w to those of outer, unless that has them already.
func (w *Walker) Leave(outer *Walker) {
	if outer.Replaying() || outer.Beyond() {
		return
	}
	if w.Sampling {
		outer.Ratio, outer.favours = outer.Ratio*w.Ratio, w.favours
	}
	outer.Stats.Pruned += outer.Weight * w.Stats.Pruned
	outer.Stats.Dropped += outer.Weight * w.Stats.Dropped
	if paths := w.Stats.Capped().Paths; paths > 1 {
		outer.Stats.within += paths
	}
}

// Nest has e add up a sub-model, between Enter and Leave. A failure there is one
// of the current run of outer.
func (w *Walker) Nest(outer *Walker, e Engine) {
	w.sized = false
	if outer.log != nil && !outer.log.retrace {
		w.log = &logbook{sites: outer.log.sites}
		_ = w.guard(e, false) // the sum meets any failure again
		for _, d := range w.log.decisions {
			d.Inner = true
			outer.log.decisions = append(outer.log.decisions, d)
		}
		outer.log.sites, w.log = w.log.sites, nil
	}
	switch f := w.passes(e); {
	case f == nil:
		clear(w.kept)
	case f.invalid && w.onOriginal() || !f.invalid && !errors.Is(f.cause, errTooManyPaths):
		outer.raise(f)
	default:
		outer.raise(&failure{cause: w.explain(e, f), worded: true})
	}
}
