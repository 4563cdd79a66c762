package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/testkit/models/programs"
	"github.com/smoothad/smooth/internal/testkit/models/programs/basket"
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
	const turns = 3
	methods := []estimate.Method{estimate.Differences, estimate.Boundaries, ""}
	var all, many []float64
	fmt.Println("| Program | Inputs | Differences | Boundaries | Picked | Times sooner | Error after 1 s |\n| --- | --- | --- | --- | --- | --- | --- |")
	for _, p := range programs.All() {
		if *only != "" && p.Name != *only {
			continue
		}
		results, theirs := make([][]estimate.Result, len(methods)), 0.0
		for seed := range uint64(turns) {
			for k, method := range methods {
				s := estimate.Settings{Scale: p.Scale, Time: time.Second, Seed: seed, Method: method}
				results[k] = append(results[k], must(estimate.Program{Func: p.Run, Translation: p.Translation}.Gradient(context.Background(), p.At, s)))
			}
			theirs = math.Hypot(theirs, p.Norm(yardstick(p, time.Second, seed)))
		}
		cells, ours := make([]string, len(methods)), 0.0
		for k, method := range methods {
			ours = stdErrOf(p, results[k])
			if cells[k] = significant(theirs * theirs / (ours * ours)); method != "" && picked(results[k]) != string(method) {
				cells[k] = "falls back"
			}
		}
		if all = append(all, theirs*theirs/(ours*ours)); len(p.At) >= manyInputs {
			many = append(many, all[len(all)-1])
		}
		fmt.Printf("| %s | %d | %s | %s | %s | %s | %s%% |\n", p.Name, len(p.At), cells[0], cells[1], picked(results[2]), cells[2],
			significant(100*ours/math.Sqrt(turns)/p.Norm(p.Gradient)))
	}
	fmt.Printf("\ngeometric mean %.1f, and with 50 inputs or more %.1f\n", stat.GeometricMean(all, nil), stat.GeometricMean(many, nil))
}

// stdErrOf returns the length of all the results' errors, once their pool is seen to agree with the reference.
func stdErrOf(p programs.Program, results []estimate.Result) (length float64) {
	pooled := must(estimate.Pool(results...))
	if miss := p.Miss(pooled.Gradient, pooled.GradientStdErr); miss > 4 {
		log.Fatalf("bench: %s by %s is %.1f standard errors from its reference", p.Name, pooled.Method, miss)
	}
	for _, r := range results {
		length = math.Hypot(length, p.Norm(r.GradientStdErr))
	}
	return length
}

// picked names the method of the results.
func picked(results []estimate.Result) string {
	if slices.ContainsFunc(results, func(r estimate.Result) bool { return r.Method != results[0].Method }) {
		return "either"
	}
	return string(results[0].Method)
}

// significant spells two digits of v, or all before the point.
func significant(v float64) string {
	return strconv.FormatFloat(v, 'f', max(0, 1-int(math.Floor(math.Log10(v)))), 64)
}

// inputs measures one sample of boundaries on worst-of baskets: the time of a whole estimate over its taped
// runs, in plain runs. The pilots and the checks count as part of that.
func inputs() {
	fmt.Println("| Inputs | Plain run | One sample, in plain runs |\n| --- | --- | --- |")
	for _, n := range []int{10, 100, 1000} {
		x, rng := make([]float64, n), rand.New(rand.NewPCG(1, 2))
		for i := range n / 2 {
			x[i], x[n/2+i] = 85+25*rng.Float64(), 0.15+0.15*rng.Float64()
		}
		p, samples := basket.PayoffProgram(), 0
		p.Translation = estimate.Translation(boundary.Translation(p.Translation).Altered(func(code *boundary.Code) {
			taped := code.Taped
			code.Taped = func(t *boundary.Tape) boundary.Num {
				samples++
				return taped(t)
			}
		}))
		times := inTurn(func() float64 { return nanoseconds(func() { p.Func(x, rng) }) }, func() float64 {
			start := time.Now()
			samples = 0
			if r := must(p.Gradient(context.Background(), x, estimate.Settings{Method: estimate.Boundaries, Time: time.Second})); r.Fallback != "" {
				log.Fatal("bench: ", r.Fallback)
			}
			return float64(time.Since(start)) / float64(samples)
		})
		fmt.Printf("| %d | %v | %.1f |\n", n, duration(times[0]), times[1]/times[0])
	}
}
