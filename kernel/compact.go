package kernel

import "math"

// Compact is a kernel whose density is 0 outside [-Radius, Radius]. A comparison
// at a distance of Radius/sharpness or more is crisp, so pruning needs no ε. In
// every precision, a walk whose Epsilon is 0 leaves out only the sides of weight
// 0, and the paths below 2^-1000, which lets a loop such as `for err > tol` end.
type Compact interface {
	Kernel
	// Radius is positive and finite, and CDF(-Radius) is 0.
	Radius() float64
}

// Uniform is flat on [-1, 1]. It turns a step into a ramp, as a call spread
// does to a digital option.
//
// The ramp has a kink at each end, where all its derivatives count as 0. Its
// curvature lies wholly in those kinks, so a Hessian does not see it, and
// neither does the mean of Hessians over scenarios. Just inside a kink a rare
// side carries the whole slope. Sampling takes it once in 128 times, so take 1,000
// samples or more. [Triweight] has no kinks.
type Uniform struct{}

// Radius returns 1.
func (Uniform) Radius() float64 { return 1 }

// CDF returns Φ(z).
func (Uniform) CDF(z float64) float64 { return min(max((1+z)/2, 0), 1) }

// Derivative returns the derivative of Φ of any order n ≥ 1.
func (Uniform) Derivative(n int, z float64) float64 {
	switch {
	case n < 1 || math.IsNaN(z):
		return math.NaN()
	case n == 1 && math.Abs(z) < 1:
		return 0.5
	}
	return 0
}

// Triweight has the density 35/32·(1-z²)³ on [-1, 1], which is twice
// continuously differentiable. Its standard deviation is 1/3.
type Triweight struct{}

// Radius returns 1.
func (Triweight) Radius() float64 { return 1 }

// CDF returns Φ(z).
func (Triweight) CDF(z float64) float64 {
	// The tail is that of Beta(4, 4), in a form whose terms are all positive.
	t := Uniform{}.CDF(-math.Abs(z))
	s := 1 - t
	tail := t * t * t * t * (1 + s*(4+s*(10+s*20)))
	if z > 0 {
		return 1 - tail
	}
	return tail
}

// Derivative returns the derivative of Φ of any order n ≥ 1. The orders 4 to 7
// jump at ±1, and count as 0 there.
func (Triweight) Derivative(n int, z float64) float64 {
	switch {
	case n < 1 || math.IsNaN(z):
		return math.NaN()
	case n > 7 || math.Abs(z) >= 1:
		return 0
	}
	q := (1 - z) * (1 + z) // 1-z² would cancel near the edge
	return 35.0 / 32 * [...]float64{
		q * q * q,
		-6 * z * q * q,
		6 * q * (5*z*z - 1),
		24 * z * (3 - 5*z*z),
		72 * (1 - 5*z*z),
		-720 * z,
		-720,
	}[n-1]
}
