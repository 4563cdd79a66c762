package merge

import (
	"slices"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Model returns the results of f, whose loops merge, and which may be called again and again. It is itself a loop
// of one turn, since the numbers of a sub-model's paths all last, and so a replay need not run an inner loop again.
func Model[T num.Real[T]](w hook.Walk[T], f func() []T) (y []T) {
	l := New(w, "", func(s *State[T]) {
		s.Variable("the result", ^uint64(0))
		Reference(s, &y, true, func() {
			for i := range y {
				s.Number(&y[i], true)
			}
		})
	})
	l.Turn(func() Way {
		y = slices.Clip(slices.Clone(f()))
		return Done
	})
	l.Leave()
	return y
}
