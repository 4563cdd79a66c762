package smooth

import "github.com/smoothad/smooth/internal/engine/fault"

// Test for these with errors.Is, here and in package trace. The returned error
// says where in the model it arose and what to change. A stopped context gives
// its own error, and a panic with an error value keeps that as a cause.
var (
	// ErrOption is a bad field of Options, or a kernel that misbehaves or panics.
	ErrOption = fault.ErrOption
	// ErrInput is a bad argument, such as a NaN input.
	ErrInput = fault.ErrInput
	// ErrInvalidPath is a path that panics, compares a NaN, has a result that is not
	// finite, or is changed by an overflow below float64. A flipped path that hits a
	// limit is invalid too.
	ErrInvalidPath = fault.ErrInvalidPath
	// ErrNotFinite is a derivative that is infinite or unknown.
	ErrNotFinite = fault.ErrNotFinite
	// ErrTooManyPaths is a tree with more than Options.MaxPaths paths.
	ErrTooManyPaths = fault.ErrTooManyPaths
	// ErrTooManyStates is a [Fold] past Options.MaxStates. It is ErrTooManyPaths too.
	ErrTooManyStates = fault.ErrTooManyStates
	// ErrTooManyComparisons is a path past Options.MaxComparisons, or calls
	// nested more than 2^19 deep.
	ErrTooManyComparisons = fault.ErrTooManyComparisons
	// ErrTapeFull is a path past Options.MaxTape.
	ErrTapeFull = fault.ErrTapeFull
	// ErrReplay is a model that does something else when it is run again.
	ErrReplay = fault.ErrReplay
	// ErrStaleNumber is a number kept from another run of the model.
	ErrStaleNumber = fault.ErrStaleNumber
)
