package kernel

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Distribution is the part of a gonum distuv distribution that a kernel needs.
type Distribution interface {
	CDF(x float64) float64
	Prob(x float64) float64
}

// FromDistribution makes a kernel of a distribution such as
// distuv.StudentsT{Sigma: 1, Nu: 3}. It refuses one that is not symmetric
// about 0.
//
// Values and gradients use the distribution's own CDF and density. The orders
// 2 and 3 come from polynomials fitted to the density, never across a kink. They
// are good to about nine and seven digits, at any scale and in the tails. They
// are NaN at a kink or a jump, as at 0 for distuv.Laplace, and where the density
// is too noisy to give about six digits. Higher orders are NaN.
func FromDistribution(d Distribution) (k Kernel, err error) {
	if d == nil {
		return nil, errors.New("kernel: the distribution is nil")
	}
	defer func() {
		if v := recover(); v != nil {
			k, err = nil, fmt.Errorf("kernel: %T panicked: %v; check its parameters", d, v)
		}
	}()
	peak := d.Prob(0)
	if !(peak > 0) || math.IsInf(peak, 0) {
		return nil, fmt.Errorf("kernel: %T has the density %v at 0; centre it there and give it a positive scale", d, peak)
	}
	for _, z := range []float64{0, 0.03, 0.1, 0.3, 1, 3} {
		z /= peak
		if lower, upper := d.CDF(-z), 1-d.CDF(z); !(math.Abs(lower-upper) <= 1e-9) {
			return nil, fmt.Errorf("kernel: %T is not symmetric about 0: it has the weight %v below %v but %v above %v", d, lower, -z, upper, z)
		}
	}
	a := adapter{d: d, width: 1 / peak}
	a.core = a.measureCore()
	return a, nil
}

type adapter struct {
	d     Distribution
	width float64 // the reciprocal of the peak density
	core  float64 // within this of 0, the CDF comes from integrating the density
}

func (a adapter) CDF(z float64) float64 {
	switch {
	case math.IsInf(z, 0):
		return 0.5 + math.Copysign(0.5, z)
	case math.Abs(z) < a.core:
		return 0.5 + a.mass(0, z)
	case z > 0:
		return 1 - a.d.CDF(-z)
	}
	return a.d.CDF(z)
}

// measureCore finds how far from 0 the distribution's CDF loses digits that the
// integral of its density keeps. That of StudentsT rounds to 1/2 near 0.
func (a adapter) measureCore() float64 {
	for z := a.width / 16; z > 0x1p-40*a.width; z /= 2 {
		// A kink or a cusp spoils the quadrature, and then its halves disagree.
		whole, half := a.mass(0, z), a.mass(0, z/2)
		if math.Abs(half+a.mass(z/2, z)-whole) < 1e-11*whole && math.Abs(0.5-a.d.CDF(-z/2)-half) > 1e-14 {
			return z
		}
	}
	return 0
}

// legendre is Gauss's rule on [0, 1].
var legendre = func() (rule struct{ nodes, weights [6]float64 }) {
	quad.Legendre{}.FixedLocations(rule.nodes[:], rule.weights[:], 0, 1)
	return rule
}()

// mass integrates the density over a short interval.
func (a adapter) mass(from, to float64) float64 {
	mean := 0.0
	for i, t := range legendre.nodes {
		mean += legendre.weights[i] * a.density(from+t*(to-from))
	}
	return mean * (to - from)
}

// density reads the right half: Logistic.Prob overflows far to the left.
func (a adapter) density(z float64) float64 {
	if math.IsInf(z, 0) {
		return 0
	}
	return a.d.Prob(math.Abs(z))
}

func (a adapter) Derivative(n int, z float64) float64 {
	switch {
	case n < 1 || n > 3 || math.IsNaN(z):
		return math.NaN()
	case n == 1 || math.IsInf(z, 0):
		return a.density(z)
	}
	slope, curvature := a.differentiate(math.Abs(z))
	switch {
	case n == 3:
		return curvature
	case z < 0:
		return -slope
	}
	return slope
}
