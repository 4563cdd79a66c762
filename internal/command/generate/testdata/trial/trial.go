// Package trial holds a model's boundaries to the model as it was written. Tests make it a module
// whose path lies within the library's, so that it may run the engine.
package trial

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

// Flip is a comparison, and what flipping it did.
type Flip = boundary.Flipped

// Scenario is the source of every run's generator.
var Scenario = *rand.NewPCG(3, 4)

// Try tapes a run, and makes each of its flips.
func Try(p estimate.Program, x ...float64) boundary.Trial {
	return boundary.Try(boundary.Translation(p.Translation), x, Scenario, false, false)
}

// Refusal returns why there are no boundaries, or "".
func Refusal(p estimate.Program) string {
	_, why := boundary.Translation(p.Translation).Exists()
	return why
}

func run(p estimate.Program, x []float64) float64 {
	source := Scenario
	return p.Func(slices.Clone(x), rand.New(&source))
}

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*max(1, math.Abs(want)) || got != got && want != want
}

// Check tries translations of one model at some points about x, and logs how many jumps it has explained.
// Those that do not exist are left out.
func Check(t *testing.T, x []float64, programs ...estimate.Program) {
	programs = slices.DeleteFunc(programs, func(p estimate.Program) bool { return Refusal(p) != "" })
	r, from, jumps := rand.New(rand.NewPCG(1, 1)), x, 0
	for i := 0; i < 6 && !t.Failed(); i++ {
		to := slices.Clone(x)
		for k := range to {
			to[k] += r.NormFloat64() / 2
		}
		for _, p := range programs {
			// The original draws from the real global generator, so it has other numbers.
			if !boundary.Translation(p.Translation).DrawsGlobally() {
				checkSlopes(t, p, to)
				jumps += checkJumps(t, p, from, to)
			}
			for _, awake := range []bool{false, true} {
				checkAlike(t, programs[0], p, to, awake)
			}
		}
		from = to
	}
	t.Logf("%d jumps", jumps)
}

// moderate bounds the values that are compared. Beyond it, rounding hides a difference.
const moderate = 1e4

func checkSlopes(t *testing.T, p estimate.Program, x []float64) {
	got, want := Try(p, x...), run(p, x)
	if !(math.Abs(want) < moderate) {
		return
	}
	if !near(got.Value, want, 1e-11) {
		t.Errorf("at %v the value is %v, want %v", x, got.Value, want)
	}
	for i := range x {
		slope := func(step float64) float64 {
			moved := slices.Clone(x)
			moved[i] += step
			return (run(p, moved) - want) / step
		}
		// Where these differ, a boundary is near, or a float32 makes steps.
		central := (slope(1e-6) + slope(-1e-6)) / 2
		if near(slope(1e-6), slope(-1e-6), 1e-4) && near((slope(1e-5)+slope(-1e-5))/2, central, 1e-6) && !near(got.Slopes[i], central, 1e-4) {
			t.Errorf("at %v slope %d is %v, want %v", x, i, got.Slopes[i], central)
		}
	}
}

// checkJumps looks for jumps of the original between two points. Right beside one, a flip must give its height.
func checkJumps(t *testing.T, p estimate.Program, from, to []float64) (explained int) {
	const parts = 8
	at := func(s float64) []float64 {
		x := slices.Clone(from)
		for i := range x {
			x[i] += s * (to[i] - from[i])
		}
		return x
	}
	for part := range parts {
		lo, hi := float64(part)/parts, float64(part+1)/parts
		low, high := run(p, at(lo)), run(p, at(hi))
		for hi-lo > 1e-11 {
			mid := (lo + hi) / 2
			if y := run(p, at(mid)); math.Abs(y-low) > math.Abs(high-y) {
				hi, high = mid, y
			} else {
				lo, low = mid, y
			}
		}
		x := at(lo - 1e-9)
		level := near(run(p, x), low, 1e-6) && near(run(p, at(hi+1e-9)), high, 1e-6) // as it is not beside a pole
		if jump := high - low; level && math.Abs(jump) > 1e-3*max(1, math.Abs(low)) && math.Abs(low)+math.Abs(high) < moderate {
			explained += checkJump(t, p, x, jump)
		}
	}
	return explained
}

func checkJump(t *testing.T, p estimate.Program, x []float64, jump float64) (explained int) {
	translation := boundary.Translation(p.Translation)
	var beside []Flip
	for _, f := range boundary.Try(translation, x, Scenario, true, true).Flips {
		switch translation.Sites()[f.Site].Kind {
		case boundary.Uniform, boundary.Normal, boundary.Exponential: // whose Distance is a density
			if near(f.Change, jump, 1e-4) {
				return 1
			}
		default:
			if math.Abs(f.Distance) < 1e-5 {
				beside = append(beside, f)
			}
		}
	}
	switch {
	case len(beside) == 0:
		t.Errorf("at %v no flip explains a jump of %v", x, jump)
	case len(beside) > 1: // They turn together, so that none does it alone.
	case !near(beside[0].Change, jump, 1e-4):
		t.Errorf("at %v the flip is %+v at %v, but the jump is %v", x, beside[0], translation.Sites()[beside[0].Site], jump)
	default:
		return 1
	}
	return 0
}

func checkAlike(t *testing.T, p, q estimate.Program, x []float64, awake bool) {
	first, second := boundary.Translation(p.Translation), boundary.Translation(q.Translation)
	a, b := boundary.Try(first, x, Scenario, awake, false), boundary.Try(second, x, Scenario, awake, false)
	if len(a.Flips) != len(b.Flips) || !near(a.Value, b.Value, 1e-11) {
		t.Errorf("at %v one translation gives %v with %d flips, and the other %v with %d", x, a.Value, len(a.Flips), b.Value, len(b.Flips))
		return
	}
	for i, f := range a.Flips {
		// A flip that runs very long may be stopped in one only.
		g := b.Flips[i]
		if long := max(f.Steps, g.Steps) > 1<<19; first.Sites()[f.Site].Line != second.Sites()[g.Site].Line || !long && (f.Valid != g.Valid || !near(f.Change, g.Change, 1e-9*max(1, math.Abs(a.Value)))) {
			t.Errorf("at %v flip %d is %+v at %v in one translation, and %+v at %v in the other", x, i, f, first.Sites()[f.Site], g, second.Sites()[g.Site])
			return
		}
	}
}
