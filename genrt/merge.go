package genrt

import (
	"cmp"

	"github.com/smoothad/smooth/internal/engine/merge"
	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// These serve the second translation of a model, whose loops merge the paths that reach equal states.

// Merging reports whether the walk of x wants that translation. If there is none, offered is
// false. obstacles says what keeps other loops from merging.
func Merging[T num.Real[T]](x []T, offered bool, obstacles string) bool {
	for _, v := range x {
		if s := v.Smoother(); s != nil {
			plan := hook.Open(s).Plan()
			plan.Offered, plan.Obstacles = plan.Offered || offered, cmp.Or(obstacles, plan.Obstacles)
			return offered && plan.Patience > 0
		}
	}
	return false
}

// Offer tells the walk that the generic model has such a translation.
func (m *Machine) Offer() { (*fused.Machine)(m).Offer() }

// Merged runs that translation at x. traceless says that a call changes nothing that the next one sees.
func Merged[T num.Real[T]](x []T, traceless bool, f func(*Run[T]) T) T {
	return MergedVector(x, traceless, func(run *Run[T]) []T { return []T{f(run)} })[0]
}

// MergedVector is Merged for a model with several results.
func MergedVector[T num.Real[T]](x []T, traceless bool, f func(*Run[T]) []T) []T {
	run := Start(x) // whose boxes must outlast a path
	if !traceless {
		return WatchAll(run.Anchor, f(run))
	}
	return WatchAll(run.Anchor, merge.Model(hook.Open(run.Anchor.Smoother()), func() []T {
		run.global, run.oldGlobal = nil, nil
		return f(run)
	}))
}

// Recorded reports whether g came from Record.
func Recorded[G any](g G) bool { return scenario.Recorded(g) }

// Loop runs a loop over all its states at once.
type Loop[T num.Real[T]] merge.Loop[T]

// Merge starts the loop at a line. state lists all that it may write.
func Merge[T num.Real[T]](run *Run[T], where string, state func(*State[T])) *Loop[T] {
	return (*Loop[T])(merge.New(hook.Open(run.Anchor.Smoother()), where, func(s *merge.State[T]) { state((*State[T])(s)) }))
}

// Turn takes each state through body, and reports whether any is still in the loop. body returns
// 0 to go on, 1 to leave by the loop's end, or the number of another exit.
func (l *Loop[T]) Turn(body func() int) bool { return (*merge.Loop[T])(l).Turn(body) }

// Again reports whether the current turn is not the first.
func (l *Loop[T]) Again() bool { return (*merge.Loop[T])(l).Again() }

// Leave puts in place the state in which the current path leaves the loop, and returns its exit.
func (l *Loop[T]) Leave() int { return (*merge.Loop[T])(l).Leave() }
