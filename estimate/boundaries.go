package estimate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// A sample of boundaries is a taped run at x + scale∘ξ with its flips, and another at the
// mirror image in a second scenario. Package boundary does each, and explains the method.
// The noise is quasi-random unless the model draws numbers, which leave little to gain from that.

// flipping is what the tasks of a group of boundaries share.
type flipping struct {
	*boundary.Plan
	// auditEvery is the number of taped runs for each audit of a boundary.
	auditEvery int
	tally      *boundary.Tally
}

// boundaries does a task.
func (w *worker) boundaries(t *task) {
	if w.sampler == nil {
		w.sampler = boundary.NewSampler(w.translation, w.Scale, w.look)
	}
	n, f := len(w.x), t.group.flipping
	t.sums, t.spreads, t.tally = make([]ratio, n), make([]spread, n), boundary.NewTally(w.translation)
	gradient, originals := make([]float64, n), 0
	due := t.turn * 2 * t.samples % f.auditEvery // the runs since an audit, as if all tasks were this long
	defer func() { t.runs = int(math.Ceil(t.tally.Runs)) + originals }()

	for index := t.first; index < t.first+t.samples; index++ {
		key := sobol.Derive(t.key, uint64(index))
		switch {
		case f.Survey: // x itself may lie at a tie or a pole.
			w.draw(t.group.key)
		case w.random:
			w.draw(key)
		default:
			w.quasi(sobol.Derive(t.key, math.MaxUint32), index)
		}
		clear(gradient)
		for side, sign := range [2]float64{1, -1} {
			if f.Survey {
				sign = 1
			}
			w.place(sign, sobol.Derive(key, uint64(side)))
			var y float64
			w.translated(func() {
				y, t.fault = w.sampler.Sample(f.Plan, w.point, w.seeded(), sobol.Derive(key, uint64(4+side)), gradient, t.tally)
				if due++; t.fault == nil && due >= f.auditEvery && w.sampler.Audit(t.tally) {
					due -= f.auditEvery
				}
			})
			if t.fault != nil || !finite(y) || t.audit && index == t.first && side == 0 {
				if originals++; !w.faithful(y, floats.Norm(gradient, 2)) && t.fault == nil {
					t.fault = fmt.Errorf("the translation gives %v where the model gives %v", y, w.run())
				}
			}
			if t.fault != nil {
				return
			}
			t.value.add(ratio{y, 1})
		}
		w.sampler.Settle(t.tally)
		for i, sum := range gradient {
			if !finite(sum * sum) {
				t.fault = boundary.ErrNotFinite
				return
			}
			t.sums[i].add(ratio{sum, 2})
			if t.spreads[i].add(ratio{sum, 2}); sum != 0 {
				t.spreads[i].changes++
			}
		}
	}
}

// faithful reports whether the original gives y in the current run. If that fails, so does the
// estimate. reach is how far the noise moves the result, and allows for a result near 0.
func (w *worker) faithful(y, reach float64) bool {
	agrees := func() bool { return math.Abs(w.run()-y) <= 1e-9*(math.Abs(y)+reach) }
	// The command seeds the global generators once a run has drawn from them. The library cannot, and then the checks must do.
	return agrees() || w.translation.DrawsGlobally() && (w.unseeded && finite(y) || agrees())
}

// translated calls f, which runs translated code.
func (w *worker) translated(f func()) {
	w.pulse.Toggle()
	f()
	w.look()
	w.pulse.Toggle()
}

// look is called now and then by translated code.
func (w *worker) look() {
	if w.pulse.Beat(); w.stopped.Load() || w.abandoned.Load() {
		panic(boundary.Halt{})
	}
}

// watch is called at each tick. It replaces the workers that hang, and ends their stage.
func (s *schedule) watch() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for k, w := range s.crew {
		if w.pulse.Hangs(progressEvery, s.probed) && !s.stopped.Load() {
			w.leave()
			w.abandoned.Store(true)
			s.crew[k], s.stage.cut, s.stage.fault = newWorker(s), true, boundary.ErrHangs
		}
	}
}
