package boundary

import (
	"math/rand/v2"
	"slices"
)

// runner runs one worker's copy of the code.
type runner struct {
	code     Code
	tape     Tape
	flipper  Flipper
	adjoints []float64
}

func newRunner(t Translation, look func()) *runner {
	r := &runner{code: t.code()}
	r.tape.sites, r.tape.look, r.flipper.look, r.flipper.tape = t.sites, look, look, &r.tape
	return r
}

func (r *runner) wake(kinks bool) { r.tape.Awake, r.flipper.Awake = kinks, kinks }

// record tapes a run, and returns its result.
func (r *runner) record(x []float64, source rand.PCG) float64 {
	t := &r.tape
	t.Streams.start(source)
	t.start(x)
	r.flipper.x, r.flipper.source = x, source
	y := r.code.Taped(t)
	whole := &t.regions[0]
	whole.end, whole.sum, whole.count = int32(len(t.comparisons)), int32(len(t.sums)), 1
	t.entries = append(t.entries, entry{a: y.I, da: 1})
	t.sums = append(t.sums, Num{y.V, int32(len(t.entries) - 1)})
	return y.V
}

// seedResult starts a sweep, and returns the number of entries. The last is the result.
func (r *runner) seedResult() int {
	n := len(r.tape.entries)
	r.adjoints = slices.Grow(r.adjoints[:0], n)[:n]
	clear(r.adjoints)
	r.adjoints[n-1] = 1
	return n
}

// back passes on the adjoints of the entries below from, down to the one at to.
func (r *runner) back(from, to int) {
	adjoints, entries := r.adjoints, r.tape.entries[:from]
	for i := from - 1; i >= to; i-- {
		if bar := adjoints[i]; bar != 0 {
			e := &entries[i]
			adjoints[e.a] += bar * e.da
			adjoints[e.b] += bar * e.db
		}
	}
}

// change returns what a flip did to the result. The sweep must have reached its region's sums.
func (r *runner) change(one *flip) (change float64) {
	if one.from < 0 {
		return 0
	}
	within := r.flipper.regionOf(one)
	for k, sum := range r.tape.sums[within.sum:][:within.count] {
		if gain := r.flipper.outcomes[one.from+k] - sum.V; gain != 0 {
			change += r.adjoints[sum.I] * gain
		}
	}
	return change
}
