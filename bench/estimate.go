package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/models/programs"
)

// yardstick is what a careful user would do alone: central differences along each
// input in turn, with shared random numbers and a χ₃ step, which is exact in the mean.
// It returns the standard errors.
func yardstick(p programs.Program, limit time.Duration, seed uint64) []float64 {
	noise, source := rand.New(rand.NewPCG(seed, 1)), rand.NewPCG(0, 0)
	rng, x := rand.New(source), make([]float64, len(p.At))
	sums, squares, rounds := make([]float64, len(x)), make([]float64, len(x)), 0.0
	for start := time.Now(); rounds < 2 || time.Since(start) < limit; rounds++ {
		for i := range x {
			for j := range x {
				x[j] = p.At[j] + p.Scale[j]*noise.NormFloat64()
			}
			step, scenario := p.Scale[i]*math.Sqrt(2*noise.ExpFloat64()+math.Pow(noise.NormFloat64(), 2)), noise.Uint64()
			at := func(shift float64) float64 {
				x[i] = p.At[i] + shift
				source.Seed(scenario*0x9e3779b97f4a7c15, scenario)
				return p.Run(slices.Clone(x), rng)
			}
			slope := (at(step) - at(-step)) / (2 * step)
			sums[i], squares[i] = sums[i]+slope, squares[i]+slope*slope
		}
	}
	for i, sum := range sums {
		squares[i] = math.Sqrt(max(squares[i]-sum*sum/rounds, 0) / rounds / (rounds - 1))
	}
	return squares
}

// estimates gives each side a second at a time, in turn, and adds up their variances.
func estimates() {
	const turns = 5
	var ratios []float64
	fmt.Println("| Program | Inputs | Error after 1 s | Times sooner |\n| --- | --- | --- | --- |")
	for _, p := range programs.All() {
		var results []estimate.Result
		var ours, theirs float64
		for seed := range uint64(turns) {
			r := must(estimate.Gradient(context.Background(), p.Run, p.At, estimate.Settings{Scale: p.Scale, Time: time.Second, Seed: seed}))
			results, ours = append(results, r), math.Hypot(ours, p.Norm(r.GradientStdErr))
			theirs = math.Hypot(theirs, p.Norm(yardstick(p, time.Second, seed)))
		}
		pooled := must(estimate.Pool(results...))
		if miss := p.Miss(pooled.Gradient, pooled.GradientStdErr); miss > 4 {
			log.Fatalf("bench: %s is %.1f standard errors from its reference", p.Name, miss)
		}
		ratios = append(ratios, theirs*theirs/(ours*ours))
		percent := 100 * ours / math.Sqrt(turns) / p.Norm(p.Gradient)
		decimals := max(0, 1-int(math.Floor(math.Log10(percent))))
		fmt.Printf("| %s | %d | %.*f%% | %.1f |\n", p.Name, len(p.At), decimals, percent, ratios[len(ratios)-1])
	}
	fmt.Printf("\ngeometric mean %.1f\n", stat.GeometricMean(ratios, nil))
}
