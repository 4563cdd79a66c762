package estimate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// worker runs the function, on one goroutine at a time.
type worker struct {
	*schedule
	// point and scenario are those of the current run.
	point    []float64
	scenario uint64

	argument []float64 // a copy of point, which the function may overwrite
	noise    []float64
	source   rand.PCG
	rng      rand.Rand
	_        [128]byte // keeps the next worker off the source's cache line
}

func newWorker(s *schedule) *worker {
	n := len(s.x)
	room := make([]float64, 3*n+16) // likewise
	return &worker{schedule: s, point: room[:n], argument: room[n : 2*n : 2*n], noise: room[2*n : 3*n]}
}

// seeded returns the source of the current scenario, before any draw.
func (w *worker) seeded() rand.PCG { return *rand.NewPCG(w.scenario, sobol.Derive(w.scenario, 0)) }

// call runs the function at w.point in w.scenario.
func (w *worker) call() float64 {
	copy(w.argument, w.point)
	w.source, w.rng = w.seeded(), *rand.New(&w.source)
	y := w.f(w.argument, &w.rng)
	if !finite(y) {
		panic(halt{fmt.Errorf("the result is %v", y)})
	}
	return y
}

// run is call, unless the estimate has been stopped.
func (w *worker) run() float64 {
	if w.stopped.Load() {
		panic(halt{})
	}
	return w.call()
}

const probeRuns = 2

// probe runs the function twice at the point itself. It reports whether that drew
// from the generator, and whether it gave the same result.
func (w *worker) probe() (random, repeats bool) {
	copy(w.point, w.x)
	w.scenario = sobol.Derive(w.Seed, 0)
	y := w.run()
	return w.source != w.seeded(), same(y, w.run())
}

// same allows for a sum whose terms came in another order.
func same(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(a) }

// serve does tasks until there are none.
func (w *worker) serve() {
	for t := w.next(nil); t != nil; t = w.next(t) {
		w.differences(t)
	}
}
