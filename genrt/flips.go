package genrt

import (
	"math"
	"slices"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/boundary"
)

// These serve the forms that resume. Their plain code has the unflipped run apart from the flipped paths.

// Due counts the unflipped run's visit to a site, and reports whether the code must save its state and call Split.
func (f *Flipper) Due() bool { return f.f.Due() }

// Split reports whether no later site is Due, so that the code may go Back at once.
func (f *Flipper) Split(site int32) (last bool) { return f.f.Split(site) }

// MayTie reports whether a flipped path must ask whether the comparison Flips.
func (f *Flipper) MayTie(distance float64) bool { return f.f.MayTie(distance) }

// Trailed panics if a run has put too many stores on its trails.
func Trailed(stores int) { boundary.Trailed(stores) }

// Turns holds the state S that the unflipped run had at some heads of one loop, so that a
// flipped path which comes to the same state can skip the turns that follow.
type Turns[S any] struct{ t boundary.Turns[S] }

// Reset forgets all.
func (t *Turns[S]) Reset() { t.t.Reset() }

// Begin starts on another run of the loop.
func (t *Turns[S]) Begin() { t.t.Begin() }

// Add keeps a turn of the unflipped run. draws says whether the loop may draw.
func (t *Turns[S]) Add(f *Flipper, draws bool, state S) { t.t.Add(&f.f, draws, state) }

// Mark says where the unflipped run is.
func (t *Turns[S]) Mark() [2]int { return t.t.Mark() }

// Resume has a flipped path start at a Mark.
func (t *Turns[S]) Resume(mark [2]int) { t.t.Resume(mark) }

// Next returns the state of the next turn and that of the last, or nil.
func (t *Turns[S]) Next() (then, last *S) { return t.t.Next() }

// Only returns the one state that was kept of a run of the loop, or nil.
func (t *Turns[S]) Only() *S { return t.t.Only() }

// Meets reports whether a path with the state that Next or Only gave goes on as the unflipped run did. If so, Next gives no more.
func (t *Turns[S]) Meets(f *Flipper) bool { return t.t.Meets(&f.f) }

// Skip moves the generators to the last turn.
func (t *Turns[S]) Skip(f *Flipper) { t.t.Skip(&f.f) }

// Rejoin ends a path that has come to be the unflipped run again.
func (f *Flipper) Rejoin() { f.f.Rejoin() }

// Ledger lists the unflipped run's stores of an E in one loop, so that a path which skips turns can make up for them.
type Ledger[E any] struct{ l boundary.Ledger[E] }

// Reset forgets all.
func (l *Ledger[E]) Reset() { l.l.Reset() }

// Note comes before v is stored at p.
func (l *Ledger[E]) Note(p *E, v E) { l.l.Note(p, v) }

// Len counts the stores.
func (l *Ledger[E]) Len() int { return l.l.Len() }

// Store has the effect of the stores from one Len up to another.
func (l *Ledger[E]) Store(f *Flipper, from, to int) { l.l.Store(&f.f, from, to) }

// CanAdd is for a Ledger of additions. It reports whether those from one Len up to another may be made all at once.
func CanAdd[E boundary.Summand](l *Ledger[E], f *Flipper, from, to int) bool {
	return boundary.CanAdd(&l.l, &f.f, from, to)
}

// AddAll makes the additions that CanAdd has allowed.
func AddAll[E boundary.Summand](l *Ledger[E]) { boundary.AddAll(&l.l) }

// Snapshot holds what some memory had in it at one moment.
type Snapshot[E any] struct {
	places [][]E
	old    []E
}

// One keeps what p points to.
func (s *Snapshot[E]) One(p *E) { s.All(unsafe.Slice(p, 1)) }

// All keeps a slice's elements up to its capacity.
func (s *Snapshot[E]) All(place []E) {
	if place = place[:cap(place)]; len(place) == 0 {
		return
	}
	// Several variables often share one slice, and rows one matrix.
	for _, kept := range s.places[max(len(s.places)-4, 0):] {
		if len(kept) >= len(place) && &kept[len(kept)-1] == &place[len(place)-1] {
			return
		}
	}
	s.places, s.old = append(s.places, place), append(s.old, place...)
}

// Restore puts all that back, and forgets it. The cost of both copies is that of the current flip.
func (s *Snapshot[E]) Restore(f *Flipper) {
	f.f.Copied(len(s.places), len(s.old)*int(unsafe.Sizeof(*new(E))))
	for _, place := range slices.Backward(s.places) {
		s.old = s.old[:len(s.old)-len(place)]
		copy(place, s.old[len(s.old):cap(s.old)])
	}
	s.places = s.places[:0]
}

// Over returns a/b for a slope, or 0 if b is 0.
func Over(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// PowSlope returns the slope in its exponent of a power with the given base and value.
func PowSlope(base, value float64) float64 {
	if value == 0 {
		return 0
	}
	return value * math.Log(math.Abs(base))
}
