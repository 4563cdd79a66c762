package estimate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// Method is a way to estimate. Methods differ in speed, never in what they
// converge to.
type Method string

const (
	// Differences compares runs that differ in one input. Its cost grows with the
	// number of inputs.
	Differences Method = "differences"
	// Boundaries differentiates the translation of a [Program], and flips its
	// comparisons. Its cost does not grow with the number of inputs.
	Boundaries Method = "boundaries"
	// Mixed is what [Pool] reports for estimates by both.
	Mixed Method = "mixed"
)

const (
	defaultTime     = 2 * time.Second
	defaultFraction = 0.01
)

// Settings steer an estimate. The zero Settings work. A bad field gives an error
// that is smooth.ErrOption, and a bad point one that is smooth.ErrInput.
type Settings struct {
	// Scale is the standard deviation of each input's noise, in that input's
	// units. One number serves for all. nil means Relative(x, 0.01).
	Scale []float64

	// Time and Runs limit the time and the calls of f. If both are 0, Time is 2 s.
	// With Runs alone, a Seed gives the same estimate bit for bit, whatever the
	// number of Workers.
	Time time.Duration
	Runs int
	// Seed selects the noise and the scenarios. Different seeds give independent
	// estimates, which [Pool] combines.
	Seed uint64

	// Workers above 1 calls f on that many goroutines, so f should be safe to call
	// concurrently. Each has one generator, which it seeds anew for every run.
	// Some runs are made twice, and if the two ever differ, the estimate starts
	// again on one goroutine.
	Workers int

	// Method forces a method. The zero value picks one. Boundaries need a [Program].
	Method Method
	// Lines asks a [Program] where its gradient comes from, which takes an eighth of the budget.
	Lines bool

	// Progress, unless nil, is called about ten times a second on the caller's
	// goroutine, with the estimate so far. Its Gradient is nil until there is one.
	Progress func(Result)
}

// Relative returns a scale that is the given fraction of each |x[i]|. An input at
// 0 counts as 1.
func Relative(x []float64, fraction float64) []float64 {
	scale := make([]float64, len(x))
	for i, v := range x {
		scale[i] = fraction * cmp.Or(math.Abs(v), 1)
	}
	return scale
}

// resolve checks the arguments of Gradient, and fills in the defaults.
func (s Settings) resolve(p Program, x []float64) (Settings, error) {
	refuse := func(kind error, format string, args ...any) (Settings, error) {
		return s, fmt.Errorf("%w: %s", kind, fmt.Sprintf(format, args...))
	}
	translated, why := boundary.Translation(p.Translation).Exists()
	switch least, badWorkers := leastRuns(len(x)), walk.CheckWorkers(s.Workers); {
	case p.Func == nil:
		return refuse(fault.ErrInput, "the function is nil")
	case len(x) == 0:
		return refuse(fault.ErrInput, "there are no inputs")
	case s.Time < 0:
		return refuse(fault.ErrOption, "Time is %v; it must not be negative", s.Time)
	case s.Runs != 0 && s.Runs < least:
		return refuse(fault.ErrOption, "Runs is %d; a standard error needs at least %d here, and a trusty one many more", s.Runs, least)
	case badWorkers != nil:
		return s, badWorkers
	case s.Method != "" && s.Method != Differences && s.Method != Boundaries:
		return refuse(fault.ErrOption, "Method is %q; it must be %q or %q", s.Method, Differences, Boundaries)
	case (s.Method == Boundaries || s.Lines) && !translated && why == "":
		return refuse(fault.ErrOption, "boundaries and Lines need a translation; mark the function //smooth:estimate, run smooth gen, and call the Gradient of the Program that it writes")
	case len(s.Scale) == 0:
		s.Scale = Relative(x, defaultFraction)
	case len(s.Scale) == 1 || len(s.Scale) == len(x):
		s.Scale = slices.Repeat(s.Scale, len(x)/len(s.Scale))
	default:
		return refuse(fault.ErrOption, "Scale has %d numbers; it needs one, or one for each of the %d inputs", len(s.Scale), len(x))
	}
	for i, v := range x {
		switch scale := s.Scale[i]; {
		case !finite(v):
			return refuse(fault.ErrInput, "x[%d] is %v", i, v)
		case !(scale > 0) || !finite(math.Abs(v)+32*scale):
			return refuse(fault.ErrOption, "Scale is %v for x[%d]; it must be positive, and keep the input finite", scale, i)
		case scale < max(0x1p-44*math.Abs(v), 0x1p-1000):
			return refuse(fault.ErrOption, "Scale is %v for x[%d], which is too fine for a float64 near %v", scale, i, v)
		}
	}
	if s.Time == 0 && s.Runs == 0 {
		s.Time = defaultTime
	}
	s.Workers = max(s.Workers, 1)
	return s, nil
}

func finite(v float64) bool { return v-v == 0 }
