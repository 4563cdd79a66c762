package proptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth"
)

// Property is a claim about a model.
//
// The ready-made ones judge the smoothed value, which need not share the crisp
// program's: smoothed, max(x, 0) dips below 0. To judge the crisp program, set
// the sharpness to +Inf. They allow for rounding and for pruning.
type Property struct {
	Name string
	// Check returns why the claim fails at x, nil if it holds, or ErrSkip.
	Check func(s *Subject, x []float64) error
}

// Bounded claims that the value lies between lo and hi, which may be infinite.
func Bounded(lo, hi float64) Property {
	return Property{fmt.Sprintf("the value lies in [%v, %v]", lo, hi), func(s *Subject, x []float64) error {
		v, err := s.Value(x)
		if err == nil && !(lo <= hi && s.explains(max(lo-v, v-hi), x)) {
			return fmt.Errorf("the value is %v", v)
		}
		return err
	}}
}

// Increasing claims that the value never falls as x[i] rises.
func Increasing(i int) Property { return monotone("never falls", i, 1) }

// Decreasing claims that the value never rises as x[i] rises.
func Decreasing(i int) Property { return monotone("never rises", i, -1) }

func monotone(claim string, i int, sign float64) Property {
	return Property{fmt.Sprintf("the value %s as x[%d] rises", claim, i), func(s *Subject, x []float64) error {
		if i < 0 || i >= len(x) {
			return fmt.Errorf("the box has no input %d", i)
		}
		here, err := s.Value(x)
		for k := 0; k < 12 && err == nil; k++ {
			y := s.Box.moved(x, i, x[i]+math.Ldexp(s.Box.width(i), -2*k))
			var there float64
			if there, err = s.Value(y); err == nil && !s.explains(sign*(here-there), x, y) {
				return fmt.Errorf("the value goes from %v to %v when x[%d] rises to %v", here, there, i, y[i])
			}
		}
		return err
	}}
}

// Symmetric claims that the value is the same after change has edited x in
// place, say by swapping or negating inputs.
func Symmetric(name string, change func(x []float64)) Property {
	check := func(s *Subject, x []float64) error {
		y := slices.Clone(x)
		change(y)
		want, err1 := s.Value(x)
		got, err2 := s.Value(y)
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		// The change may alter the steps of a solver, which then stops a little elsewhere.
		if !s.explains(math.Abs(got-want)-s.negligible(want)/1024, x, y) {
			return fmt.Errorf("the value at %v is %v, not %v", y, got, want)
		}
		return nil
	}
	return Property{"the value is symmetric under " + name, func(s *Subject, x []float64) error {
		if change == nil {
			return fmt.Errorf("%w: the change is nil", smooth.ErrInput)
		}
		err := check(s, x)
		// On a crisp boundary, the order of a sum's terms can decide the side.
		if err != nil && check(s, s.Box.untied(x)) == nil {
			return ErrSkip
		}
		return err
	}}
}
