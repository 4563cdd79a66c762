package main

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/models"
)

func generic(name string, o smooth.Options) *smooth.Evaluator[float64] {
	return must(smooth.New(models.Named[smooth.Number[float64]](name), o))
}

func speed() {
	cpp := buildBaseline()
	defer cpp.remove()
	fmt.Println("| Workload | Paths | C++ | Generic | Ratio | Allocations |\n| --- | --- | --- | --- | --- | --- |")
	var ratios []float64
	for _, w := range models.Workloads() {
		if *only != "" && *only != w.Name {
			continue
		}
		base := cpp.measure(w.Name)
		call, r := gradientOf(generic(w.Name, smooth.Options{Sharpness: w.Sharpness}), w.X)
		agree(w.Name, r, base.Value, base.Gradient, 1e-12)
		ns := nanoseconds(call)
		ratios = append(ratios, base.NS/ns)
		fmt.Printf("| %s | %d | %v | %v | %.2f | %v |\n", w.Name, r.Paths, duration(base.NS), duration(ns), base.NS/ns, testing.AllocsPerRun(3, call))
	}
	fmt.Printf("\nGeometric mean: %.2f\n", stat.GeometricMean(ratios, nil))
}

func workers() {
	x := models.NeuronInput(18)
	one, want := timeGradient(generic("neuron", smooth.Options{Sharpness: 2}), x)
	two, got := timeGradient(generic("neuron", smooth.Options{Sharpness: 2, Workers: 2}), x)
	agree("two workers", got, want.Value, want.Gradient, 1e-13)
	fmt.Printf("generic neuron, 18 inputs: %v on one worker, %v on two: %.2f times as fast\n", duration(one), duration(two), one/two)
}
