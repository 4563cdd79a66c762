package boundary

import "math"

// entry is an operation: its operands, and its partials in them.
type entry struct {
	a, b   int32
	da, db float64
}

// comparison is one visit to a site. Its distance is the number a less the number b. For a draw, a
// is the threshold, and distance is the density there, with the sign of the side.
type comparison struct {
	distance float64
	a, b     int32
	place
}

// place is a field of its own, since Go keeps a struct in registers only if it has four or fewer.
type place struct{ site, region int32 }

// region is one run of a part of a loop that leaves nothing behind but what it adds to sums, which reach the
// result linearly. The first region is the whole run, and its one sum is the result.
type region struct {
	outer int32
	// serial counts the regions that were entered before it, those without comparisons too.
	serial int
	// It has the comparisons from first up to end, and count sums from sum on.
	first, end, sum, count int32
	// print tells apart the positions of the generators at its end.
	print uint64
}

// Tape records a run. genrt.Tape documents what generated code calls.
type Tape struct {
	Streams
	meter
	// Awake is set if kinks are recorded.
	Awake bool

	entries     []entry
	comparisons []comparison
	region      int32
	regions     []region
	sums        []Num
	entered     int
	// tied is set once a test for equality has held.
	tied   bool
	inputs []Num
	sites  []Site
}

// maxTape bounds the entries and the comparisons, at about 600 MB together.
const maxTape = 1 << 23

// start begins a run at x.
func (t *Tape) start(x []float64) {
	t.inputs = t.inputs[:0]
	for i, v := range x {
		t.inputs = append(t.inputs, Num{v, int32(i + 1)})
	}
	if len(t.entries) <= len(x) {
		t.entries = make([]entry, 1+len(x))
	}
	t.entries, t.comparisons, t.sums = t.entries[:1+len(x)], t.comparisons[:0], t.sums[:0]
	t.regions, t.region, t.entered, t.tied = append(t.regions[:0], region{outer: -1}), 0, 0, false
	t.meter.start(1 << 40)
}

// Inputs returns the inputs, which the caller may overwrite.
func (t *Tape) Inputs() []Num { return t.inputs }

// Spend announces n steps.
func (t *Tape) Spend(n int) {
	if t.left -= n; t.left < 0 {
		t.refill()
	}
}

// refill stays out of line, so that Spend can be inlined.
//
//go:noinline
func (t *Tape) refill() {
	if t.meter.refill(); len(t.entries)+len(t.comparisons) > maxTape {
		panic(errTooLong)
	}
}

// Push records an operation, unless both operands are constants.
func (t *Tape) Push(a int32, da float64, b int32, db float64) int32 {
	if a|b == 0 {
		return 0
	}
	t.entries = append(t.entries, entry{a, b, da, db})
	return int32(len(t.entries) - 1)
}

// Compare records a visit to a site, whose distance is the number a less the number b.
func (t *Tape) Compare(distance float64, a, b, site int32) {
	t.comparisons = append(t.comparisons, comparison{distance, a, b, place{site, t.region}})
}

// Equal reports whether a == b.
func (t *Tape) Equal(a, b float64) bool {
	if a == b {
		t.tied = true
	}
	return a == b
}

// Drawn records a visit to a site that compares u·factor with a threshold, where u is a draw.
func (t *Tape) Drawn(u float64, factor, threshold Num, site int32) {
	at := Num{threshold.V / factor.V, threshold.I}
	if factor != (Num{V: 1}) {
		at.I = t.Push(threshold.I, 1/factor.V, factor.I, -at.V/factor.V)
	}
	density := 0.0
	switch kind := t.sites[site].Kind; {
	case kind == Uniform && at.V > 0 && at.V < 1:
		density = 1
	case kind == Exponential && at.V > 0:
		density = math.Exp(-at.V)
	case kind == Normal && !math.IsNaN(at.V):
		density = math.Exp(-at.V*at.V/2) / math.Sqrt(2*math.Pi)
	}
	t.Compare(math.Copysign(density, at.V-u), at.I, 0, site)
}

// Enter starts a region.
func (t *Tape) Enter() {
	t.entered++
	t.regions = append(t.regions, region{outer: t.region, serial: t.entered, first: int32(len(t.comparisons))})
	t.region = int32(len(t.regions) - 1)
}

// Sum takes one of the region's sums at its end, and returns the number to go on with. That has an entry of
// its own, whose adjoint says what a change in it is worth.
func (t *Tape) Sum(v Num) Num {
	r := &t.regions[t.region]
	if int(r.first) == len(t.comparisons) {
		return v
	}
	if r.count++; r.count == 1 {
		r.sum = int32(len(t.sums))
	}
	t.entries = append(t.entries, entry{a: v.I, da: 1})
	v.I = int32(len(t.entries) - 1)
	t.sums = append(t.sums, v)
	return v
}

// Leave ends a region.
func (t *Tape) Leave() {
	r := &t.regions[t.region]
	if r.end = int32(len(t.comparisons)); r.first == r.end { // so it is the last
		t.regions = t.regions[:t.region]
	} else {
		r.print = t.print()
	}
	t.region = r.outer
}
