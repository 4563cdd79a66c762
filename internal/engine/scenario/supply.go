package scenario

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// An estimate gives each run one PCG. The model's other generators are derived from that as this
// file says, so that the original and its translation draw the same numbers.

// Fork returns the source of a model's further generator. A model keeps its streams apart for a reason.
func Fork(first rand.Source) rand.PCG { return *rand.NewPCG(first.Uint64(), first.Uint64()) }

// Counter is the source behind the global generators.
type Counter uint64

// CounterOf returns the Counter that goes with a run's PCG, before any draw from that.
func CounterOf(first *rand.PCG) Counter {
	words := Words(first)
	return Counter(sobol.Derive(words[0], words[1]))
}

// Uint64 implements rand.Source.
func (c *Counter) Uint64() uint64 {
	*c++
	return c.Latest()
}

// Latest returns the draw that brought a Counter to c.
func (c Counter) Latest() uint64 { return sobol.Derive(0, uint64(c)) }
