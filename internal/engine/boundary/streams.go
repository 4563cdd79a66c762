package boundary

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/scenario"
)

// MaxGenerators is the most generators that a translated model may take.
const MaxGenerators = 4

// Position is the state of all the generators of a run.
type Position struct {
	given  [MaxGenerators]rand.PCG
	global scenario.Counter
}

// Streams are the generators of a run. They give the numbers that the original gets in the same
// scenario. Code never has to undo a draw from them, since the Flipper winds them back.
type Streams struct {
	// Position may be read, and set to what it was at another time of the run.
	Position Position

	given  [MaxGenerators]rand.Rand
	global rand.Rand
	handed int
}

// start begins a run whose first generator has the given source.
func (s *Streams) start(source rand.PCG) {
	s.Position.given[0], s.Position.global, s.handed = source, scenario.CounterOf(&source), 0
}

// Next returns the next of the generators that the model takes. Each after the first is forked from that.
func (s *Streams) Next() *rand.Rand {
	k := s.handed
	if s.handed++; k > 0 {
		s.Position.given[k] = scenario.Fork(&s.Position.given[0])
	}
	s.given[k] = *rand.New(&s.Position.given[k])
	return &s.given[k]
}

// Global returns what stands for the global generators.
func (s *Streams) Global() *rand.Rand {
	s.global = *rand.New(&s.Position.global)
	return &s.global
}

// print returns a number that differs once the generator that a region may draw from has moved.
func (s *Streams) print() (sum uint64) {
	for k := range s.handed {
		sum += scenario.Words(&s.Position.given[k])[1]
	}
	return sum + uint64(s.Position.global)
}
