package seek

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/scenario"
)

// worker runs the program, on one goroutine at a time.
type worker struct {
	*search
	argument []float64 // a copy of the point, which the program may overwrite
	source   rand.PCG
	rng      rand.Rand
	sampler  *boundary.Sampler
	pulse    boundary.Pulse

	_ [128]byte // keeps the next worker off the source's cache line
}

func (s *search) newWorker() *worker {
	n := len(s.Start)
	return &worker{search: s, argument: make([]float64, n+16)[:n:n]}
}

// job is a run, and what came of it.
type job struct {
	x        []float64
	scenario uint64
	// y is +Inf if the run failed, or was not made. drew is set if it took numbers from its generator.
	y          float64
	failure    *Failure
	made, drew bool
}

func (w *worker) run(j *job) {
	defer func() {
		if cause := recover(); cause != nil {
			j.failure = &Failure{X: slices.Clone(j.x), Err: fault.Panicked(cause)}
			j.failure.File, j.failure.Line = fault.PanicSite()
		}
	}()
	copy(w.argument, j.x)
	start := scenario.Numbered(j.scenario)
	w.source, w.rng, j.y, j.made = start, *rand.New(&w.source), math.Inf(1), true
	y := w.Func(w.argument, &w.rng)
	if j.drew = w.source != start; finite(y) {
		j.y = w.Sign * y
	} else {
		j.failure = &Failure{X: slices.Clone(j.x), Err: fmt.Errorf("the result is %v", y)}
	}
}

// worthSharing is the time from which a batch gains by waking other goroutines.
const worthSharing = 50 * time.Microsecond

// each calls do for the numbers below count, which take about so many runs in all. It returns how many workers it
// used. Nothing that do stores may depend on which of them it gets.
func (s *search) each(count int, runs float64, do func(w *worker, k int)) (workers int) {
	crew := s.crew[:min(len(s.crew), count)]
	if len(crew) <= 1 || runs*s.pace < worthSharing.Seconds() {
		for k := range count {
			do(s.crew[0], k)
		}
		return 1
	}
	var next atomic.Int64
	var all sync.WaitGroup
	serve := func(w *worker) {
		for k := int(next.Add(1)) - 1; k < count; k = int(next.Add(1)) - 1 {
			do(w, k)
		}
	}
	for _, w := range crew[1:] {
		all.Go(func() { serve(w) })
	}
	serve(crew[0])
	all.Wait()
	return len(crew)
}

// ledger is the account of the runs.
type ledger struct {
	// used counts them, with translated ones by their cost, and drawn the scenarios.
	used      float64
	drawn     uint64
	unaudited int
	// first is the value at the start, and varies is set once a run has given another than a run that it is compared with.
	first  float64
	varies bool
	// measuring is set for the runs that a stop does not prevent.
	measuring bool
	jobs      []job
}

func (s *search) halted() bool { return s.abandoned.Load() || !s.measuring && s.stopped.Load() }

// do makes the runs, as far as the budget and a stop allow. Unless the program is random, each may become the best point.
func (s *search) do(jobs []job) {
	for k, j := range jobs {
		jobs[k] = job{x: j.x, scenario: j.scenario, y: math.Inf(1)}
	}
	if s.Runs > 0 {
		jobs = jobs[:min(len(jobs), max(s.Runs-int(math.Ceil(s.used)), 0))]
	}
	began := time.Now()
	workers := s.each(len(jobs), float64(len(jobs)), func(w *worker, k int) {
		if !s.halted() {
			w.run(&jobs[k])
		}
	})
	s.clock(time.Since(began)*time.Duration(workers), float64(len(jobs)))
	if workers > 1 && s.crowded(jobs) {
		s.locked(func() { s.crew = s.crew[:1] })
		s.do(jobs)
		return
	}
	for k, j := range jobs {
		if !j.made {
			continue
		}
		if s.used++; j.failure != nil {
			s.locked(func() {
				s.outcome.Failures, s.outcome.Failure = s.outcome.Failures+1, cmp.Or(s.outcome.Failure, j.failure)
			})
		}
		switch {
		case s.random:
			s.varies = s.varies || k > 0 && j.scenario == jobs[k-1].scenario && j.y != jobs[k-1].y
		case j.drew:
			s.turned = true
		default:
			s.varies = s.varies || j.y != s.first
			s.consider(j.x, j.y)
		}
	}
}

// auditEvery is the number of shared runs for each that is made again alone.
const auditEvery = 32

// crowded makes some of the runs again, and reports whether one went otherwise beside the others. Those include
// any that failed or would be the best.
func (s *search) crowded(jobs []job) bool {
	for _, j := range jobs {
		s.unaudited++
		if due := s.unaudited >= auditEvery || j.failure != nil && s.outcome.Failures < auditEvery || !s.random && j.y < s.outcome.Value; due && j.made && !s.halted() {
			alone := job{x: j.x, scenario: j.scenario}
			if s.crew[0].run(&alone); !scenario.Same(alone.y, j.y) {
				return true
			}
			s.unaudited = 0
		}
	}
	return false
}

func finite(v float64) bool { return v-v == 0 }
