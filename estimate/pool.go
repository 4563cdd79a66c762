package estimate

import (
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
)

// Pool combines estimates of one function that were made with different seeds. It
// refuses estimates that differ in point or scale, or that share a seed.
//
// Each counts by its runs. Weights from the standard errors would be biased: an
// estimate that missed a rare jump is too low and too sure at once.
func Pool(results ...Result) (Result, error) {
	if err := checkPool(results); err != nil {
		return Result{}, fmt.Errorf("%w: %w", fault.ErrInput, err)
	}
	first := results[0]
	pooled := Result{X: slices.Clone(first.X), Scale: slices.Clone(first.Scale), Method: first.Method}
	pooled.allocate(len(first.X))
	for _, r := range results {
		pooled.Runs += r.Runs
		pooled.Seeds = append(pooled.Seeds, r.Seeds...)
		pooled.Irregular = pooled.Irregular || r.Irregular
		if pooled.Workers += r.Workers; r.Method != first.Method {
			pooled.Method = Mixed
		}
	}
	slices.Sort(pooled.Seeds)
	weight := func(r Result) float64 { return float64(r.Runs) / float64(pooled.Runs) }
	for _, r := range results {
		pooled.Value += weight(r) * r.Value
		pooled.StdErr = math.Hypot(pooled.StdErr, weight(r)*r.StdErr)
		for i, slope := range r.Gradient {
			pooled.Gradient[i] += weight(r) * slope
			pooled.GradientStdErr[i] = math.Hypot(pooled.GradientStdErr[i], weight(r)*r.GradientStdErr[i])
			pooled.Changes[i] += r.Changes[i]
		}
	}
	for _, r := range results {
		for i, whole := range pooled.GradientStdErr {
			if whole > 0 {
				part := weight(r) * r.GradientStdErr[i] / whole
				pooled.Dominance[i] = max(pooled.Dominance[i], r.Dominance[i]*part*part)
			}
		}
	}
	pooled.judge()
	return pooled, nil
}

// PoolError is why estimates cannot be pooled.
type PoolError struct {
	// Index is the estimate at fault, and Other the earlier one that it clashes
	// with. They are equal if it is faulty by itself.
	Index, Other int
	// Reason completes a sentence about them, as "differ in their scale" does.
	Reason string
}

func (e *PoolError) Error() string {
	if e.Index == e.Other {
		return fmt.Sprintf("estimate %d %s", e.Index, e.Reason)
	}
	return fmt.Sprintf("estimates %d and %d %s", e.Other, e.Index, e.Reason)
}

func checkPool(results []Result) error {
	if len(results) == 0 {
		return &PoolError{Reason: "is missing"}
	}
	owners, runs := map[uint64]int{}, 0
	for k, r := range results {
		switch runs += r.Runs; {
		case !r.whole() || runs < 0:
			return &PoolError{k, k, "is incomplete or damaged"}
		case !slices.Equal(r.X, results[0].X):
			return &PoolError{k, 0, "differ in their point"}
		case !slices.Equal(r.Scale, results[0].Scale):
			return &PoolError{k, 0, "differ in their scale"}
		}
		for _, seed := range r.Seeds {
			if owner, taken := owners[seed]; taken {
				return &PoolError{k, owner, fmt.Sprintf("share the seed %d, so they are not independent", seed)}
			}
			owners[seed] = k
		}
	}
	return nil
}

// whole reports whether r could have come from Gradient.
func (r Result) whole() bool {
	lengths := []int{len(r.X), len(r.Scale), len(r.Gradient), len(r.GradientStdErr), len(r.Changes), len(r.Dominance)}
	return len(r.X) > 0 && slices.Min(lengths) == slices.Max(lengths) && r.Runs > 0 && len(r.Seeds) > 0 &&
		r.checkFinite() == nil && min(r.StdErr, slices.Min(r.GradientStdErr)) >= 0 && slices.Min(r.Changes) >= 0
}
