package main

import (
	"fmt"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/models/plain"
	"github.com/smoothad/smooth/kernel"
)

func generic(name string, o smooth.Options) *smooth.Evaluator[float64] {
	return must(smooth.New(models.Named[smooth.Number[float64]](name), o))
}

func generated(name string, o smooth.Options) *smooth.Evaluator[float64] {
	return must(plain.New(name, o))
}

// kernelCall times the logistic CDF, on arguments that do not wait for each other.
func kernelCall() float64 {
	z := models.Wave(1000, 0, 3)
	return nanoseconds(func() {
		sum := 0.0
		for _, z := range z {
			sum += kernel.Logistic{}.CDF(z)
		}
		runtime.KeepAlive(sum)
	}) / float64(len(z))
}

func speed() {
	cpp := buildBaseline()
	defer cpp.remove()
	bare := inTurn(kernelCall)[0]
	fmt.Println("| Workload | Paths | C++ | Generic | Ratio | Generated | Ratio | Per split | In kernel calls |")
	fmt.Println("| --- | --- | --- | --- | --- | --- | --- | --- | --- |")
	var ratios [2][]float64
	allocations := 0.0
	for _, w := range models.Workloads() {
		if *only != "" && *only != w.Name {
			continue
		}
		// The baseline prunes by the local rule, so this has the same tree.
		o, base := smooth.Options{Sharpness: w.Sharpness, LocalRule: true}, cpp.measure(w.Name)
		measures := []func() float64{func() float64 { return cpp.measure(w.Name).NS }}
		for _, e := range []*smooth.Evaluator[float64]{generic(w.Name, o), generated(w.Name, o)} {
			call, r := gradientOf(e, w.X)
			agree(w.Name, r, base.Value, base.Gradient, 1e-12)
			measures, allocations = append(measures, func() float64 { return nanoseconds(call) }), allocations+testing.AllocsPerRun(3, call)
		}
		ns := inTurn(measures...)
		fmt.Printf("| %s | %d | %v |", w.Name, w.Paths, duration(ns[0]))
		for k, ours := range ns[1:] {
			ratios[k] = append(ratios[k], ns[0]/ours)
			fmt.Printf(" %v | %.2f |", duration(ours), ns[0]/ours)
		}
		fmt.Printf(" %v | %.1f |\n", duration(ns[2]/float64(w.Paths-1)), ns[2]/float64(w.Paths-1)/bare)
	}
	fmt.Printf("\nOne bare kernel call: %.1f ns. Allocations per call: %v.\n", bare, allocations)
	if *only == "" {
		fmt.Printf("Geometric means: generic %.2f over all six, generated %.1f over the last four.\n", stat.GeometricMean(ratios[0], nil), stat.GeometricMean(ratios[1][2:], nil))
	}
}

func workers() {
	for _, c := range []struct {
		kind   string
		maker  func(string, smooth.Options) *smooth.Evaluator[float64]
		inputs int
	}{{"generic", generic, 18}, {"generated", generated, 20}} {
		x := models.NeuronInput(c.inputs)
		one, want := timer(c.maker("neuron", smooth.Options{Sharpness: 2}), x)
		two, got := timer(c.maker("neuron", smooth.Options{Sharpness: 2, Workers: 2}), x)
		agree("two workers", got, want.Value, want.Gradient, 1e-13)
		ns := inTurn(one, two)
		fmt.Printf("%s neuron, %d inputs: %v on one worker, %v on two: %.2f times as fast\n", c.kind, c.inputs, duration(ns[0]), duration(ns[1]), ns[0]/ns[1])
	}
}

func dates() {
	// A lower barrier keeps a path alive to the last date, so every date splits.
	for _, barrier := range []float64{85, 60} {
		var ns [2]float64
		var paths [2]int
		for k, n := range []int{250, 2500} {
			e := must(plain.NewBarrier(models.Shocks(n), smooth.Options{Sharpness: 0.5}))
			measure, r := timer(e, []float64{100, 0.01, barrier, 90})
			ns[k], paths[k] = inTurn(measure)[0], r.Paths
		}
		fmt.Printf("barrier at %v: %v for 250 dates (%d paths), %v for 2500 (%d paths): %.1f times as much\n", barrier, duration(ns[0]), paths[0], duration(ns[1]), paths[1], ns[1]/ns[0])
	}
}
