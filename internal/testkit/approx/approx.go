// Package approx compares numbers in tests and benchmarks.
package approx

import (
	"math"
	"testing"
)

// Gap returns |got - want| relative to max(1, |want|). It is 0 for two NaNs or
// two equal infinities, and +Inf if only one is NaN.
func Gap(got, want float64) float64 {
	if got == want || math.IsNaN(got) && math.IsNaN(want) {
		return 0
	}
	gap := math.Abs(got-want) / max(1, math.Abs(want))
	if math.IsNaN(gap) {
		return math.Inf(1)
	}
	return gap
}

// Worst returns the largest Gap of two slices, or +Inf if their lengths differ.
func Worst(got, want []float64) float64 {
	if len(got) != len(want) {
		return math.Inf(1)
	}
	worst := 0.0
	for i := range got {
		worst = max(worst, Gap(got[i], want[i]))
	}
	return worst
}

// Equal fails the test if the Gap exceeds tol.
func Equal(t testing.TB, what string, got, want, tol float64) {
	t.Helper()
	if gap := Gap(got, want); gap > tol {
		t.Errorf("%s = %v, want %v (off by %.2g, allowed %g)", what, got, want, gap, tol)
	}
}

// All is Equal for slices.
func All(t testing.TB, what string, got, want []float64, tol float64) {
	t.Helper()
	if gap := Worst(got, want); gap > tol {
		t.Errorf("%s = %v, want %v (off by %.2g, allowed %g)", what, got[:min(len(got), 12)], want[:min(len(want), 12)], gap, tol)
	}
}
