// Package walk decides a model's comparisons, path after path. It holds the
// rules for splitting, pruning and limits, and the wording of failures, for
// every number type and back end. It works in float64 and knows nothing about
// derivatives beyond the slope of a weight.
package walk

import (
	"cmp"
	"fmt"
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/kernel"
)

// The default limits.
const (
	DefaultMaxPaths       = 1 << 20
	DefaultMaxComparisons = 1 << 24
	DefaultMaxStates      = 1 << 16
	DefaultMaxTape        = 1 << 23
)

// faintest is the weight below which a path is about to underflow. It adds
// nothing under any rule, and dropping it lets a loop such as `for err > tol` end.
const faintest = 0x1p-1000

// Settings are the options that smooth.Options and trace.Config share.
type Settings struct {
	Kernel                              kernel.Kernel
	Sharpness, Epsilon                  float64
	LocalRule, DropInvalid              bool
	MaxPaths, MaxComparisons, MaxStates int
}

// Rules are checked Settings with the defaults filled in. They never change,
// so walkers share them.
type Rules struct {
	Settings
	Precision       mishap.Precision
	crisp, logistic bool
	below           elem.Func
	radius          float64 // the kernel has no weight from here on
}

// NewRules checks s, for a model that runs in the precision p.
func NewRules(s Settings, p mishap.Precision) (*Rules, error) {
	if !(s.Sharpness >= 0) {
		return nil, fmt.Errorf("%w: Sharpness is %v; it must be positive, or 0 for the default of 1", fault.ErrOption, s.Sharpness)
	}
	if !(s.Epsilon >= 0 && s.Epsilon < 1) {
		return nil, fmt.Errorf("%w: Epsilon is %v; it must lie in [0, 1), where 0 means the precision's own", fault.ErrOption, s.Epsilon)
	}
	if err := cmp.Or(CheckCount("MaxPaths", s.MaxPaths), CheckCount("MaxComparisons", s.MaxComparisons), CheckCount("MaxStates", s.MaxStates)); err != nil {
		return nil, err
	}
	if s.Kernel == nil {
		s.Kernel = kernel.Logistic{}
	}
	s.Sharpness = cmp.Or(s.Sharpness, 1)
	s.MaxPaths = cmp.Or(s.MaxPaths, DefaultMaxPaths)
	s.MaxComparisons = cmp.Or(s.MaxComparisons, DefaultMaxComparisons)
	s.MaxStates = cmp.Or(s.MaxStates, DefaultMaxStates)
	r := &Rules{Settings: s, Precision: p, crisp: math.IsInf(s.Sharpness, 1), radius: math.Inf(1)}
	epsilon := p.Epsilon
	if k, ok := s.Kernel.(kernel.Compact); ok {
		var err error
		if r.radius, err = radiusOf(k); err != nil {
			return nil, err
		}
		epsilon = faintest
	}
	r.Epsilon = cmp.Or(s.Epsilon, epsilon)
	_, r.logistic = s.Kernel.(kernel.Logistic)
	r.below = elem.Weight("Below", r.belowPartial)
	return r, nil
}

// radiusOf returns the radius of k once it has checked it, since weight beyond
// the radius would be lost without a trace in Pruned.
func radiusOf(k kernel.Compact) (radius float64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: Kernel %T panicked when its radius was checked: %v", fault.ErrOption, k, cause)
		}
	}()
	if radius = k.Radius(); !(radius > 0 && radius <= math.MaxFloat64) {
		return 0, fmt.Errorf("%w: Kernel %T has the Radius %v; it must be positive and finite", fault.ErrOption, k, radius)
	}
	if tail := k.CDF(-radius); !(math.Abs(tail) <= 0x1p-48) { // a formula may leave some rounding
		return 0, fmt.Errorf("%w: Kernel %T has the weight %v beyond its Radius of %v; check it with proptest.Kernel", fault.ErrOption, k, tail, radius)
	}
	return radius, nil
}

// CheckCount refuses a negative value of the named option.
func CheckCount(field string, n int) error {
	if n < 0 {
		return fmt.Errorf("%w: %s is %d; it must not be negative, and 0 means the default", fault.ErrOption, field, n)
	}
	return nil
}

// CheckInput refuses a NaN as input number i.
func CheckInput(i int, v float64) error {
	if math.IsNaN(v) {
		return fmt.Errorf("%w: x[%d] is NaN", fault.ErrInput, i)
	}
	return nil
}

// Crisp reports whether the sharpness is infinite.
func (r *Rules) Crisp() bool { return r.crisp }

// Below returns the weight of x < y as a function of x and y. ok is false at
// infinite sharpness.
func (r *Rules) Below() (f elem.Func, ok bool) { return r.below, !r.crisp }

// negligible is the pruning rule: it reports whether a side with the local
// weight p, reached with the path weight w, is dropped.
func (r *Rules) negligible(w, p float64) bool {
	if r.LocalRule {
		return p < r.Epsilon || w*p < faintest
	}
	return w*p < r.Epsilon
}

// CheckWorkers refuses a number of goroutines that a program cannot be given.
func CheckWorkers(n int) error {
	const most = 1024
	if n < 0 || n > most {
		return fmt.Errorf("%w: Workers is %d; it must be from 0 to %d", fault.ErrOption, n, most)
	}
	return nil
}
