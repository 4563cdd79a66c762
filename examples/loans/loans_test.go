package loans_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/examples/loans"
)

// A loan's failure costs 1 if at least five of the others fail, so the chance of that is its slope.
func ExampleClaimsProgram() {
	chances := slices.Repeat([]float64{0.03}, 200)
	r, err := loans.ClaimsProgram().Gradient(context.Background(), chances, estimate.Settings{Runs: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f ± %.2f by %s\n", r.Gradient[0], r.GradientStdErr[0], r.Method)
	fmt.Printf("%.2f exactly\n", distuv.Binomial{N: 199, P: 0.03}.Survival(4))
	// Output:
	// 0.72 ± 0.01 by boundaries
	// 0.71 exactly
}
