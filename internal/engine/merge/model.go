package merge

import (
	"slices"

	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Model returns the results of f, whose loops merge. It is itself a loop of one turn, since the
// numbers of a sub-model's paths all last, and so a replay need not run an inner loop again.
func Model[T num.Real[T]](x []T, f func(x []T) []T) []T {
	anchor := submodel.Anchor(x)
	var y []T
	l := New(hook.Open(anchor.Smoother()), "", func(s *State[T]) {
		s.Variable("the result", ^uint64(0))
		Reference(s, &y, true, func() {
			for i := range y {
				s.Number(&y[i], true)
			}
		})
	})
	argument := make([]T, len(x))
	l.Turn(func() Way {
		copy(argument, x)
		y = slices.Clip(slices.Clone(f(argument)))
		return Done
	})
	if l.Leave(); !l.plan.Composed {
		for i := range y {
			y[i] = submodel.Watch(anchor, y[i])
		}
	}
	return y
}
