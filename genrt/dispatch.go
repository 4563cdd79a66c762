package genrt

import (
	"fmt"
	"path"
	"reflect"
	"runtime"
	"strings"
	"sync"
)

// A function value from outside the model is told by its code, and its translation is called instead.

// IsFunc reports whether the function value f is the declared function g.
func IsFunc(f, g any) bool { return reflect.ValueOf(f).Pointer() == reflect.ValueOf(g).Pointer() }

// IsNamed reports whether the name of the function value f ends with the suffix.
func IsNamed(f any, suffix string) bool { return strings.HasSuffix(codeOf(f).name, suffix) }

// IsLiteral reports whether the function value f was written at the line, and unless suffix is
// empty, whether that is its name within its package.
func IsLiteral(f any, suffix, file string, line int) bool {
	// Translated code has the user's lines too, but it is generic. A copy that was made by inlining
	// has its caller's name before its own, and another number.
	c := codeOf(f)
	rest, ends := strings.CutSuffix(c.name, suffix)
	return c.file == file && c.line == line && !c.generic && (suffix == "" || ends && !strings.Contains(path.Base(rest), "."))
}

// Beside reports whether two functions were written in one directory.
func Beside(f, g any) bool { return codeOf(f).dir == codeOf(g).dir }

// code is where a function was written.
type code struct {
	name, dir, file string
	line            int
	generic         bool
}

// codes holds a code for each address, since the runtime is slow to tell.
var codes sync.Map

func codeOf(f any) *code {
	entry := reflect.ValueOf(f).Pointer()
	if c, ok := codes.Load(entry); ok {
		return c.(*code)
	}
	// The first instruction may be that of an inlined call. A second address has the runtime
	// give the frames around it.
	frames := runtime.CallersFrames([]uintptr{entry + 1, entry + 1})
	frame, more := frames.Next()
	for frame.Func == nil && more {
		frame, more = frames.Next()
	}
	c := &code{name: frame.Function, dir: path.Dir(frame.File), file: path.Base(frame.File), generic: strings.Contains(frame.Function, "[")}
	if start := reflect.ValueOf(frame).FieldByName("startLine"); start.IsValid() {
		c.line = int(start.Int())
	}
	codes.Store(entry, c)
	return c
}

// Captured returns what the function value f has captured, which must have the layout C.
func Captured[C, F any](f F) C {
	return Cast[*struct {
		_        uintptr
		captured C
	}](f).captured
}

// Unknown refuses to call v, which is a function value or an interface from outside the model.
func Unknown(v any) {
	what := fmt.Sprintf("a method of %T", v)
	if f := reflect.ValueOf(v); !f.IsValid() || f.Kind() == reflect.Func && f.IsNil() {
		panic("invalid memory address or nil pointer dereference")
	} else if f.Kind() == reflect.Func {
		what = "the function value " + codeOf(v).name
	}
	Refuse("input-dependent values go to " + what + ", which has no translation. Write it in the model's package, outside test files, on a line of its own, and capturing only what never changes. Then run smooth gen")
}
