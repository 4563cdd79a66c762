package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
)

func sampler(samples int, seed uint64) *smooth.Evaluator[float64] {
	return generated("neuron", smooth.Options{Sharpness: 2, Samples: samples, Seed: seed})
}

func sampled(x []float64, samples int, seed uint64) *smooth.Result {
	_, r := gradientOf(sampler(samples, seed), x)
	return r
}

func sampling() {
	x := models.NeuronInput(14)
	truth := sampled(x, 0, 0)
	for _, samples := range []int{100, 1000, 10000} {
		const seeds = 200
		values, slopes, squares := 0.0, 0.0, 0.0
		for seed := range uint64(seeds) {
			r := sampled(x, samples, seed)
			if math.Abs(r.Value-truth.Value) < 2*r.StdErr {
				values++
			}
			for i, g := range r.Gradient {
				if math.Abs(g-truth.Gradient[i]) < 2*r.GradientStdErr[i] {
					slopes++
				}
			}
			squares += math.Pow(relative(r.Gradient, truth.Gradient), 2) / seeds
		}
		fmt.Printf("neuron, 14 inputs, %d samples: %.1f%% of values and %.1f%% of derivatives within two standard errors; relative error %.3f\n",
			samples, 100*values/seeds, 100*slopes/seeds/14, math.Sqrt(squares))
	}
	againstDifferences()
	fmt.Printf("neuron, 200 inputs: the process peaks at %.1f MB for 1,000 samples and %.1f MB for 1,000,000\n", megabytes("samples", 1e3), megabytes("samples", 1e6))
}

func relative(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

// againstDifferences gives central differences a fixed number of samples at each
// of several steps, and then times sampling to the least error among them.
func againstDifferences() {
	const samples = 4000
	x, ctx := models.NeuronInput(200), context.Background()
	truth, e := sampled(x, 6e6, 1), sampler(samples, 2)
	best, bestStep, slow := math.Inf(1), 0.0, time.Duration(0)
	for _, step := range []float64{0.05, 0.1, 0.2, 0.4, 0.8} {
		start := time.Now()
		differences := models.Tabulate(len(x), func(i int) float64 {
			up, down := slices.Clone(x), slices.Clone(x)
			up[i], down[i] = x[i]+step, x[i]-step
			return (must(e.Value(ctx, up)).Value - must(e.Value(ctx, down)).Value) / (2 * step)
		})
		if err := relative(differences, truth.Gradient); err < best {
			best, bestStep, slow = err, step, time.Since(start)
		}
	}
	for n := 1000; ; n += n / 4 {
		start := time.Now()
		if r := sampled(x, n, 3); relative(r.Gradient, truth.Gradient) <= best {
			fast := time.Since(start)
			fmt.Printf("neuron, 200 inputs, to a relative error of %.2f: central differences %v (best step %v), sampling %v: %.1f times sooner\n",
				best, duration(float64(slow)), bestStep, duration(float64(fast)), float64(slow)/float64(fast))
			return
		}
	}
}
