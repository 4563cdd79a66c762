package rewind

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/scenario"
)

// Mark is a state of a generator, from which several paths start.
type Mark interface {
	// Back returns the generator to the state.
	Back()
	// Arrive ends a path, and reports whether all so far have left the generator alike.
	Arrive() bool
	// End leaves the generator as the last path did.
	End()
}

// MarkOf returns the present state of r. A source of a known kind is wound back in place, so
// that whatever else uses it afterwards finds it right. Any other is put behind a Recording.
func MarkOf(r *rand.Rand) Mark {
	if position := scenario.PositionOf(r); position != nil {
		return newMark(position)
	}
	switch source := scenario.SourceOf(r).(type) {
	case *rand.ChaCha8:
		return newMark(source)
	case *Recording:
		return newMark(&source.At)
	}
	return newMark(&Record(r).At)
}

type mark[S comparable] struct {
	state          *S
	start, end     S
	arrived, apart bool
}

func newMark[S comparable](state *S) Mark { return &mark[S]{state: state, start: *state} }

func (m *mark[S]) Back() { *m.state = m.start }

func (m *mark[S]) Arrive() bool {
	m.apart = m.apart || m.arrived && *m.state != m.end
	m.end, m.arrived = *m.state, true
	return !m.apart
}

func (m *mark[S]) End() { *m.state = m.end }
