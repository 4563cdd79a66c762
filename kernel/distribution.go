package kernel

import (
	"errors"
	"fmt"
	"math"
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
// 2 and 3 are finite differences of the density, good to about nine and seven
// digits where it is smooth; higher orders are NaN.
func FromDistribution(d Distribution) (Kernel, error) {
	if d == nil {
		return nil, errors.New("kernel: the distribution is nil")
	}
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
	return adapter{d, 1 / peak}, nil
}

type adapter struct {
	d     Distribution
	width float64 // the reciprocal of the peak density
}

func (a adapter) CDF(z float64) float64 {
	switch {
	case math.IsInf(z, 0):
		return 0.5 + math.Copysign(0.5, z)
	case math.Abs(z) < 1e-4*a.width:
		// StudentsT.CDF rounds to 1/2 here, so use Simpson's rule.
		return 0.5 + z*(a.density(0)+4*a.density(z/2)+a.density(z))/6
	case z > 0:
		return 1 - a.d.CDF(-z)
	}
	return a.d.CDF(z)
}

// density reads the right half: Logistic.Prob overflows far to the left.
func (a adapter) density(z float64) float64 {
	if math.IsInf(z, 0) {
		return 0
	}
	return a.d.Prob(math.Abs(z))
}

func (a adapter) Derivative(n int, z float64) float64 {
	if n == 1 {
		return a.density(z)
	}
	s := 5e-4 * a.width
	left2, left, right, right2 := a.density(z-2*s), a.density(z-s), a.density(z+s), a.density(z+2*s)
	switch n {
	case 2:
		return (8*(right-left) - (right2 - left2)) / (12 * s)
	case 3:
		return (16*(right+left) - (right2 + left2) - 30*a.density(z)) / (12 * s * s)
	}
	return math.NaN()
}
