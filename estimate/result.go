package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
)

// Result is an estimate.
//
// Its standard errors come from independent batches of runs. They are widened by
// Student's t for the number of those, so that the truth lies within two of them
// 95 times in 100.
type Result struct {
	Value, StdErr            float64
	Gradient, GradientStdErr []float64

	// X, Scale and Method say what was estimated, and how.
	X, Scale []float64
	Method   Method
	// Seeds holds the Seed, or those of all the estimates that were pooled.
	Seeds []uint64
	// Runs counts the calls of the function. For Boundaries, a run on the tape counts as
	// four, and a flip as the part of a run that it repeats.
	Runs int

	// Trust judges each of GradientStdErr.
	Trust []Trust
	// Changes counts, for each input, the runs in which moving it changed the
	// result, or that gave it a slope. Dominance is the largest part of its variance that one sample caused.
	Changes   []int
	Dominance []float64

	// Irregular is set if the function gave two results for one point and scenario.
	// It then has a generator or a state of its own, so a Seed does not repeat it.
	Irregular bool
	// Workers is the number of goroutines used: 1 if the function proved irregular,
	// or unsafe to call concurrently.
	Workers int

	// Fallback says why a translation was not used, unless the reason is just that
	// Differences were faster or asked for. It completes "boundaries were not used, because".
	Fallback string
	// Lines is set under Settings.Lines, with the largest shares first.
	Lines []Line
}

// Line is a source of the gradient: the jumps of one line's comparisons, or if File
// is empty, the ordinary derivative between the jumps.
type Line struct {
	File string
	Line int
	// Share is its part of the slope along the gradient. The shares add up to 1, and
	// one that works against the others is negative.
	Share, StdErr float64
}

// Trust says whether a standard error can be believed.
type Trust int

// The degrees of trust.
const (
	// Trusted is a standard error that many runs bear out.
	Trusted Trust = iota
	// NoChange is an input that never changed the result, so its slope and standard
	// error are both 0. It may do so at a larger scale.
	NoChange
	// FewChanges is an input that changed the result fewer than 20 times. More runs
	// or a larger scale help.
	FewChanges
	// Dominated is an input for which one sample caused over a fifth of the
	// variance. More runs help, unless the variance is infinite.
	Dominated
	// Exposed is an input whose error bar is narrower than what one rare event did
	// to another input. Such events may merely have missed it so far. More runs help.
	Exposed
)

const (
	fewChanges   = 20
	maxDominance = 0.2
)

// largestEvent returns how far the weightiest sample moved Gradient[i], times the scale.
func (r Result) largestEvent(i int) float64 {
	return math.Sqrt(r.Dominance[i]) * r.GradientStdErr[i] * r.Scale[i]
}

// judge sets r.Trust.
func (r *Result) judge() {
	r.Trust = make([]Trust, len(r.X))
	rarest := 0.0
	for i := range r.Trust {
		switch {
		case r.Changes[i] == 0:
			r.Trust[i] = NoChange
		case r.Changes[i] < fewChanges:
			r.Trust[i] = FewChanges
		case r.Dominance[i] > maxDominance:
			r.Trust[i] = Dominated
		}
		if r.Trust[i] != Trusted {
			rarest = max(rarest, r.largestEvent(i))
		}
	}
	for i, trust := range r.Trust {
		if trust == Trusted && 2*r.GradientStdErr[i]*r.Scale[i] < rarest {
			r.Trust[i] = Exposed
		}
	}
}

// String describes t in a few words.
func (t Trust) String() string {
	switch t {
	case Trusted:
		return "trusted"
	case NoChange:
		return "no change seen"
	case FewChanges:
		return "few runs saw a change"
	case Dominated:
		return "single runs dominate"
	case Exposed:
		return "rare events may be missing"
	}
	return fmt.Sprintf("Trust(%d)", int(t))
}

// allocate gives r room for the given number of inputs.
func (r *Result) allocate(n int) {
	r.Gradient, r.GradientStdErr = make([]float64, n), make([]float64, n)
	r.Changes, r.Dominance = make([]int, n), make([]float64, n)
}

func (r Result) checkFinite() error {
	for _, v := range slices.Concat([]float64{r.Value, r.StdErr}, r.Gradient, r.GradientStdErr) {
		if !finite(v) {
			return fmt.Errorf("%w: the model's results or slopes are too large to add up in a float64; scale them down", fault.ErrNotFinite)
		}
	}
	return nil
}
