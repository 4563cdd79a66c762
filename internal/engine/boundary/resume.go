package boundary

// Code that resumes has the unflipped run apart from the flipped ones, so each asks only what concerns it.

// Due counts the unflipped run's visit to a site, and reports whether that is to be flipped.
func (f *Flipper) Due() bool {
	f.countdown--
	return f.countdown == 0
}

// Split follows Due, and reports whether that was the last flip.
func (f *Flipper) Split(site int32) (last bool) {
	f.Ask(0, site)
	return f.passed == len(f.todo)
}

// MayTie is Near for a flipped path.
func (f *Flipper) MayTie(distance float64) bool { return magnitude(distance)-f.least <= f.span }

// Trailed ends the run if its trails hold too many stores, as a Tape does with its entries.
func Trailed(stores int) {
	if stores > 2*maxTape {
		panic(errTooLong)
	}
}

// Turns holds the state S that the unflipped run had at some heads of one loop.
type Turns[S any] struct {
	turns []turn[S]
	// positions is empty if the loop does not draw.
	positions []Position
	// starts has the first turn of each run of the loop.
	starts []int
	// The flipped path may still merge at the turns from next up to end.
	next, end int
}

type turn[S any] struct {
	state S
	count int
}

// Reset forgets all.
func (t *Turns[S]) Reset() {
	t.turns, t.positions, t.starts = t.turns[:0], t.positions[:0], t.starts[:0]
}

// Begin starts on another run of the loop.
func (t *Turns[S]) Begin() { t.starts = append(t.starts, len(t.turns)) }

// Add keeps a turn of the unflipped run.
func (t *Turns[S]) Add(f *Flipper, draws bool, state S) {
	if t.turns = append(t.turns, turn[S]{state, f.Count()}); draws {
		t.positions = append(t.positions, f.Position)
	}
}

// Mark says where the unflipped run is.
func (t *Turns[S]) Mark() [2]int { return [2]int{len(t.turns), len(t.starts)} }

// Resume has a flipped path start at a Mark.
func (t *Turns[S]) Resume(mark [2]int) {
	if t.next, t.end = mark[0], len(t.turns); mark[1] < len(t.starts) {
		t.end = t.starts[mark[1]]
	}
}

// Next returns the state of the next turn and that of the last, or nil if there is nothing between them to skip.
func (t *Turns[S]) Next() (then, last *S) {
	if t.next++; t.next >= t.end {
		return nil, nil
	}
	return &t.turns[t.next-1].state, &t.turns[t.end-1].state
}

// Only returns the state of a run of the loop of which one at most was kept, or nil.
func (t *Turns[S]) Only() *S {
	if t.next++; t.next > t.end {
		return nil
	}
	return &t.turns[t.next-1].state
}

// Meets is for a path whose state is that which Next or Only gave. It reports whether the generators agree too
// and no tie is to come. If so Next gives no more, so that a path pays just once for a skip that proves impossible.
func (t *Turns[S]) Meets(f *Flipper) bool {
	if !f.Settled(t.turns[t.next-1].count) || len(t.positions) > 0 && f.Position != t.positions[t.next-1] {
		return false
	}
	t.next = t.end
	return true
}

// Skip moves the generators to the last turn.
func (t *Turns[S]) Skip(f *Flipper) {
	if len(t.positions) > 0 {
		f.Position = t.positions[t.end-1]
	}
}

// Rejoin ends a path that has come to be the unflipped run again, with the outcome of that.
func (f *Flipper) Rejoin() {
	within := f.regionOf(f.current)
	for _, sum := range f.tape.sums[within.sum:][:within.count] {
		f.End(sum.V)
	}
	f.rejoined = true
}

// charge counts steps that the model does not take itself, and that therefore never make a path endless.
func (f *Flipper) charge(steps int) { f.meter.handed, f.limit = f.meter.handed+steps, f.limit+steps }

// Copied charges the current flip for keeping and restoring so many bytes, in so many places.
func (f *Flipper) Copied(places, bytes int) { f.charge(16*places + bytes/16) }
