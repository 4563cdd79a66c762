// Package estimated has models for package estimate: of each form, and with flips that could do harm.
package estimated

import (
	"context"
	"errors"
	oldrand "math/rand"
	"math/rand/v2"
	"sync"
)

type (
	metres  float64
	lengths []metres
)

//smooth:estimate
func named(x lengths) metres { return x[0] * x[1] }

//smooth:model
//smooth:estimate
func Both(a, b float64, weights ...float64) float64 {
	if a > b {
		return weights[0]
	}
	return weights[1] * a
}

// User calls what is still to be generated.
func User(x []float64) float64 { return BothProgram(1, 2).Func(x, nil) }

type Market struct {
	Spot   float64
	Steps  int
	Shocks *rand.Rand
	Ctx    context.Context
}

var errLow = errors.New("the spot is too low")

//smooth:estimate
func (m *Market) Walk() (float64, error) {
	if m.Spot < 0 || m.Ctx.Err() != nil {
		return 0, errLow
	}
	for range m.Steps {
		m.Spot += m.Shocks.Float64()
	}
	return m.Spot, nil
}

type streams struct {
	Old    *oldrand.Rand
	Source rand.Source
}

//smooth:estimate
func Streams(x float64, first *rand.Rand, rng streams, last oldrand.Source, ctx context.Context) float64 {
	if ctx.Err() != nil {
		return 0
	}
	return x*first.Float64() + 10*float64(rng.Old.Int63()%7) + 100*float64(rng.Source.Uint64()%7) + 1000*float64(last.Int63()%7)
}

//smooth:estimate
func TooManyStreams(x float64, a, b, c, d, e *rand.Rand) float64 { return x * e.Float64() }

//smooth:estimate
func Concurrent(x float64) (y float64) {
	var group sync.WaitGroup
	group.Go(func() { y = 2 * x })
	group.Wait()
	return y
}

//smooth:estimate
func Supplied(x []float64, f func(float64) float64) float64 {
	if f == nil {
		f = func(v float64) float64 { return v * x[1] }
	}
	if x[0] > 0 {
		return f(x[0])
	}
	return 1
}

var cube = func(v float64) float64 { return v * v * v }
