package models

import (
	"math"

	"github.com/smoothad/smooth/num"
)

// Workload is a benchmark of bench/baseline/workloads.hpp, with its answer.
type Workload struct {
	Name             string
	X                []float64
	Sharpness, Value float64
	Paths            int
}

// Workloads returns the six benchmarks.
func Workloads() []Workload {
	edge := func(k int) float64 { return 0.6*math.Abs(float64(k%7-k/7)) + 0.2*math.Sin(float64(k)) }
	return []Workload{
		{"step", []float64{1, 0.9}, 10, 0.861167052993003, 4},
		{"crescent", []float64{0.3, 0.1}, 10, 0.176159415595576, 2},
		{"neuron", NeuronInput(14), 2, 2.857117257186958, 16384},
		{"barrier", []float64{100, 0.01, 85, 90}, 0.5, 1.115363750100409, 252},
		{"relax", Tabulate(49, edge), 2, 3.669283457533676, 32768},
		{"wide", Wave(1000, 0, 0.5), 2, 0.746570892139228, 64},
	}
}

// Tabulate returns at(0), …, at(n-1).
func Tabulate(n int, at func(int) float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = at(i)
	}
	return v
}

// Wave returns n numbers within amplitude of centre.
func Wave(n int, centre, amplitude float64) []float64 {
	return Tabulate(n, func(i int) float64 { return centre + amplitude*math.Sin(float64(i+1)) })
}

// NeuronInput is the point of Neuron with n inputs.
func NeuronInput(n int) []float64 { return Wave(n, 0.3, 0.05) }

// Shocks returns the market moves of the barrier workload for n dates.
func Shocks(n int) []float64 {
	return Tabulate(n, func(i int) float64 { return math.Sin(1.7 * float64(i+1) * float64(i+1)) })
}

// Neuron makes a comparison for each input, each depending on the last.
func Neuron[T num.Real[T]](x []T) T {
	var s, y T
	threshold := num.Const[T](0.5)
	for _, input := range x {
		s = s.MulConst(0.8).Add(input)
		if s.Greater(threshold) {
			s = s.AddConst(-1)
			y = y.Add(s.Mul(s))
		} else {
			y = y.Add(s.MulConst(0.1))
		}
	}
	return y
}

var shocks = Shocks(250)

func barrier[T num.Real[T]](x []T) T {
	var zero T
	s := x[0]
	for _, z := range shocks {
		s = s.Add(s.Mul(x[1]).MulConst(z))
		if s.Less(x[2]) {
			return zero
		}
	}
	if s.Greater(x[3]) {
		return s.Sub(x[3])
	}
	return zero
}

func relax[T num.Real[T]](x []T) T {
	const n = 7
	var d [n]T
	for j := 1; j < n; j++ {
		d[j] = x[j]
	}
	for i := 1; i < n; i++ {
		for j := i + 1; j < n; j++ {
			if via := d[i].Add(x[i*n+j]); via.Less(d[j]) {
				d[j] = via
			}
		}
	}
	return d[n-1]
}

func wide[T num.Real[T]](x []T) T {
	var s T
	for i := 0; i+1 < len(x); i++ {
		a := x[i+1].Sub(x[i].Mul(x[i]))
		s = s.Add(a.Mul(a))
	}
	s = s.MulConst(0.001)
	y := s
	for k := range 6 {
		if s.Greater(x[k]) {
			y = y.MulConst(1.5).Add(x[k])
		}
	}
	return y
}
