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
	majority()
	streaks()
}

// majority times a first call, as the command makes, and a warm one.
func majority() {
	x := models.Wave(1001, 0, 1)
	value, gradient := models.QuorumTruth(x, 2)
	var measures []func() float64
	for _, evaluator := range []func() *smooth.Evaluator[float64]{
		func() *smooth.Evaluator[float64] { return must(smooth.New[float64](models.Quorum, sharp)) },
		func() *smooth.Evaluator[float64] { return must(plain.NewQuorum(sharp)) },
	} {
		warm, r := timer(evaluator(), x)
		agree("quorum", r, value, gradient, 1e-10)
		measures = append(measures, func() float64 { return nanoseconds(func() { gradientOf(evaluator(), x) }) }, warm)
	}
	ns := inTurn(measures...)
	fmt.Printf("majority of 1,001 inputs by Fold: %v on a new Evaluator, %v warm; as plain Go %v and %v, which is %.2f and %.2f of that\n",
		duration(ns[0]), duration(ns[1]), duration(ns[2]), duration(ns[3]), ns[2]/ns[0], ns[3]/ns[1])
}

var streakAt = []float64{1, 0.5}

func streaks() {
	var measures []func() float64
	var first, mb [2]float64
	for k, days := range []int{10_000, 100_000} {
		measure, r := timer(must(plain.NewStreak(days, sharp)), streakAt)
		measures = append(measures, measure)
		first[k], mb[k] = inChild("streak", days)
		value, gradient := models.StreakTruth(streakAt, days, 2)
		agree("streak", r, value, gradient, 1e-10)
	}
	warm := inTurn(measures...)
	fmt.Printf("streak as plain Go, 10,000 steps: %v warm, %v in a new process, %.0f MB; ten times the steps multiply those by %.1f, %.1f and %.1f\n",
		duration(warm[0]), duration(first[0]), mb[0], warm[1]/warm[0], first[1]/first[0], mb[1]/mb[0])
}
