package main

import (
	"context"
	"log"
	"math"
	"slices"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
)

// nanoseconds times call as the baseline does: the median of seven batches of
// at least 50 ms.
func nanoseconds(call func()) float64 {
	var samples []float64
	for calls := 1; len(samples) < 7; {
		start := time.Now()
		for range calls {
			call()
		}
		if took := time.Since(start); took < 50*time.Millisecond {
			calls *= 2
		} else {
			samples = append(samples, float64(took)/float64(calls))
		}
	}
	slices.Sort(samples)
	return samples[3]
}

// inTurn takes each measurement three times, in turn, and returns the least of
// each. On a shared machine the speed of a core changes from second to second.
func inTurn(measures ...func() float64) []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, len(measures))
	for range 3 {
		for i, measure := range measures {
			least[i] = min(least[i], measure())
		}
	}
	return least
}

// gradientOf returns a call that computes the gradient at x into its result.
func gradientOf(e *smooth.Evaluator[float64], x []float64) (func(), *smooth.Result) {
	ctx, dst := context.Background(), make([]float64, len(x))
	first := must(e.Gradient(ctx, nil, x))
	return func() {
		if _, err := e.Gradient(ctx, dst, x); err != nil {
			check(err)
		}
	}, &first
}

// timer returns a measurement of one gradient, and that gradient.
func timer(e *smooth.Evaluator[float64], x []float64) (func() float64, *smooth.Result) {
	call, r := gradientOf(e, x)
	return func() float64 { return nanoseconds(call) }, r
}

// agree stops the run unless r has the given value and gradient.
func agree(what string, r *smooth.Result, value float64, gradient []float64, tol float64) {
	if gap := max(approx.Gap(r.Value, value), approx.Worst(r.Gradient, gradient)); gap > tol {
		log.Fatalf("bench: %s is off by %.2g", what, gap)
	}
}

func duration(ns float64) time.Duration {
	return time.Duration(ns).Round(time.Duration(math.Pow10(int(math.Log10(ns)) - 2)))
}
