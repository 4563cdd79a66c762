package main

import (
	"fmt"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/models"
	"github.com/smoothad/smooth/internal/models/plain"
)

var sharp = smooth.Options{Sharpness: 2}

var counters = map[string]func() *smooth.Evaluator[float64]{
	"Expect": func() *smooth.Evaluator[float64] { return must(smooth.New[float64](models.Count, sharp)) },
	"plain":  func() *smooth.Evaluator[float64] { return must(plain.NewCount(sharp)) },
}

// large times one call on a new Evaluator, so the figures include its buffers.
func large() {
	for _, kind := range []string{"Expect", "plain"} {
		var ns, mb [2]float64
		for k, n := range []int{100_000, 1_000_000} {
			x := models.Wave(n, 0, 1)
			var r *smooth.Result
			ns[k], mb[k] = nanoseconds(func() { _, r = gradientOf(counters[kind](), x) }), megabytes(kind, n)
			value, gradient := models.CountTruth(x, 2)
			agree("count", r, value, gradient, 1e-10)
		}
		fmt.Printf("count by %s: %v and %.0f MB for 100,000 inputs; ten times as many take %.1f times the time and %.1f times the memory\n",
			kind, duration(ns[0]), mb[0], ns[1]/ns[0], mb[1]/mb[0])
	}
	x := models.Wave(1001, 0, 1)
	var r *smooth.Result
	ns := nanoseconds(func() { _, r = gradientOf(must(smooth.New[float64](models.Quorum, sharp)), x) })
	value, gradient := models.QuorumTruth(x, 2)
	agree("quorum", r, value, gradient, 1e-10)
	fmt.Printf("quorum by Fold: %v for 1,001 inputs\n", duration(ns))
}
