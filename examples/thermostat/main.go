// Thermostat tunes the thresholds of an on/off heater for a day of random weather, with
// a tariff, a cost for being cold and a cost for each switch. The thresholds enter
// only comparisons, so the ordinary gradient is zero.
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
	start   = slices.Repeat([]float64{19, 2}, periods)
	lowest  = slices.Repeat([]float64{12, 0}, periods)
	highest = slices.Repeat([]float64{26, 6}, periods)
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
	for p := range periods {
		fmt.Printf("from %02d:00  on below %.1f, off above %.1f\n", p*24/periods, r.X[2*p], r.X[2*p]+r.X[2*p+1])
	}
	fmt.Printf("\nA day costs %.3f ± %.3f (method: %s).\n", r.Value, r.StdErr, r.Method)
}
