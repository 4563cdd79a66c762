package walk

import (
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// site is a line of the user's model.
type site struct {
	file string
	line int
}

func (s site) String() string {
	if s.file == "" {
		return "an unknown line"
	}
	return s.file + ":" + strconv.Itoa(s.line)
}

type stack [48]uintptr

// locate returns the innermost line of the model on the caller's stack.
func locate() site {
	var pcs stack
	return siteOf(pcs[:runtime.Callers(0, pcs[:])])
}

// siteCache spares a listing the cost of naming the same stack twice.
type siteCache map[stack]site

func (c *siteCache) locate() site {
	var pcs stack
	n := runtime.Callers(0, pcs[:])
	s, ok := (*c)[pcs]
	if !ok {
		if *c == nil {
			*c = siteCache{}
		}
		s = siteOf(slices.Clone(pcs[:n]))
		(*c)[pcs] = s
	}
	return s
}

const module = "github.com/smoothad/smooth"

// library lists the packages whose frames lie between a model and the walker.
var library = []string{
	"", "/num", "/kernel", "/logic", "/forward", "/reverse", "/trace", "/genrt",
	"/internal/elem", "/internal/scalar/elementary", "/internal/engine/fault", "/internal/fused", "/internal/hook", "/internal/engine/submodel", "/internal/engine/walk",
}

// siteOf takes a stack that starts at runtime.Callers itself, whose file tells
// where the standard library is.
func siteOf(pcs []uintptr) site {
	frames := runtime.CallersFrames(pcs)
	f, more := frames.Next()
	std := strings.TrimSuffix(f.File, "runtime/extern.go")
	for more {
		f, more = frames.Next()
		switch {
		case f.Function == module+"/internal/engine/walk.(*Walker).guard":
			return site{} // the model has returned
		case strings.HasPrefix(f.Function, "runtime."), std != "" && strings.HasPrefix(f.File, std):
		case !inLibrary(f) && !strings.HasSuffix(f.File, "_smooth.go"): // a generated helper
			return site{f.File, f.Line}
		}
	}
	return site{}
}

func inLibrary(f runtime.Frame) bool {
	rest, ok := strings.CutPrefix(f.Function, module)
	pkg, _, _ := strings.Cut(rest, ".")
	return ok && slices.Contains(library, pkg) && !strings.HasSuffix(f.File, "_test.go")
}
