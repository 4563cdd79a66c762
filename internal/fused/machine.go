package fused

import (
	"errors"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/rewind"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
)

// Num is a float64 with its index on the tape, which is 0 for a constant.
type Num struct {
	V float64
	I int32
}

// Machine is the engine as generated code drives it. genrt.Machine documents it.
type Machine engine

// resumer is the engine's part that only a Machine uses.
type resumer struct {
	// resume is the generated code, or nil. resuming selects it for a walk.
	resume   func(*Machine)
	resuming bool
	numbers  []Num
	// allowed - left bounds the operations of the current path, and so the
	// tape's length.
	allowed, left int
	draws         rewind.Set
}

// sumResumed is Sum by generated code.
func (e *engine) sumResumed() {
	e.reset()
	e.last = e.last.run() + place(e.inputs)
	e.allowed = min(len(e.entries)-1-e.inputs, e.limit, 1<<13)
	e.left = e.allowed
	e.draws.Forget()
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

// Offer tells the walk that the generic model can merge states.
func (m *Machine) Offer() { m.root.Own.Offered = true }

// Spend announces n operations. It must cover every Push.
func (m *Machine) Spend(n int) {
	if m.left -= n; m.left < 0 {
		m.refill()
	}
}

var errSpent = errors.New("the generic model must count the operations")

func (m *Machine) refill() {
	spent := m.allowed - m.left
	if spent > m.limit {
		m.walker.Abort(errSpent)
	}
	m.allowed = m.walker.PollTape(spent-1, m.limit)
	m.left = m.allowed - spent
	m.reserve(m.allowed)
}

// Push records an operation, unless both operands are constants.
func (m *Machine) Push(a int32, da float64, b int32, db float64) int32 {
	if a|b == 0 {
		return 0
	}
	m.last++
	e := &m.entries[uint32(m.last)]
	e.a, e.b, e.da, e.db, e.adjoint = a, b, da, db, 0
	return int32(m.last)
}

// Compare answers a comparison, and reports whether the caller must save its state.
func (m *Machine) Compare(op walk.Op, a, b Num, site int32) (side, split bool) {
	if a.I|b.I == 0 {
		return op.Holds(a.V, b.V), false
	}
	side, s := m.walker.Compare(op, a.V, b.V, 0)
	if s == nil || s.Pinned {
		return side, false
	}
	s.A, s.B, s.Mark, s.Site, s.Spent = a.I, b.I, int32(m.last)+1, site, int32(m.allowed-m.left)
	return side, !m.walker.Sampling
}

// Return ends a path, and names the site to go on from.
func (m *Machine) Return(y Num) (site int32, side bool) {
	m.root.Arrive(y.V)
	if m.block != nil {
		m.outputs = append(m.outputs[:0], cell{v: y.V, at: place(y.I)})
		return -1, false
	}
	if m.root.Beyond() {
		y = Num{V: m.beyond()}
	}
	value, s := m.backUp(y.V, y.I)
	if s == nil {
		(*engine)(m).collect(value)
		return -1, false
	}
	return m.goBack(s)
}

func (m *Machine) goBack(s *walk.Split) (site int32, side bool) {
	m.last, m.left = m.last.run()+place(m.kept), m.allowed-int(s.Spent)
	return s.Site, s.Side()
}

// Sampling reports whether the current run follows one random path.
func (m *Machine) Sampling() bool { return m.walker.Sampling }

// Enter starts the walk of a sub-model.
func (m *Machine) Enter(linear bool) {
	m.enter(m.last.index(), 1, linear).spent = m.allowed - m.left
	m.walker.Rewind()
}

// Leave ends a path of the sub-model, and names the site to go on from. For the
// site -1 it returns the mean, and -2 stands for the sub-model's start.
func (m *Machine) Leave(y Num) (mean Num, site int32, side bool) {
	l := m.levels[m.depth-1]
	value, s, done := m.arrive(l, y)
	if s != nil {
		site, side = m.goBack(s)
		return y, site, side
	}
	if !done {
		l.walker.Draw()
		return y, -2, false
	}
	last := m.condense(l, l.base)
	l.walker.Leave(l.outer.walker)
	m.exit()
	m.last, m.left = m.last.run()+place(last), m.allowed-l.spent
	m.Spend(int(last-l.base) + 1)
	return Num{value, last}, -1, false
}

// Scenario returns that of the current run. A model without inputs has none, since
// its generic form has no number by which to find the walk.
func (m *Machine) Scenario() hook.Scenario {
	if m.inputs == 0 {
		return hook.Scenario{}
	}
	return m.scenario
}

// Draws returns the position of r in its recording.
func (m *Machine) Draws(r *rand.Rand) *int { return &m.draws.Of(r).At }

// Smoothed reports whether the comparisons of a are smoothed.
func (m *Machine) Smoothed(a Num) bool {
	_, smoothed := m.walker.Below()
	return smoothed && a.I != 0
}
