package hook

// Scenario selects the random numbers that a run of a model draws. The zero
// Scenario is that of a run under no walk.
type Scenario struct {
	// Seed is the option of that name, and Sample counts only while Sampling.
	Seed, Sample      uint64
	Walking, Sampling bool
}

// seeded is a Walk that has options to choose its scenarios.
type seeded interface{ Scenario() Scenario }

// ScenarioOf returns the Scenario of the current run of w. A walk without a seed
// has one Scenario for all its runs.
func ScenarioOf[T any](w Walk[T]) Scenario {
	if s, ok := w.(seeded); ok {
		return s.Scenario()
	}
	return Scenario{Walking: true}
}

func (l *lifted[T, U]) Scenario() Scenario { return ScenarioOf(l.Walk) }
