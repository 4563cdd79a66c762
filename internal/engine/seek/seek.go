// Package seek searches for the least value of a program, or its least mean over scenarios.
//
// A search is a series of attempts, each by one method from one point, for a part of the budget. With few inputs
// these are mostly gonum's gradient-free methods (few.go). With more, pilots find the scale and the method that
// serve best, and those get the rest (many.go). The attempts' points compete on common scenarios (judge.go).
// Under a budget of runs the clock decides nothing, and neither does the number of workers.
package seek

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// Problem is what to search.
type Problem struct {
	Func        func(x []float64, rng *rand.Rand) float64
	Translation boundary.Translation
	// Sign is 1 to minimise and -1 to maximise. All values in this package are multiplied by it.
	Sign float64
	// Start lies between Min and Max.
	Start, Min, Max []float64
	// Time and Runs limit the search, unless they are 0. Thorough has it use them for other minima, even if it has confirmed one.
	Time     time.Duration
	Runs     int
	Thorough bool
	Seed     uint64
	Workers  int
	// Descend goes downhill from a point of a program that is not random, and checks where it ends. Unless the
	// search is Thorough, its first has DescentRuns and no limit on time.
	Descend     func(Local) Verdict
	DescentRuns int

	// random is set if an earlier search found that out too late.
	random bool
}

// search is the state of one.
type search struct {
	Problem
	// stopped ends the attempts, and abandoned the measuring of their result too.
	stopped, abandoned atomic.Bool
	// Each of the steps is answered on taken, until unwatched is closed.
	steps            chan Point
	taken, unwatched chan struct{}

	// These, and the limits, are read from outside under the lock.
	mu      sync.Mutex
	began   time.Time
	outcome Outcome
	crew    []*worker
	// pace is the seconds that a run takes.
	pace float64

	ledger
	judge
	// unseeded is set if the program does not repeat itself in a scenario. turned is set if it was taken for one that draws no numbers, and does.
	unseeded, turned bool
	luck             *rand.Rand
	// free are the inputs that their bounds let move, and units the lengths over which each is thought to matter.
	free  []int
	units []float64
	// The phase in progress starts at the part base of the whole budget, and has the part length.
	base, length float64
	// scale is that of the noise now. The workers' samplers share it.
	scale []float64
}

func newSearch(p Problem) *search {
	s := &search{
		Problem: p, began: time.Now(), length: 1,
		steps: make(chan Point), taken: make(chan struct{}, 1), unwatched: make(chan struct{}),
		scale: make([]float64, len(p.Start)), luck: rand.New(rand.NewPCG(sobol.Derive(p.Seed, 1), 1)),
	}
	s.crew = []*worker{s.newWorker()}
	for i := range p.Start {
		if p.Min[i] < p.Max[i] {
			s.free = append(s.free, i)
		}
	}
	return s
}

func (s *search) locked(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// FewInputs is the most for which gradient-free methods can search the whole box.
const FewInputs = 8

// conduct makes the search. It leaves no Point if the start fails.
func (s *search) conduct() {
	if !s.probe() {
		return
	}
	origin := s.outcome.Point
	if s.chooseUnits(); !s.random && len(s.free) > 0 && s.sloped() {
		s.descendFirst()
	}
	for _, horizon := range s.horizons() {
		now := s.base + s.length*s.spent()
		if s.outcome.Ending != Open || len(s.free) == 0 || !(now < 1) {
			break
		} else if now >= horizon {
			continue
		}
		s.base, s.length = now, horizon-now
		if s.openTrials(); s.random {
			origin = s.outcome.Point // which now has its value in those
		}
		if len(s.free) <= FewInputs {
			s.few(origin)
		} else {
			s.many(origin)
		}
		origin = s.outcome.Point
	}
	s.conclude()
}

// horizons returns the parts of the budget at which the phases end. Each is a whole search from the point of the
// last, and sixteen times as long, so that a long search has a good point early.
func (s *search) horizons() []float64 {
	all := []float64{1}
	for all[0]/16*s.budget() > 2000*float64(len(s.free)+20) {
		all = slices.Insert(all, 0, all[0]/16)
	}
	return all
}

// probe runs the start, and learns the program's habits. It reports whether that had a value.
func (s *search) probe() bool {
	run := job{x: s.Start, scenario: s.scenario(s.fresh(1), 0)}
	first, again := []job{run}, []job{run}
	random := s.random
	s.random = true // so that no run counts as the best
	if s.do(first); !finite(first[0].y) {
		return false
	}
	s.first = first[0].y
	start := Point{X: slices.Clone(s.Start), Value: s.first}
	if random || first[0].drew {
		start.StdErr = math.Inf(1)
	}
	s.publish(start)
	s.do(again)
	s.unseeded = again[0].made && !scenario.Same(s.first, again[0].y) || s.Translation.DrawsGlobally() && !first[0].drew
	s.random = random || first[0].drew || s.unseeded
	s.locked(func() {
		// A program that does not repeat itself has a state, which goroutines might share.
		for len(s.crew) < s.Workers && !s.unseeded {
			s.crew = append(s.crew, s.newWorker())
		}
	})
	return true
}
