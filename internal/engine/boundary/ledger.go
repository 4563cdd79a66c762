package boundary

import (
	"math"
	"math/bits"
	"unsafe"
)

// Ledger lists the unflipped run's stores of an E in one loop, and finds their net effect from some turn up to the
// last. Flips are made latest first, and each merges soon after its site. So one cursor serves them all, and passes
// over the list about once. A skip itself costs as much as there are cells, however often each was written.
type Ledger[E any] struct {
	stores []store[E]
	// cells are those of the stores from folded up to end, ordered by their last stores, the latest first.
	// The first active of them have a store at the cursor or after it.
	cells                       []cell[E]
	folded, cursor, end, active int
	// table finds a cell by its address. An entry counts only if its cell has that slot, so none is ever cleared.
	table []int32
}

type store[E any] struct {
	place         *E
	before, after E
	cell          int32
}

type cell[E any] struct {
	place *E
	// then is what it held at the cursor, and last what it held at the end.
	then, last E
	// final is its last store.
	final, slot int32
}

// Reset forgets all.
func (l *Ledger[E]) Reset() { l.stores, l.end = l.stores[:0], -1 }

// Note comes before v is stored at p.
func (l *Ledger[E]) Note(p *E, v E) {
	l.stores = append(l.stores, store[E]{place: p, before: *p, after: v})
}

// Len counts the stores.
func (l *Ledger[E]) Len() int { return len(l.stores) }

// span returns the cells of the stores from one Len up to another.
func (l *Ledger[E]) span(f *Flipper, from, to int) []cell[E] {
	if to != l.end {
		l.cells, l.folded, l.cursor, l.end, l.active = l.cells[:0], to, to, to, 0
	}
	moves := max(l.cursor-from, from-l.cursor)
	for ; l.cursor > from; l.cursor-- {
		i := l.cursor - 1
		s := &l.stores[i]
		if i < l.folded {
			s.cell, l.folded = l.cellOf(i), i
		}
		l.cells[s.cell].then, l.active = s.before, max(l.active, int(s.cell)+1)
	}
	for ; l.cursor < from; l.cursor++ {
		s := &l.stores[l.cursor]
		c := &l.cells[s.cell]
		if c.then = s.after; int(c.final) == l.cursor {
			l.active--
		}
	}
	f.charge(4*moves + 4*l.active)
	return l.cells[:l.active]
}

// cellOf returns the cell of store i, which it makes if no later store has.
func (l *Ledger[E]) cellOf(i int) int32 {
	if 2*len(l.cells) >= len(l.table) {
		l.table = make([]int32, max(4*len(l.table), 64))
		cells := l.cells
		l.cells = cells[:0]
		for _, c := range cells {
			l.enter(c)
		}
	}
	s := &l.stores[i]
	return l.enter(cell[E]{place: s.place, last: s.after, final: int32(i)})
}

// enter returns the index of the cell with the place of c, and adds c if there is none. The
// address is stable, since what a Ledger points to is on the heap.
func (l *Ledger[E]) enter(c cell[E]) int32 {
	mask := int32(len(l.table) - 1)
	c.slot = int32(uint64(uintptr(unsafe.Pointer(c.place))) * 0x9e3779b97f4a7c15 >> bits.LeadingZeros64(uint64(mask)))
	for ; ; c.slot = (c.slot + 1) & mask {
		k := l.table[c.slot]
		if int(k) >= len(l.cells) || l.cells[k].slot != c.slot {
			l.table[c.slot], l.cells = int32(len(l.cells)), append(l.cells, c)
			return l.table[c.slot]
		} else if l.cells[k].place == c.place {
			return k
		}
	}
}

// Store has the effect of the stores from one Len up to another. It keeps their order, since arrays may overlap.
func (l *Ledger[E]) Store(f *Flipper, from, to int) {
	cells := l.span(f, from, to)
	for i := len(cells) - 1; i >= 0; i-- {
		*cells[i].place = cells[i].last
	}
}

// Summand is a number whose additions may be made all at once. Those of an integer are exact even if it wraps.
type Summand interface {
	~float64 | ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// shifted returns what becomes of the sum now under the additions that took then to last. ok is false unless that is
// right up to rounding: an infinite sum has lost the terms, and one far greater than the path's has lost their digits.
func shifted[E Summand](now, then, last E) (sum E, ok bool) {
	sum = last + (now - then)
	if integer := E(1)/2 == 0; integer {
		return sum, true
	} else if math.Float64bits(float64(now)) == math.Float64bits(float64(then)) {
		return last, true
	}
	return sum, sum-sum == 0 && math.Abs(float64(then)) <= 0x1p16*max(math.Abs(float64(now)), math.Abs(float64(sum)))
}

// CanAdd reports whether the additions from one Len up to another may be made all at once.
func CanAdd[E Summand](l *Ledger[E], f *Flipper, from, to int) bool {
	for _, c := range l.span(f, from, to) {
		if _, ok := shifted(*c.place, c.then, c.last); !ok {
			return false
		}
	}
	return true
}

// AddAll makes the additions that CanAdd has allowed.
func AddAll[E Summand](l *Ledger[E]) {
	for _, c := range l.cells[:l.active] {
		*c.place, _ = shifted(*c.place, c.then, c.last)
	}
}
