package fault

import (
	"errors"
	"fmt"
)

// The errors that the public packages export. Package smooth documents them.
var (
	ErrOption             = errors.New("smooth: bad option")
	ErrInput              = errors.New("smooth: bad input")
	ErrInvalidPath        = errors.New("smooth: invalid path")
	ErrNotFinite          = errors.New("smooth: a derivative is not finite")
	ErrTooManyPaths       = errors.New("smooth: too many paths")
	ErrTooManyComparisons = errors.New("smooth: too many comparisons on one path")
	ErrTooManyStates      = fmt.Errorf("%w: too many states", ErrTooManyPaths)
	ErrTapeFull           = errors.New("smooth: the tape is full")
	ErrReplay             = errors.New("smooth: the model did not repeat itself")
	ErrStaleNumber        = errors.New("smooth: a number outlived its run of the model")
)

// Stale panics with ErrStaleNumber.
func Stale() {
	Raise("%w; it comes from another path or call, so compute it again from the inputs, or keep only its Float64()", ErrStaleNumber)
}

// Outputs is the fault of a path with another number of results than the first.
func Outputs(want, got int) error {
	return fmt.Errorf("the model returned %d results, but %d on the original program's path", got, want)
}
