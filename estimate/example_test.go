package estimate_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/smoothad/smooth/estimate"
)

// A digital option pays 1 or nothing, so the derivative of any one run is 0. Black
// and Scholes give the mean a slope of 0.02 in the spot.
func ExampleGradient() {
	digital := func(x []float64, rng *rand.Rand) float64 {
		spot, vol := x[0], x[1]
		if spot*math.Exp(vol*rng.NormFloat64()-vol*vol/2) > 100 {
			return 1
		}
		return 0
	}
	r, err := estimate.Gradient(context.Background(), digital, []float64{100, 0.2}, estimate.Settings{Runs: 1_000_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("price %.2f, delta %.3f ± %.4f, %v\n", r.Value, r.Gradient[0], r.GradientStdErr[0], r.Trust[0])
	// Output: price 0.46, delta 0.020 ± 0.0002, trusted
}
