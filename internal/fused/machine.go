package fused

import (
	"errors"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/walk"
)

// Num is a float64 with its index on the tape, which is 0 for a constant.
type Num struct {
	V float64
	I int32
}

// Machine is the engine as generated code drives it. That code walks the whole
// tree in one call: it saves its state at each split, and goes on from there when
// the walk backs up. It words no errors. If it panics, the generic model runs in
// its place and meets the same fault.
type Machine engine

// resumer is the engine's part that only a Machine uses.
type resumer struct {
	// resume is the generated code, or nil. resuming selects it for a walk.
	resume   func(*Machine)
	resuming bool
	numbers  []Num
	// spent bounds the operations of the current path, and so the tape's length.
	spent, allowed int
	draws          draws
}

// sumResumed is Sum by generated code.
func (e *engine) sumResumed() {
	e.reset()
	e.last, e.spent = e.last&^(oneRun-1)+place(e.inputs), 0
	e.allowed = min(len(e.entries)-1-e.inputs, e.limit, 1<<13)
	e.draws.forget()
	e.root.Rewind()
	e.resume((*Machine)(e))
}

// Inputs returns the inputs, which the caller may overwrite.
func (m *Machine) Inputs() []Num {
	if len(m.numbers) != m.inputs {
		m.numbers = make([]Num, m.inputs)
	}
	numbers := m.numbers
	for i, v := range m.x[:len(numbers)] {
		numbers[i] = Num{v, int32(i + 1)}
	}
	return numbers
}

// Spend announces n operations. It must cover every Push.
func (m *Machine) Spend(n int) {
	if m.spent += n; m.spent > m.allowed {
		m.refill()
	}
}

var errSpent = errors.New("the generic model must count the operations")

func (m *Machine) refill() {
	if m.spent > m.limit {
		m.root.Abort(errSpent)
	}
	m.allowed = m.root.PollTape(m.spent-1, m.limit)
	m.reserve(m.allowed)
}

// Push returns the index of a number that has the partials da and db in those
// with the indices a and b.
func (m *Machine) Push(a int32, da float64, b int32, db float64) int32 {
	if a|b == 0 {
		return 0
	}
	m.last++
	e := &m.entries[uint32(m.last)]
	e.a, e.b, e.da, e.db, e.adjoint = a, b, da, db, 0
	return int32(m.last)
}

// Op is a comparison: 0 for <, 1 for <= and 2 for ==.
type Op = walk.Op

// Compare answers a comparison for the current path. If it also reports a split,
// the caller saves its state, and Return will later name the site.
func (m *Machine) Compare(op Op, a, b Num, site int32) (side, split bool) {
	if a.I|b.I == 0 {
		return op.Holds(a.V, b.V), false
	}
	side, s := m.root.Compare(op, a.V, b.V, 0)
	if s == nil || s.Pinned {
		return side, false
	}
	s.A, s.B, s.Mark, s.Site, s.Spent = a.I, b.I, int32(m.last)+1, site, int32(m.spent)
	return side, true
}

// Return ends a path with the result y. The caller goes on from the latest state
// saved at site, with side as the answer, or returns if site is negative.
func (m *Machine) Return(y Num) (site int32, side bool) {
	m.root.Arrive(y.V)
	if m.root.Beyond() {
		y = Num{V: m.beyond()}
	}
	value, s := m.backUp(y.V, y.I)
	if s == nil {
		(*engine)(m).collect(value)
		return -1, false
	}
	m.last, m.spent = m.last&^(oneRun-1)+place(m.kept), int(s.Spent)
	return s.Site, s.Side()
}

// Draws has r remember what it draws, and returns its position. Setting that back
// repeats the draws.
func (m *Machine) Draws(r *rand.Rand) *int { return &m.draws.of(r).at }
