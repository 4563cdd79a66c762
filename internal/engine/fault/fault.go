// Package fault holds the library's errors, and marks the panics that no choice
// of path explains, such as mixing two tapes. A walk returns those as errors,
// and never drops them the way it may drop an invalid path.
package fault

import "fmt"

// Fatal is the value of such a panic.
type Fatal struct{ Err error }

func (f Fatal) Error() string { return f.Err.Error() }

func (f Fatal) Unwrap() error { return f.Err }

// Raise panics with a Fatal. The format is that of fmt.Errorf.
func Raise(format string, args ...any) {
	panic(Fatal{fmt.Errorf(format, args...)})
}
