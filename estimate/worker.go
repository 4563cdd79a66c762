package estimate

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"gonum.org/v1/gonum/mathext"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/scenario"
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
	sampler  *boundary.Sampler

	pulse     boundary.Pulse
	abandoned atomic.Bool

	_ [128]byte // keeps the next worker off the source's cache line
}

func newWorker(s *schedule) *worker {
	n := len(s.x)
	room := make([]float64, 3*n+16) // likewise
	return &worker{schedule: s, point: room[:n], argument: room[n : 2*n : 2*n], noise: room[2*n : 3*n]}
}

// quasi gives the worker the noise with the given index in a quasi-random sequence.
func (w *worker) quasi(key uint64, index int) {
	sobol.Point(w.noise, key, uint64(index))
	for i, p := range w.noise {
		w.noise[i] = mathext.NormalQuantile(p)
	}
}

// draw gives the worker independent noise.
func (w *worker) draw(key uint64) {
	w.source.Seed(sobol.Derive(key, 2), sobol.Derive(key, 3))
	w.rng = *rand.New(&w.source)
	for i := range w.noise {
		w.noise[i] = w.rng.NormFloat64()
	}
}

// place moves to the point that has the noise, times sign, and to a scenario.
func (w *worker) place(sign float64, scenario uint64) {
	for i, u := range w.noise {
		w.point[i] = w.x[i] + sign*w.Scale[i]*u
	}
	w.scenario = scenario
}

// seeded returns the source of the current scenario, before any draw.
func (w *worker) seeded() rand.PCG { return scenario.Numbered(w.scenario) }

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
// from the generator, whether it gave the same result, and how long the second took.
func (w *worker) probe() (random, repeats bool, took time.Duration) {
	copy(w.point, w.x)
	w.scenario = sobol.Derive(w.Seed, 0)
	y := w.run()
	start := time.Now()
	repeats = scenario.Same(y, w.run())
	return w.source != w.seeded(), repeats, time.Since(start)
}

// serve does tasks until there are none.
func (w *worker) serve() {
	for t := w.next(nil); t != nil; t = w.next(t) {
		start := time.Now()
		t.group.do(w, t)
		t.took = time.Since(start)
	}
}
