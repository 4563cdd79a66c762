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
	case o.Trials == 0:
		return "skip  " + o.Name + ": no point could be judged"
	}
	return fmt.Sprintf("ok    %s (%d points)", o.Name, o.Trials)
}

func (r Report) replay() error {
	return fmt.Errorf("seed %d; replay with proptest.Config{Seed: %d, Trials: %d} and the same Options", r.Seed, r.Seed, r.Trials)
}

// String lists the outcomes, and after a failure how to replay it.
func (r Report) String() string {
	var b strings.Builder
	for _, o := range r.Outcomes {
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
		switch {
		case o.Err != nil && o.X != nil:
			errs = append(errs, fmt.Errorf("%q fails at %v: %w", o.Name, o.X, o.Err))
		case o.Err != nil:
			errs = append(errs, fmt.Errorf("%q fails: %w", o.Name, o.Err))
		}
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
