package driver

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// Returned is the panic by which an original program reports the error that it returned.
type Returned struct{ Err error }

func (r Returned) Error() string { return "the model returned an error: " + r.Err.Error() }

// globalSource is a scenario.Counter from which any goroutine may draw.
type globalSource struct{ state atomic.Uint64 }

func (s *globalSource) Uint64() uint64 { return scenario.Counter(s.state.Add(1)).Latest() }

// original runs the user's function, and makes up for its habits.
type original struct {
	Model
	trail *trail
	tried bool
	// doubted ends the job at its next run.
	doubted atomic.Bool
	// lent is set if a translation holds the data too. It cannot be given copies.
	lent bool

	// Once the model has drawn from the global generators, each run seeds them from
	// its scenario, and so runs take turns.
	global    globalSource
	untouched uint64
	drawn     atomic.Bool
	turn      sync.Mutex
}

// newOriginal takes over the global generators.
func newOriginal(m Model, t *trail, seed uint64) *original {
	o := &original{Model: m, trail: t, untouched: sobol.Derive(seed, 0)}
	if o.global.state.Store(o.untouched); m.Share != nil {
		m.Share(&o.global, &o.global)
	}
	return o
}

// run is the estimate.Func.
func (o *original) run(x []float64, rng *rand.Rand) float64 {
	if !o.tried { // the first run has no others beside it
		o.tried = true
		o.call(slices.Clone(x), rng, rand.New(rand.NewPCG(0, 0)))
		if o.Data.restore() && o.lent {
			o.doubted.Store(true)
		}
	}
	if o.doubted.Load() {
		panic("the data may have changed")
	}
	return o.call(x, rng, rng)
}

// call runs the function with rng, for the worker that has the generator own.
func (o *original) call(x []float64, own, rng *rand.Rand) float64 {
	source, place := scenario.SourceOf(rng).(*rand.PCG), o.trail.place(own)
	start := *source
	if !o.drawn.Load() {
		y := o.noted(place, x, rng)
		if o.global.state.Load() == o.untouched {
			return y
		}
		// This run's global draws were not those of its scenario, so it is made again.
		o.drawn.Store(true)
		*source = start
		copy(x, place.point())
	}
	o.turn.Lock()
	defer o.turn.Unlock()
	o.global.state.Store(uint64(scenario.CounterOf(source)))
	y := o.noted(place, x, rng)
	if *source == start { // an estimate knows a random model by a generator that has moved
		source.Uint64()
	}
	return y
}

func (o *original) noted(p place, x []float64, rng *rand.Rand) float64 {
	defer p.leave(p.enter(x))
	return o.Original(x, rng)
}

// habits returns notes on those that cost time. crowded says that several workers shared the runs.
func (o *original) habits(crowded bool) (notes []string) {
	if o.drawn.Load() && crowded {
		notes = append(notes, "the model draws from the global generator, so its runs took turns; give it a *rand.Rand parameter to gain from --workers")
	}
	if o.Data.Copies() {
		notes = append(notes, "the model seems to change its data, so each run got a fresh copy")
	}
	return notes
}
