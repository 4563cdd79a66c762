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

// Returned is the panic by which a translated model reports the error that it returned.
// That makes its path invalid, as any panic does.
type Returned struct {
	Err error
	// Text is the message of Err, taken while the run's numbers could still be read.
	Text string
}

func (r Returned) Error() string { return "the model returned an error: " + r.Text }

func (r Returned) Unwrap() error { return r.Err }
