package fault

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
)

// Panicked words what was recovered from a run of a program that did not return.
func Panicked(v any) error {
	switch v := v.(type) {
	case nil:
		return errors.New("the model called runtime.Goexit")
	case error:
		return fmt.Errorf("the model panicked: %w", v)
	}
	return fmt.Errorf("the model panicked: %v", v)
}

// PanicSite returns the innermost line of a panic that is not in the standard library. It must run
// while the panicking stack stands.
func PanicSite() (file string, line int) {
	var pcs [64]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(0, pcs[:])])
	f, more := frames.Next() // runtime.Callers, whose file tells where that library is
	std := strings.TrimSuffix(f.File, "runtime/extern.go")
	for below := false; more; {
		if f, more = frames.Next(); strings.HasPrefix(f.Function, "runtime.") {
			below = true
		} else if below && (std == "" || !strings.HasPrefix(f.File, std)) {
			return f.File, f.Line
		}
	}
	return "", 0
}
