// Package kernel provides the noise that smoothing adds to a comparison.
//
// With the kernel's distribution function Φ and the sharpness h, a < b is true
// with the weight Φ(h·(b-a)). The tails decide the cost: a side is pruned once
// its weight falls below ε, which for 2^-52 happens at about z = -8.1 for
// [Gaussian], -36 for [Logistic] and -1.4e15 for [Arctan]. [Uniform] and
// [Triweight] have no tails, and prune exactly beyond z = -1: see [Compact].
package kernel

import (
	"math"

	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// Kernel is a distribution on the real line whose density is symmetric about 0
// and does not rise away from it. Its methods must be safe for concurrent use.
type Kernel interface {
	// CDF returns Φ(z). It must keep its relative accuracy for negative z,
	// since small weights are read from the lower tail.
	CDF(z float64) float64
	// Derivative returns the derivative of Φ of order n ≥ 1, or NaN for an
	// order that the kernel lacks. A gradient needs the density, n = 1, and
	// each further level of differentiation needs one order more.
	Derivative(n int, z float64) float64
}

// Logistic is the default kernel, Φ(z) = 1/(1+e^-z), and the fastest.
type Logistic struct{}

// CDF returns Φ(z).
func (Logistic) CDF(z float64) float64 {
	e := math.Exp(-math.Abs(z))
	if z < 0 {
		return e / (1 + e)
	}
	return 1 / (1 + e)
}

// Derivative returns the derivative of Φ of any order n ≥ 1.
func (Logistic) Derivative(n int, z float64) float64 {
	// Φ(z) = (1 + tanh(z/2))/2.
	return math.Ldexp(elementary.TanhDerivative(n, z/2), -n-1)
}

// Gaussian is the standard normal distribution. Its tails are light, so it prunes soon.
type Gaussian struct{}

// CDF returns Φ(z).
func (Gaussian) CDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// Derivative returns the derivative of Φ of any order n ≥ 1.
func (Gaussian) Derivative(n int, z float64) float64 {
	return elementary.BellDerivative(n-1, 0.5, z) / (math.Sqrt2 * math.SqrtPi)
}

// Arctan is the Cauchy distribution, Φ(z) = 1/2 + atan(z)/π. Its heavy tails
// feel distant jumps, and hardly ever prune in float64.
type Arctan struct{}

// CDF returns Φ(z).
func (Arctan) CDF(z float64) float64 { return math.Atan2(1, -z) / math.Pi }

// Derivative returns the derivative of Φ of any order n ≥ 1.
func (Arctan) Derivative(n int, z float64) float64 { return elementary.AtanDerivative(n, z) / math.Pi }
