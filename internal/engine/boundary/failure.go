package boundary

// failure is a panic by which a run ends, and completes "boundaries were not used, because".
type failure string

func (f failure) Error() string { return string(f) }

const (
	// ErrNotFinite is for a slope of the result or of a distance.
	ErrNotFinite failure = "the ordinary derivative is not finite at some points"

	errTooLong failure = "a run is too long to tape"
	errTooDeep failure = "a run recurs too deeply"
	errEndless failure = "a run of the translation does not end"
	errFailed  failure = "the translation fails at a point where the model does not"
)

// Halt is the panic by which a meter's look ends a sample.
type Halt struct{}

// guard turns a panic of unflipped code into an error. A Halt goes on.
func guard(err *error) {
	switch why := recover().(type) {
	case nil:
	case Halt:
		panic(why)
	case failure:
		*err = why
	default:
		*err = errFailed
	}
}
