package corpus

import (
	"context"
	"fmt"
	oldrand "math/rand"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
)

type Market struct {
	Spot, Vol float64
	Steps     int
	Rng       *rand.Rand
}

type tooLow struct{ spot float64 }

func (e tooLow) Error() string { return fmt.Sprintf("the spot %v is too low", e.spot) }

//smooth:model
func SlowWalk(m *Market, shocks *rand.Rand) (float64, error) {
	if m.Spot < 0 { //smooth:crisp
		return 0, tooLow{m.Spot}
	}
	for range m.Steps {
		if m.Spot += m.Vol * shocks.NormFloat64(); m.Spot < m.Rng.Float64() {
			return 0, nil
		}
	}
	return m.Spot, nil
}

//smooth:model
func SlowCoins(p float64) float64 {
	heads := 0
	for range 40 {
		if rand.Float64() < p { // Only separating makes this tree small.
			heads++
		}
	}
	return float64(heads)
}

//smooth:model
func SlowDrawsByCalls(x float64) float64 {
	return max(x, rand.Float64()) * float64(rand.Uint64N(1000)) * oldrand.ExpFloat64()
}

//smooth:model
func SlowDrawsByValues(x float64) float64 {
	uniform, wait := rand.Float64, oldrand.ExpFloat64
	return max(x, uniform()) * float64(rand.N[int16](1000)) * wait()
}

//smooth:model
func SlowArrivals(x float64) float64 { return max(x, 0) * distuv.Poisson{Lambda: 3}.Rand() }

//smooth:model
func SlowSupplied(x []float64, s shape, f func(float64) float64) float64 {
	return f(x[0]) * s.area()
}

// Users is how a program would use that.
func Users() ([]float64, error) {
	e, _ := NewSlowSupplied(unit, func(v float64) float64 { return max(v, 0) }, smooth.Options{})
	r, err := e.Gradient(context.Background(), nil, []float64{0})
	return r.Gradient, err
}

//smooth:model
func SlowReseeded(p float64, src *rand.PCG, rng *rand.Rand) (sum float64) {
	for i := range uint64(3) {
		if src.Seed(i, 7); rng.Float64() < p {
			sum += rng.NormFloat64()
		}
	}
	return sum
}
