package boundary

import (
	"math"
	"math/rand/v2"
	"slices"
)

// flip is a comparison that is made to go the other way, and what came of that.
type flip struct {
	// index counts the comparisons before it.
	index int32
	// ties holds the sizes of its distance, and of those of later comparisons that turn where it does. Any
	// comparison with one of these, to within the part slack, flips with it. last is the index of the last one.
	ties  []float64
	slack float64
	last  int32

	// from is the place of its region's sums among the Flipper's outcomes, or -1 if the run was invalid.
	from  int
	steps int
	print uint64
}

// Flipper runs a model's flips. genrt.Flipper documents what generated code calls.
type Flipper struct {
	Streams
	meter
	// Awake is set if kinks count as comparisons.
	Awake bool

	// Near holds after countdown more comparisons, and for any whose magnitude is at most span above least.
	countdown   int
	least, span uint64

	// tape has the unflipped run, which went from the point x with the given source.
	tape   *Tape
	x      []float64
	source rand.PCG
	inputs []float64

	// todo are the flips that this call of the code is to make. Of those, the unflipped run has passed so many.
	todo   []*flip
	passed int
	// current is the flip in progress, or next to come if the code replays. flipped is set once it is made.
	current  *flip
	flipped  bool
	rejoined bool // the unflipped run, so its generators stopped short
	resumes  bool
	stack    []saved
	entered  int
	outcomes []float64
	mark     int // the outcomes before those of the current path
}

// saved is what the Flipper puts back when the code resumes at a site.
type saved struct {
	site     int32
	position Position
}

// Inputs returns the inputs, which the caller may overwrite.
func (f *Flipper) Inputs() []float64 {
	f.inputs = append(f.inputs[:0], f.x...)
	return f.inputs
}

// Spend announces n steps.
func (f *Flipper) Spend(n int) {
	if f.left -= n; f.left < 0 {
		f.refill()
	}
}

// magnitude is ordered as the sizes of floats are, and is quicker to test.
func magnitude(v float64) uint64 { return math.Float64bits(v) << 1 }

// Near counts a visit to a site, and reports whether the code must Ask.
func (f *Flipper) Near(distance float64) bool {
	f.countdown--
	return f.countdown == 0 || magnitude(distance)-f.least <= f.span
}

// Ask reports whether the comparison goes the other way, and whether the code must save its state.
func (f *Flipper) Ask(distance float64, site int32) (flip, split bool) {
	switch {
	case f.flipped:
		return slices.ContainsFunc(f.current.ties, func(size float64) bool { return math.Abs(math.Abs(distance)-size) <= f.current.slack*size }), false
	case !f.resumes:
		f.begin()
		return true, false
	}
	f.stack = append(f.stack, saved{site, f.Position})
	if f.passed++; f.passed < len(f.todo) {
		f.countdown = int(f.todo[f.passed].index - f.todo[f.passed-1].index)
	}
	return false, true
}

// begin has the comparisons that are tied with the current flip go with it.
func (f *Flipper) begin() {
	f.flipped, f.countdown = true, 0
	if ties := f.current.ties; len(ties) > 0 {
		slack := f.current.slack + 0x1p-50
		f.least = magnitude(slices.Min(ties) * max(1-slack, 0))
		f.span = magnitude(slices.Max(ties)*(1+slack)) - f.least
	}
}

// Count returns the number of comparisons that the unflipped run has made so far. It is for code that resumes.
func (f *Flipper) Count() int {
	return int(f.todo[min(f.passed, len(f.todo)-1)].index) + 1 - f.countdown
}

// Settled reports whether no comparison that is tied with the flip is still to come, once the unflipped run has that Count.
func (f *Flipper) Settled(count int) bool { return count > int(f.current.last) }

// End gives the path's result, or one of the sums of the region in which it was flipped.
func (f *Flipper) End(y float64) { f.outcomes = append(f.outcomes, y) }

// Back ends a path. The code goes on from the latest state saved at site, with the comparison going the
// other way, or returns if site is negative.
func (f *Flipper) Back() (site int32) {
	f.finish()
	if !f.resumes || len(f.stack) == 0 {
		return -1
	}
	f.passed--
	top := &f.stack[f.passed]
	f.stack, f.Position = f.stack[:f.passed], top.position
	f.aim(f.todo[f.passed], 0)
	f.begin()
	return top.site
}

// flipLimit bounds a flipped run by so many times the steps of the unflipped one, and some to spare.
const flipLimit = 32

// aim makes a flip the current one. It comes after so many comparisons.
func (f *Flipper) aim(next *flip, after int32) {
	f.current, f.countdown = next, int(after)+1
	f.meter.start(flipLimit*f.tape.steps() + 4*lookEvery)
}

// finish notes the outcome of the current flip, if it was made.
func (f *Flipper) finish() {
	if f.flipped {
		f.current.from, f.current.steps, f.current.print = f.mark, f.steps(), f.print()
		if f.mark = len(f.outcomes); f.rejoined {
			f.current.print = f.regionOf(f.current).print
		}
	}
	f.drop()
}

// drop forgets the current path.
func (f *Flipper) drop() {
	f.outcomes, f.current, f.flipped, f.countdown = f.outcomes[:f.mark], nil, false, 0
	f.rejoined = false
	f.least, f.span = 1, 0 // No magnitude is odd.
}

// Region is for code that replays. It runs a region whose body sets its sums, and before that runs it
// for each flip within it.
func (f *Flipper) Region(sums []float64, body func()) {
	if f.current != nil {
		body()
		return
	}
	f.entered++
	for ; f.passed < len(f.todo) && f.regionOf(f.todo[f.passed]).serial == f.entered; f.passed++ {
		next, position, outer := f.todo[f.passed], f.Position, f.meter
		f.aim(next, next.index-f.regionOf(next).first)
		f.try(func() {
			body()
			f.outcomes = append(f.outcomes, sums...)
			f.finish()
		})
		f.Position, f.meter = position, outer
	}
	body()
}

func (f *Flipper) regionOf(one *flip) *region {
	return &f.tape.regions[f.tape.comparisons[one.index].region]
}

// try runs code in which a flipped path may fail, and returns that flip. Any other panic goes on.
func (f *Flipper) try(code func()) (invalid *flip) {
	defer func() {
		if !f.flipped {
			return
		}
		if why, stopped := recover().(Halt); stopped {
			panic(why)
		}
		invalid, f.current.steps = f.current, f.steps()
		f.drop()
	}()
	code()
	return nil
}

// call runs the code from the top, for the given flips.
func (f *Flipper) call(code Code, todo []*flip, aim func()) (invalid *flip) {
	f.Streams.start(f.source)
	f.meter.start(2*f.tape.steps() + lookEvery)
	f.drop()
	f.todo, f.passed, f.stack, f.entered, f.resumes = todo, 0, f.stack[:0], 0, code.Resumes
	aim()
	return f.try(func() { code.Plain(f) })
}

// run makes the flips, which are in the order of their indices.
func (f *Flipper) run(code Code, flips []*flip) {
	f.outcomes, f.mark = f.outcomes[:0], 0
	for _, one := range flips {
		one.from = -1
	}
	if code.Resumes {
		// The last flip is made first. One that fails loses the saved states, so the code starts again for the others.
		for len(flips) > 0 {
			invalid := f.call(code, flips, func() { f.countdown = int(flips[0].index) + 1 })
			flips = flips[:max(slices.Index(flips, invalid), 0)]
		}
		return
	}
	var confined []*flip
	for _, one := range flips {
		if f.regionOf(one).outer >= 0 {
			confined = append(confined, one)
		} else {
			f.call(code, nil, func() { f.aim(one, one.index) })
		}
	}
	if confined != nil {
		slices.SortStableFunc(confined, func(a, b *flip) int { return f.regionOf(a).serial - f.regionOf(b).serial })
		f.call(code, confined, func() {})
	}
}
