package optim

import (
	"errors"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/seek"
)

// local reports whether another point or sharpness may avoid the error.
func local(err error) bool {
	_, failed := errors.AsType[*seek.Failure](err)
	return failed || slices.ContainsFunc([]error{seek.ErrSlopeless, smooth.ErrInvalidPath, smooth.ErrNotFinite, smooth.ErrTooManyPaths, smooth.ErrTooManyComparisons, smooth.ErrTapeFull},
		func(target error) bool { return errors.Is(err, target) })
}

// slopeless reports whether the point of a failed gradient may still have a value.
func slopeless(err error) bool {
	return errors.Is(err, smooth.ErrNotFinite) || errors.Is(err, smooth.ErrTapeFull)
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v-v != 0 })
}
