// Package adam is the update rule of Kingma and Ba's Adam.
package adam

import "math"

const (
	beta1   = 0.9
	beta2   = 0.999
	epsilon = 1e-7
)

// State holds the running moments of one descent. The zero State is a fresh one.
type State struct {
	mean, square []float64
	steps        float64
}

// Step moves x against the gradient, each coordinate by about rate at most.
func (s *State) Step(x, gradient []float64, rate float64) {
	if s.steps == 0 {
		s.mean, s.square = make([]float64, len(x)), make([]float64, len(x))
	}
	s.steps++
	rate *= math.Sqrt(1-math.Pow(beta2, s.steps)) / (1 - math.Pow(beta1, s.steps))
	for i, g := range gradient {
		s.mean[i] += (1 - beta1) * (g - s.mean[i])
		s.square[i] += (1 - beta2) * (g*g - s.square[i])
		x[i] -= rate * s.mean[i] / (math.Sqrt(s.square[i]) + epsilon)
	}
}
