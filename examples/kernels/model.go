package main

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/num"
)

// model is what the study measures. To study your own, call it here.
func model[T num.Real[T]](x []T) T { return neuron(x) }

// points returns the inputs that each figure is a mean over. At a single point
// the biases of two jumps can cancel, and flatter a kernel.
func points() [][]float64 {
	const count, inputs, low, high = 32, 12, 0.25, 0.35
	random, all := rand.New(rand.NewPCG(1, 2)), make([][]float64, count)
	for i := range all {
		for range inputs {
			all[i] = append(all[i], low+(high-low)*random.Float64())
		}
	}
	return all
}

// neuron charges, leaks and fires. It makes one comparison for each input, and
// each depends on those before.
func neuron[T num.Real[T]](x []T) (cost T) {
	var charge T
	for _, input := range x {
		if charge = charge.MulConst(0.8).Add(input); charge.Greater(num.Const[T](0.5)) {
			charge = charge.AddConst(-1)
			cost = cost.Add(charge.Mul(charge))
		} else {
			cost = cost.Add(charge.MulConst(0.1))
		}
	}
	return cost
}
