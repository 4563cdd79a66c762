package audit

import (
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// Mean adds up the paths of a sub-model one by one, so that the tape holds only one of them.
// It keeps their gradient in the nodes that came before. It is not for second derivatives.
type Mean struct {
	tape *Tape
	base int
	// total has all of a node but its operands.
	total    node
	truth    vast.Float
	operands []int32
	partials map[int32]vast.Float
}

// Mean starts a sum of terms that are computed on the nodes from base on.
func (t *Tape) Mean(base int) *Mean {
	t.Truncate(base)
	return &Mean{tape: t, base: base, partials: map[int32]vast.Float{}}
}

// Add adds a term, and takes its nodes off the tape.
func (m *Mean) Add(term Ref) {
	t, total := m.tape, &m.total
	n := t.node(term, 0)
	if n.gain >= total.gain {
		total.input = n.input
	}
	total.V, total.exact, total.gain, m.truth = total.V+n.V, total.exact+n.exact, total.gain+n.gain, m.truth.Add(n.True())
	total.moves, total.blame = total.moves || n.moves, total.blame.Or(n.blame)
	if n.Mark != nil && !total.Overflowed() {
		total.Mark = n.Mark
	}
	if t.adjoints = zeros(t.adjoints, len(t.nodes)-m.base); int(term.Index) >= m.base {
		t.adjoints[int(term.Index)-m.base] = vast.Of(1)
		t.sweep(t.adjoints, m.base, m.base, m.pass)
	} else if n.moves {
		m.pass(term.Index, vast.Of(1))
	}
	t.Truncate(m.base)
}

func (m *Mean) pass(index int32, bar vast.Float) {
	sum, seen := m.partials[index]
	if !seen {
		m.operands = append(m.operands, index)
	}
	m.partials[index] = sum.Add(bar)
}

// Value returns the sum so far.
func (m *Mean) Value() float64 { return m.total.V }

// Write appends the sum, rounded to v, as a chain of at least one node. It calls link for each, with
// an earlier node and the partial in it. Each link but the first also adds the one before.
func (m *Mean) Write(v float64, link func(index int32, partial float64)) {
	t, n := m.tape, m.total
	if n.V = v; n.Mark != nil {
		n.Mark = &mishap.Mark{True: m.truth, Overflowed: n.Overflowed(), Origin: n.Origin()}
	}
	if len(m.operands) == 0 {
		m.operands = append(m.operands, 0)
	}
	for _, index := range m.operands {
		n.operands[0], n.partials[0] = index, m.partials[index]
		t.nodes = append(t.nodes, n)
		link(index, n.partials[0].Float64())
		n.operands[1], n.partials[1] = int32(len(t.nodes)-1), vast.Of(1)
	}
}
