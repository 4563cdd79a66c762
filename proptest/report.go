// Package proptest tells in one call whether a model, a kernel or a number type
// is sound. It tries each property at many seeded points, and shrinks a failure
// to a simple one.
//
//	func TestPayoff(t *testing.T) {
//		proptest.Model(Payoff, proptest.Cube(2, -3, 3), proptest.Config{}).Test(t)
//	}
//
// Outside a test, print the [Report] or ask for its Err.
package proptest

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/smoothad/smooth"
)

// Config sets up a check. The zero Config works.
type Config struct {
	// Seed selects the points. The same Config always gives the same Report.
	Seed uint64
	// Trials is the number of points for each property. 0 means 100.
	Trials int
	// Options are those that [Model] smooths with. Other checks ignore them.
	Options smooth.Options
	// Skip switches off built-in properties of a model, as "jumps,hessian" does. The
	// names are finite, replays, weights, between, crisp, gradient, jumps, hessian and nestings.
	Skip string
}

// Outcome is what became of one property.
type Outcome struct {
	Name string
	// Err is nil if the property is as it should be.
	Err error
	// X is the simplest point found at which the property does not hold. It is
	// set without an Err for a law that is meant not to hold.
	X []float64
	// Trials is the number of points at which the property could be judged.
	Trials int
	// Unjudged is the number of points that were beyond the precision or the check, and
	// Reason says why for the first. It is "switched off" for a property in Config.Skip.
	Unjudged int
	Reason   string
	// Cell names the kernel and the precision, in the Report of a [Grid].
	Cell string
}

// Report holds an Outcome for each property.
type Report struct {
	Outcomes []Outcome
	// Seed and Trials repeat the check.
	Seed   uint64
	Trials int
}

func (o Outcome) String() string {
	switch {
	case o.Err != nil && o.X != nil:
		return fmt.Sprintf("FAIL  %s\n      at %v: %v", o.Name, o.X, o.Err)
	case o.Err != nil:
		return fmt.Sprintf("FAIL  %s\n      %v", o.Name, o.Err)
	case o.X != nil:
		return fmt.Sprintf("ok    %s, as at %v", o.Name, o.X)
	case o.Unjudged > 0 && o.Trials > 0:
		return fmt.Sprintf("ok    %s (%d points)\n      %d more could not be judged, as %s", o.Name, o.Trials, o.Unjudged, o.Reason)
	case o.Unjudged > 0:
		return fmt.Sprintf("skip  %s: no point could be judged\n      %s", o.Name, o.Reason)
	case o.Trials == 0:
		return "skip  " + o.Name + ": " + cmp.Or(o.Reason, "no point could be judged")
	}
	return fmt.Sprintf("ok    %s (%d points)", o.Name, o.Trials)
}

func (r Report) replay() error {
	return fmt.Errorf("seed %d; replay with proptest.Config{Seed: %d, Trials: %d} and the same Options", r.Seed, r.Seed, r.Trials)
}

// String lists the outcomes, and after a failure how to replay it.
func (r Report) String() string {
	var b strings.Builder
	cell := ""
	for _, o := range r.Outcomes {
		if o.Cell != cell {
			cell = o.Cell
			fmt.Fprintln(&b, cell)
		}
		fmt.Fprintln(&b, o)
	}
	if r.Err() != nil {
		fmt.Fprintln(&b, r.replay())
	}
	return b.String()
}

// Err returns the failures and how to replay them, or nil if there are none.
func (r Report) Err() error {
	var errs []error
	for _, o := range r.Outcomes {
		if o.Err == nil {
			continue
		}
		where := ""
		if o.Cell != "" {
			where = " with " + o.Cell
		}
		if o.X != nil {
			where += fmt.Sprintf(" at %v", o.X)
		}
		errs = append(errs, fmt.Errorf("%q fails%s: %w", o.Name, where, o.Err))
	}
	if errs == nil {
		return nil
	}
	return errors.Join(append(errs, r.replay())...)
}

// TB is the part of testing.TB that [Report.Test] uses.
type TB interface {
	Helper()
	Error(args ...any)
}

// Test fails t if any property failed.
func (r Report) Test(t TB) {
	t.Helper()
	if err := r.Err(); err != nil {
		t.Error(err)
	}
}
