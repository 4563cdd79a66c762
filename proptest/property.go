package proptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Property is a claim about a model.
//
// The ready-made ones judge the smoothed value, which need not share the crisp
// program's: smoothed, max(x, 0) dips below 0. To judge the crisp program, set
// the sharpness to +Inf.
type Property struct {
	Name string
	// Check returns why the claim fails at x, nil if it holds, or ErrSkip.
	Check func(s *Subject, x []float64) error
}

// Bounded claims that the value lies between lo and hi, which may be infinite.
func Bounded(lo, hi float64) Property {
	return Property{fmt.Sprintf("the value lies in [%v, %v]", lo, hi), func(s *Subject, x []float64) error {
		v, err := s.Value(x)
		if tol := s.tolerance(1e-12, v, 0); err == nil && !(v >= lo-tol && v <= hi+tol) {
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
			if there, err = s.Value(y); err == nil && sign*(here-there) > s.tolerance(1e-12, here, there) {
				return fmt.Errorf("the value goes from %v to %v when x[%d] rises to %v", here, there, i, y[i])
			}
		}
		return err
	}}
}

// Symmetric claims that the value is the same after change has edited x in
// place, say by swapping or negating inputs.
func Symmetric(name string, change func(x []float64)) Property {
	return Property{"the value is symmetric under " + name, func(s *Subject, x []float64) error {
		y := slices.Clone(x)
		change(y)
		want, err1 := s.Value(x)
		got, err2 := s.Value(y)
		return cmp.Or(err1, err2, within(fmt.Sprint("the value at ", y), got, want, s.tolerance(1e-10, got, want)))
	}}
}
