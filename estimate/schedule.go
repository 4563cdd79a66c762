package estimate

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// schedule hands out tasks, and adds up their sums. Both happen in one order that
// does not depend on the workers, and the clock decides only when a stage ends.
type schedule struct {
	*problem
	stopped atomic.Bool

	mu      sync.Mutex
	changed sync.Cond // a task was merged, a worker left, or the estimate stopped
	err     error

	crew              []*worker
	random, irregular bool
	// unseeded is set if the model draws from global generators that its scenario does not reach.
	unseeded bool
	// probed is how long one run took.
	probed time.Duration

	stage       *stage
	tasks, runs int // that were merged
	// report stores the best estimate so far, if there is one.
	report   func(*Result)
	fallback string
	lines    []Line
}

// stage is a part of an estimate in which all workers serve one plan.
type stage struct {
	plan
	// It ends when the part until of the budget is spent, but the clock cannot end it before least tasks.
	// It leaves spare runs for what may follow.
	until        float64
	least, spare int

	start          time.Time
	issued, merged int // tasks
	first, runs    int // the runs before it, and those with all that were issued
	waiting        map[int]*task
	working        int
	// cut is set once no more tasks count, and fault if that is because one of them failed.
	cut   bool
	fault error
}

func newSchedule(p *problem) *schedule {
	s := &schedule{problem: p, report: func(*Result) {}}
	s.changed.L = &s.mu
	return s
}

// locked calls f while no snapshot is being taken.
func (s *schedule) locked(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// run has the crew do a stage, and returns its fault.
func (s *schedule) run(st stage) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	st.start, st.first, st.runs, st.waiting, st.working = time.Now(), s.runs, s.runs, map[int]*task{}, len(s.crew)
	s.stage = &st
	for _, w := range s.crew {
		go func() {
			if err := w.guard(w.serve); err != nil {
				s.stop(err)
			}
			s.locked(func() { w.leave() })
		}()
	}
	for st.working > 0 {
		s.changed.Wait()
	}
	return st.fault
}

// leave takes a worker off the stage, unless it was given up on.
func (w *worker) leave() {
	if !w.abandoned.Load() {
		w.stage.working--
		w.changed.Broadcast()
	}
}

// next takes a task that is done, or nil, and returns another, or nil at the end of the stage.
func (w *worker) next(done *task) *task {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.abandoned.Load() {
		return nil
	}
	if done != nil {
		w.merge(done)
	}
	for st := w.stage; !w.stopped.Load() && !st.cut; w.changed.Wait() {
		if st.issued-st.merged < 16*len(w.crew) {
			return w.issue()
		}
	}
	return nil
}

// spent returns the part of the budget that is gone after so many runs.
func (s *schedule) spent(runs int) (part float64) {
	if s.Runs > 0 {
		part = float64(runs) / float64(s.Runs)
	}
	if s.Time > 0 {
		part = max(part, float64(time.Since(s.start))/float64(s.Time))
	}
	return part
}

// issue returns the next task, unless the stage is over or it would overrun the budget.
func (s *schedule) issue() *task {
	st, left := s.stage, math.MaxInt
	if s.Runs > 0 {
		left = s.Runs - st.spare - st.runs
	}
	g := st.behind()
	t := g.propose(left)
	if t.samples <= 0 {
		return nil
	}
	// An audit costs one run, which small tasks take turns to pay.
	if t.turn, t.number = st.issued, s.tasks-st.merged+st.issued; t.runs < left && (t.number%4 == 0 || t.runs >= 64) {
		t.audit = true
		t.runs++
	}
	if st.issued >= st.least {
		if s.spent(st.runs) >= st.until {
			return nil
		}
		perRun := float64(time.Since(st.start)) * float64(min(len(s.crew), st.issued)) / float64(max(st.runs-st.first, 1))
		if s.Time > 0 && float64(time.Since(s.start))+perRun*float64(t.runs) > float64(s.Time) {
			return nil
		}
	}
	g.issue(t)
	st.issued++
	st.runs += t.runs
	return t
}

func (s *schedule) merge(done *task) {
	if done.irregular && len(s.crew) > 1 {
		s.halt(errCrowded)
		return
	}
	st := s.stage
	st.waiting[done.turn] = done
	for t := st.waiting[st.merged]; t != nil && !st.cut; t = st.waiting[st.merged] {
		delete(st.waiting, st.merged)
		// What flips cost is known only afterwards, so a task may turn out not to fit.
		if st.fault = t.fault; t.fault != nil || s.Runs > 0 && s.runs+t.runs > s.Runs-st.spare {
			st.cut = true
			break
		}
		t.group.merge(t)
		st.merged++
		s.tasks++
		s.runs += t.runs
		s.irregular = s.irregular || t.irregular
	}
	s.changed.Broadcast()
}

// stop ends the estimate. Tasks in progress are abandoned at their next run.
func (s *schedule) stop(err error) { s.locked(func() { s.halt(err) }) }

func (s *schedule) halt(err error) {
	if !s.stopped.Swap(true) {
		s.err = err
	}
	s.changed.Broadcast()
}

// result returns the estimate so far.
func (s *schedule) result() Result {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.blank()
	s.report(&r)
	return r
}

// blank returns a Result without the estimate itself.
func (s *schedule) blank() Result {
	return Result{
		X: slices.Clone(s.x), Scale: slices.Clone(s.Scale), Method: Differences, Seeds: []uint64{s.Seed},
		Runs: s.runs, Irregular: s.irregular, Workers: len(s.crew), Fallback: s.fallback, Lines: slices.Clone(s.lines),
	}
}
