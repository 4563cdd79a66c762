package proptest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
)

func needKernel(k kernel.Kernel) error {
	if k == nil {
		return fmt.Errorf("%w: the kernel is nil", smooth.ErrInput)
	}
	return nil
}

// widthOf is the scale of a kernel's noise: its upper quartile, within a factor of 2.
func widthOf(k kernel.Kernel) float64 {
	width := 0x1p-60
	for width < 0x1p60 && k.CDF(-width) > 0.25 {
		width *= 2
	}
	return width
}

// Kernel checks the paper's conditions on a kernel, and each derivative up to
// the third against the one before. A kernel may lack all but the first.
func Kernel(k kernel.Kernel, c Config) Report {
	s, ok := newSearcher(c, Cube(1, -1e30, 1e30), needKernel(k))
	if !ok {
		return s.Report
	}
	width := widthOf(k)
	s.draw = func(r *rand.Rand) []float64 {
		return []float64{math.Copysign(width*math.Pow(10, 3.5*r.Float64()-2), r.NormFloat64())}
	}
	order := func(n int) func(float64) float64 {
		if n == 0 {
			return k.CDF
		}
		return func(z float64) float64 { return k.Derivative(n, z) }
	}
	density := order(1)

	s.holds("it is symmetric", func(x []float64) error {
		z := x[0]
		return cmp.Or(within("CDF(z) + CDF(-z)", k.CDF(z)+k.CDF(-z), 1, 1e-12), within("the density at -z", density(-z), density(z), 1e-9*density(z)))
	})
	s.holds("the density is positive", func(x []float64) error { return positiveUpTo(density, x[0]) })
	s.holds("the density falls away from 0", func(x []float64) error {
		for _, factor := range []float64{1.01, 1.3, 3} {
			if near, far := density(x[0]), density(factor*x[0]); !(far <= near*(1+1e-12)) {
				return fmt.Errorf("it rises from %v to %v at %v", near, far, factor*x[0])
			}
		}
		return nil
	})
	s.holds("the limits are 0 and 1", func(x []float64) error {
		z := (width + math.Abs(x[0])) * 1e20
		return cmp.Or(within(fmt.Sprintf("CDF(%.3g)", -z), k.CDF(-z), 0, 1e-9), within(fmt.Sprintf("CDF(%.3g)", z), k.CDF(z), 1, 1e-9))
	})
	for n := 1; n <= 3; n++ {
		s.holds(fmt.Sprintf("derivative %d matches the one before", n), func(x []float64) error {
			z := x[0]
			if n == 1 {
				z = -math.Abs(z) // the lower tail, which must keep its digits
			} else if math.IsNaN(k.Derivative(n, width)) {
				return ErrSkip
			}
			d := k.Derivative(n, z)
			tol := 1e-4*(math.Abs(d)+density(z)/math.Pow(width, float64(n-1))) + 1e-290
			return matchesDifference("the derivative", d, order(n-1), z, 1e-3*width, tol)
		})
	}
	return s.Report
}

// positiveUpTo accepts a density of 0 at z only if it underflowed on the way.
func positiveUpTo(density func(float64) float64, z float64) error {
	d := density(z)
	if d == 0 {
		lo, hi := 0.0, z
		for range 100 {
			if mid := (lo + hi) / 2; density(mid) > 0 {
				lo = mid
			} else {
				hi = mid
			}
		}
		if last := density(lo); last > 0 && last < 1e-100 {
			return nil
		}
	}
	if d > 0 && !math.IsInf(d, 0) {
		return nil
	}
	return fmt.Errorf("the density is %v", d)
}
