package optim_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/optim"
)

// A loaf costs 1 and sells for 4, and the demand is uniform up to 100. The best order is 75, for a mean profit of 112.5.
func ExampleMinimizeProgram() {
	profit := func(x []float64, rng *rand.Rand) float64 {
		return 4*min(x[0], 100*rng.Float64()) - x[0]
	}
	r, err := optim.MinimizeProgram(context.Background(), estimate.Program{Func: profit}, []float64{20},
		optim.Settings{Min: []float64{0}, Maximize: true, MaxEvaluations: 2_000_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("order %.0f; the profit is known to ±%.1f\n", r.X[0], r.StdErr)
	// Output: order 75; the profit is known to ±0.4
}
