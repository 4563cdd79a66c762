package main

import (
	"fmt"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/models/plain"
)

var sharp = smooth.Options{Sharpness: 2}

var counters = map[string]func() *smooth.Evaluator[float64]{
	"Expect": func() *smooth.Evaluator[float64] { return must(smooth.New[float64](models.Count, sharp)) },
	"plain":  func() *smooth.Evaluator[float64] { return must(plain.NewCount(sharp)) },
}

func large() {
	for _, kind := range []string{"Expect", "plain"} {
		var warm, first, mb [2]float64
		for k, n := range []int{100_000, 1_000_000} {
			x := models.Wave(n, 0, 1)
			measure, r := timer(counters[kind](), x)
			warm[k] = inTurn(measure)[0]
			first[k], mb[k] = inChild(kind, n)
			value, gradient := models.CountTruth(x, 2)
			agree("count", r, value, gradient, 1e-10)
		}
		fmt.Printf("count by %s, 100,000 inputs: %v warm, %v in a new process, %.0f MB; ten times the inputs multiply those by %.1f, %.1f and %.1f\n",
			kind, duration(warm[0]), duration(first[0]), mb[0], warm[1]/warm[0], first[1]/first[0], mb[1]/mb[0])
	}
	x := models.Wave(1001, 0, 1)
	var r *smooth.Result
	ns := nanoseconds(func() { _, r = gradientOf(must(smooth.New[float64](models.Quorum, sharp)), x) })
	value, gradient := models.QuorumTruth(x, 2)
	agree("quorum", r, value, gradient, 1e-10)
	fmt.Printf("quorum by Fold: %v for 1,001 inputs\n", duration(ns))
}
