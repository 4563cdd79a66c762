package smooth

import (
	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/num"
)

// Expect smooths the sub-model f by itself, and returns its smoothed value as a
// number. n sub-models of two paths each then cost 2n paths instead of 2^n.
//
// That is exact if the result enters the model's output linearly, as a term of a
// sum does. If the result is later compared or multiplied by itself, it is
// another smoothing: the rest of the model sees the mean of f, not its paths.
//
// f runs once for each of its paths, on a copy of x, so pass only the inputs it
// needs. It may read other numbers of the model, and call Expect itself. It must
// repeat itself and change nothing outside. If no element of x depends on an
// input of a smoothing, Expect is f(x).
func Expect[T num.Real[T]](x []T, f func(x []T) T) T { return submodel.Expect(x, f) }

// Fold returns the expected total of the rewards of step for t = 0, …, n-1. step
// edits state in place; the caller's slice is only the start, and stays as it is.
// step must leave x alone, repeat itself and change nothing else.
//
// Paths that reach the same state, with equal values and equal derivatives, go
// on as one, so counters and regimes cost steps × states. More states than
// Options.MaxStates are [ErrTooManyStates]. The total is a mean, as the result
// of [Expect] is: to compare the final state, do so in the last step.
func Fold[T num.Real[T]](x, state []T, n int, step func(t int, x, state []T) (reward T)) T {
	return submodel.Fold(x, state, n, step)
}
