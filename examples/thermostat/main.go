// Thermostat tunes the thresholds of an on/off heater over a day of weather, with
// a tariff, a cost for being cold and a cost for each switch. The thresholds enter
// only comparisons, so the ordinary gradient is zero.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/smoothad/smooth/examples/internal/contest"
)

func weather(seed uint64, n int) []day {
	r, days := rand.New(rand.NewPCG(seed, 0)), make([]day, n)
	for i := range days {
		mean, gust := 4+4*r.NormFloat64(), 0.0
		for t := range steps {
			gust = 0.95*gust + 0.4*r.NormFloat64()
			days[i][t] = mean - 4*math.Cos(2*math.Pi*float64(t-12)/steps) + gust
		}
	}
	return days
}

func study() contest.Study[day] {
	return contest.Study[day]{
		Cost: cost, New: newCost, Tuning: weather(1, 200), Unseen: weather(2, 4000), Evaluations: 500,
		Start: slices.Repeat([]float64{19, 2}, periods), Min: slices.Repeat([]float64{12, 0}, periods), Max: slices.Repeat([]float64{26, 6}, periods),
	}
}

func main() {
	entries, err := study().Run(os.Stdout)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("\nThe tuned thresholds:")
	for p, x := 0, entries[0].X; p < periods; p++ {
		fmt.Printf("from %02d:00  on below %.1f, off above %.1f\n", p*24/periods, x[2*p], x[2*p]+x[2*p+1])
	}
}
