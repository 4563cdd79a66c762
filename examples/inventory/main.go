// Inventory chooses a reorder point and a batch size for each of a shop's thirty items, under
// random demand. Ordinary gradients miss the fixed cost of an order, which is a jump.
//
// With -seeds 10 it compares that search with CMA-ES and Nelder-Mead.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/smoothad/smooth/examples/internal/contest"
	"github.com/smoothad/smooth/optim"
)

var (
	start   = slices.Repeat([]float64{4, 3}, items)
	lowest  = slices.Repeat([]float64{0, 0}, items)
	highest = slices.Repeat([]float64{10, 16}, items)
)

func main() {
	limit := flag.Duration("time", 2*time.Second, "the time for each search")
	seeds := flag.Int("seeds", 0, "compare with CMA-ES and Nelder-Mead over this many seeds")
	flag.Parse()
	ctx, settings := context.Background(), optim.Settings{Min: lowest, Max: highest, Time: *limit}
	if *seeds != 0 {
		if err := contest.Run(ctx, os.Stdout, costProgram(), start, settings, *seeds); err != nil {
			log.Fatal(err)
		}
		return
	}

	r, err := optim.MinimizeProgram(ctx, costProgram(), start, settings)
	if err != nil {
		log.Fatal(err)
	}
	for i := range items {
		fmt.Printf("item %2d  reorder below %.1f, fill up to %.1f\n", i, r.X[2*i], r.X[2*i]+r.X[2*i+1])
	}
	fmt.Printf("\nA day costs %.3f ± %.3f (method: %s).\n", r.Value, r.StdErr, r.Method)
}
