package genrt

import (
	oldrand "math/rand"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Scenario selects the random numbers of one run of a model. All paths of a walk
// have the same, and under Options.Samples each sample has its own, whatever the
// number of Workers. The zero Scenario is that of a run under no walk.
type Scenario struct{ run hook.Scenario }

// ScenarioOf returns the Scenario of the run that anchor belongs to.
func ScenarioOf[T num.Real[T]](anchor T) Scenario {
	s := anchor.Smoother()
	if s == nil {
		return Scenario{}
	}
	return Scenario{hook.ScenarioOf(hook.Open(s))}
}

// Scenario is ScenarioOf for code that resumes.
func (m *Machine) Scenario() Scenario { return Scenario{(*fused.Machine)(m).Scenario()} }

// Global returns a new generator for the run to draw from in place of the global
// one of math/rand/v2. Under no walk it draws from that one.
func (s Scenario) Global() *rand.Rand { return scenario.Global(s.run) }

// OldGlobal is Global for math/rand.
func (s Scenario) OldGlobal() *oldrand.Rand { return scenario.OldGlobal(s.run) }

// Record returns a generator for Replay, which takes numbers from g as they are first
// needed and remembers them. G is a *Rand, Source or Source64 of math/rand or
// math/rand/v2. A g that is nil, or came from Record, is returned as it is.
func Record[G any](g G) G {
	switch p := any(&g).(type) {
	case **rand.Rand:
		*p = scenario.RecordRand(*p)
	case *rand.Source:
		*p = scenario.Record(*p)
	case **oldrand.Rand:
		*p = scenario.RecordOldRand(*p)
	case *oldrand.Source:
		*p = scenario.RecordOld(*p)
	case *oldrand.Source64:
		*p, _ = scenario.RecordOld(*p).(oldrand.Source64)
	}
	return g
}

// Replay returns a new generator for one run, if g came from Record, and otherwise g.
// It gives what the recorded generator would have given, or for a sample, a stream of
// the sample's own. After Seed, one of math/rand goes on as that package's source does.
// Several goroutines may replay one g.
func Replay[G any](s Scenario, g G) G {
	switch p := any(&g).(type) {
	case **rand.Rand:
		*p = scenario.ReplayRand(s.run, *p)
	case *rand.Source:
		*p = scenario.Replay(s.run, *p)
	case **oldrand.Rand:
		*p = scenario.ReplayOldRand(s.run, *p)
	case *oldrand.Source:
		*p = scenario.ReplayOld(s.run, *p)
	case *oldrand.Source64:
		*p, _ = scenario.ReplayOld(s.run, *p).(oldrand.Source64)
	}
	return g
}

// Position returns the whole state of r's source: restoring the two words repeats
// the draws made since. It panics unless the source is a *rand.PCG, replays a
// recording, or is that of Global under a walk.
func Position(r *rand.Rand) *[2]uint64 { return scenario.Position(r) }
