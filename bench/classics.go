package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/smoothad/smooth/internal/testkit/rivals"
)

// classic is a black box of the kind that CMA-ES is made for. It is f(x - optimum) in [-5, 5]ⁿ,
// where the optimum and the start are drawn once, so that no search gains by trying the centre.
func classic(name string, n int, f func(z []float64) float64) task {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	start, optimum := make([]float64, n), make([]float64, n)
	for i := range n {
		start[i], optimum[i] = 8*rng.Float64()-4, 4*rng.Float64()-2
	}
	return task{name: name, cmaES: rivals.TunedCMAES, Problem: rivals.Problem{
		Func:  func(x []float64, _ *rand.Rand) float64 { return f(floats.SubTo(x, x, optimum)) },
		Start: start, Min: slices.Repeat([]float64{-5}, n), Max: slices.Repeat([]float64{5}, n),
	}}
}

// ellipsoid returns a quadratic in n inputs with randomly rotated axes, and a condition number of a million.
// Its least is 0.
func ellipsoid(n int) func(z []float64) float64 {
	rng, axes := rand.New(rand.NewPCG(2, 2)), mat.NewDense(n, n, nil)
	axes.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, axes)
	var qr mat.QR
	qr.Factorize(axes)
	qr.QTo(axes)
	curvatures := floats.LogSpan(make([]float64, n), 1, 1e6)
	return func(z []float64) (sum float64) {
		for i, curvature := range curvatures {
			along := floats.Dot(axes.RawRowView(i), z)
			sum += curvature * along * along
		}
		return sum
	}
}

// rastrigin has a local minimum near every point of the integer lattice. Its least is 0.
func rastrigin(z []float64) (sum float64) {
	for _, v := range z {
		sum += v*v + 10*(1-math.Cos(2*math.Pi*v))
	}
	return sum
}
