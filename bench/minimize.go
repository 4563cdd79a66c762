package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/models/programs"
	"github.com/smoothad/smooth/internal/testkit/rivals"
	"github.com/smoothad/smooth/optim"
)

// manyInputs is the least number of inputs that counts as many.
const manyInputs = 50

var (
	searchTime  = flag.Duration("time", 2*time.Second, "the time for each search in the section minimize")
	searchSeeds = flag.Int("seeds", 3, "the number of smooth's searches of each workload in the section minimize")
	longer      = flag.Int("longer", 1, fmt.Sprintf("give the rivals in the section minimize this many times the time on %d inputs or more", manyInputs))
)

// task is a row of the section minimize.
type task struct {
	name string
	rivals.Problem
	translation estimate.Translation
	cmaES       rivals.Rival
}

func tasks() (all []task) {
	for _, p := range programs.All() {
		if p.Min != nil {
			all = append(all, task{p.Name, rivals.Problem{Func: p.Run, Random: p.Random, Start: p.At, Min: p.Min, Max: p.Max}, p.Translation, rivals.CMAES})
		}
	}
	return append(all, classic("ellipsoid", 20, ellipsoid(20)), classic("rastrigin", 10, rastrigin))
}

// outcome is the score of one of smooth's searches, and the method that found its point.
type outcome struct {
	score  float64
	method optim.Method
}

// medianSearch returns the middle one of the seeds' outcomes, or the worse of the middle two.
func (t task) medianSearch() outcome {
	outcomes := make([]outcome, *searchSeeds)
	for seed := range outcomes {
		s := optim.Settings{Min: t.Min, Max: t.Max, Time: *searchTime, Seed: uint64(seed)}
		r := must(optim.MinimizeProgram(context.Background(), estimate.Program{Func: t.Func, Translation: t.translation}, t.Start, s))
		outcomes[seed] = outcome{t.Score(r.X), r.Method}
	}
	slices.SortFunc(outcomes, func(a, b outcome) int { return cmp.Compare(a.score, b.score) })
	return outcomes[len(outcomes)/2]
}

// minimize races optim.MinimizeProgram, in its default settings, against each rival in its best.
func minimize() {
	if *searchTime <= 0 || *searchSeeds < 1 || *longer < 1 {
		log.Fatal("bench: -time, -seeds and -longer must be positive")
	}
	fmt.Println("| Program | Inputs | Random | Start | smooth | Method | CMA-ES | Nelder-Mead | Progress |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- |")
	for _, t := range tasks() {
		if *only != "" && t.name != *only {
			continue
		}
		limit, random := *searchTime, "no"
		if len(t.Start) >= manyInputs {
			limit *= time.Duration(*longer)
		}
		if t.Random {
			random = "yes"
		}
		start, ours := t.Score(t.Start), t.medianSearch()
		cmaES, nelderMead := t.Best(t.cmaES, limit, 0), t.Best(rivals.NelderMead, limit, 0)
		fmt.Printf("| %s | %d | %s | %.5g | %.5g | %s | %.5g | %.5g | %.3f |\n", t.name, len(t.Start), random,
			start, ours.score, cmp.Or(ours.method, "none"), cmaES, nelderMead, (start-ours.score)/(start-min(cmaES, nelderMead)))
	}
	fmt.Printf("\nEach search had %v", *searchTime)
	if *longer > 1 {
		fmt.Printf(", but a rival's had %d times that on %d inputs or more", *longer, manyInputs)
	}
	fmt.Printf(". smooth's score is the median over %d seeds.\nProgress is its fall from the start, over that of the better rival.\n", *searchSeeds)
	fmt.Println("On ellipsoid and rastrigin, whose least is 0, CMA-ES also tries a population of ten for each input.")
}
