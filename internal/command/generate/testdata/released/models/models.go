// Package models has one model for each thing that a generated file asks of the library.
package models

import (
	"math"
	"math/rand/v2"
	"slices"
)

type Fee struct{ Rate float64 }

//smooth:model
func Stored(x []float64, shifts ...float64) float64 {
	v := append([]float64(nil), x...)
	for _, shift := range shifts {
		if v[0] > shift {
			v[1] += math.Exp(v[0])
		}
	}
	slices.Sort(v)
	return v[0]
}

//smooth:model
func (f Fee) Summed(a, b float64, n int) float64 {
	sum := 0.0
	for i := range n {
		sum += f.Rate * max(a*float64(i), b)
	}
	return sum
}

//smooth:model
func Drawn(x []float64) float64 {
	r, s := rand.New(rand.NewPCG(1, 2)), x[0]
	for range 3 {
		if s > r.Float64() {
			s -= x[1] * r.NormFloat64()
		}
	}
	return s
}

//smooth:model
func Counted(x []float64) float64 {
	r, n := rand.New(rand.NewPCG(1, 2)), 0
	for _, v := range x {
		if v > r.Float64() {
			n++
		}
	}
	return float64(n) + r.Float64()
}

//smooth:model
func Both(x []float64) []float64 { return []float64{min(x[0], x[1]), 2} }
