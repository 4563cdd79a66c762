package estimate

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// Long batches let quasi-random noise work, and many batches make the standard
// error precise. A function's own random numbers leave little to gain from length.
const (
	steadyBatches = 32
	randomBatches = 256
)

// leastRuns returns the runs of the probe, two samples and one audit.
func leastRuns(inputs int) int { return probeRuns + 2*sampleRuns(inputs) + 1 }

// schedule hands out tasks, and adds up their sums. Both happen in one order that
// does not depend on the workers, and the clock decides only when a stage ends.
type schedule struct {
	*problem
	stopped atomic.Bool

	mu      sync.Mutex
	changed sync.Cond // a task was merged, or the estimate stopped
	err     error

	workers, batches int
	irregular        bool

	// The pilot has all inputs in one group. If it finds no better plan, it goes on
	// to the end.
	pilot, better plan
	piloting      bool
	pilotRuns     int

	issued, merged         int // tasks
	issuedRuns, mergedRuns int
	waiting                map[int]*task // done, but not yet in turn
}

func newSchedule(p *problem) *schedule {
	s := &schedule{problem: p, waiting: map[int]*task{}}
	s.changed.L = &s.mu
	return s
}

// begin follows the probe.
func (s *schedule) begin(workers int, random, repeats bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.workers, s.irregular, s.batches = workers, !repeats, steadyBatches
	if random || !repeats {
		s.batches = randomBatches
	}
	all := &group{inputs: make([]int, len(s.x)), share: 1, key: sobol.Derive(s.Seed, 1)}
	for i := range all.inputs {
		all.inputs[i] = i
	}
	s.pilot, s.piloting = plan{all}, true
	s.issuedRuns, s.mergedRuns = probeRuns, probeRuns
}

// next takes a task that is done, or nil, and returns another, or nil at the end.
func (s *schedule) next(done *task) *task {
	s.mu.Lock()
	defer s.mu.Unlock()
	if done != nil {
		s.merge(done)
	}
	for !s.stopped.Load() {
		pilotOver := s.piloting && s.spent()*pilotParts >= 1
		switch ahead := s.issued - s.merged; {
		case ahead >= 16*s.workers, pilotOver && ahead > 0:
			s.changed.Wait()
		case pilotOver:
			if s.piloting, s.pilotRuns = false, s.mergedRuns; s.pilot.batches() >= pilotBatches {
				s.better = regroup(s.snapshot(), sobol.Derive(s.Seed, 2))
			}
		default:
			return s.issue()
		}
	}
	return nil
}

// spent returns the part of the budget that is gone.
func (s *schedule) spent() (part float64) {
	if s.Runs > 0 {
		part = float64(s.issuedRuns) / float64(s.Runs)
	}
	if s.Time > 0 {
		part = max(part, float64(time.Since(s.start))/float64(s.Time))
	}
	return part
}

// issue returns the next task, unless it would overrun the budget.
func (s *schedule) issue() *task {
	g, left := s.pilot[0], math.MaxInt
	if s.better != nil {
		g = s.better.behind()
	}
	if s.Runs > 0 {
		left = s.Runs - s.issuedRuns
	}
	t := g.propose(left)
	if t.samples == 0 {
		return nil
	}
	// An audit costs one run, which small tasks take turns to pay.
	t.number, t.audit = s.issued, t.runs() < left && (s.issued%4 == 0 || t.runs() >= 64)
	if s.Time > 0 && s.issued >= 2 {
		elapsed := float64(time.Since(s.start))
		perRun := elapsed * float64(min(s.workers, s.issued)) / float64(s.issuedRuns)
		if elapsed+perRun*float64(t.runs()) > float64(s.Time) {
			return nil
		}
	}
	g.issue(t, s.batches)
	s.issued++
	s.issuedRuns += t.runs()
	return t
}

func (s *schedule) merge(done *task) {
	if done.irregular && s.workers > 1 {
		s.halt(errCrowded)
		return
	}
	s.waiting[done.number] = done
	for t := s.waiting[s.merged]; t != nil; t = s.waiting[s.merged] {
		delete(s.waiting, s.merged)
		t.group.merge(t)
		s.merged++
		s.mergedRuns += t.runs()
		s.irregular = s.irregular || t.irregular
	}
	s.changed.Broadcast()
}

// stop ends the estimate. Tasks in progress are abandoned at their next run.
func (s *schedule) stop(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.halt(err)
}

func (s *schedule) halt(err error) {
	if !s.stopped.Swap(true) {
		s.err = err
	}
	s.changed.Broadcast()
}

func (s *schedule) failure() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// result returns the estimate so far.
func (s *schedule) result() Result {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.snapshot()
}

func (s *schedule) snapshot() Result {
	r := Result{
		X: slices.Clone(s.x), Scale: slices.Clone(s.Scale), Method: s.Method, Seeds: []uint64{s.Seed},
		Runs: s.mergedRuns, Irregular: s.irregular, Workers: s.workers,
	}
	switch {
	case s.better.batches() >= 2 && s.mergedRuns >= 2*s.pilotRuns:
		s.better.report(&r)
	case s.pilot.batches() >= 2:
		s.pilot.report(&r)
	}
	return r
}
