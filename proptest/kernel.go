package proptest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
)

var errNoKernel = fmt.Errorf("%w: the kernel is nil", smooth.ErrInput)

// widthOf is the scale of a kernel's noise: its upper quartile, within a factor of 2.
func widthOf(k kernel.Kernel) float64 {
	width := 1.0
	for width < 0x1p300 && k.CDF(-width) > 0.25 {
		width *= 2
	}
	for width > 0x1p-300 && k.CDF(-width/2) <= 0.25 {
		width /= 2
	}
	return width
}

// Kernel checks the paper's conditions on a kernel, and each derivative up to
// the third against the one before. A kernel may lack all but the first, and the
// others may be NaN at a kink.
//
// The density must be positive everywhere, unless the kernel is a [kernel.Compact].
// Then it must be positive within the radius, and 0 beyond.
func Kernel(k kernel.Kernel, c Config) Report {
	return run(c, Cube(1, -1e100, 1e100), func(s *searcher) error {
		if k == nil {
			return errNoKernel
		}
		m := measuredKernel{k, widthOf(k), math.Inf(1)}
		compact, isCompact := k.(kernel.Compact)
		if isCompact {
			if m.radius = compact.Radius(); !(m.radius > 0 && m.radius <= math.MaxFloat64) {
				return fmt.Errorf("%w: the kernel's Radius is %v; it must be positive and finite", smooth.ErrInput, m.radius)
			}
		}
		s.draw = func(r *rand.Rand) []float64 {
			z := m.width * math.Pow(10, 3.5*r.Float64()-2)
			if z > m.radius { // a wrong radius shows near the edge
				z = m.radius * (1 - math.Pow(10, -3*r.Float64()))
			}
			return []float64{math.Copysign(z, r.NormFloat64())}
		}
		holds := func(name string, check func(z float64) error) {
			s.holds(name, func(x []float64) error { return check(x[0]) })
		}
		holds("it is symmetric", m.symmetric)
		holds("the density is positive", m.positive)
		if isCompact {
			holds("the density is 0 beyond the radius", m.endsAtRadius)
		}
		holds("the density falls away from 0", m.falls)
		holds("the limits are 0 and 1", m.reachesLimits)
		for n := 1; n <= 3; n++ {
			holds(fmt.Sprintf("derivative %d matches the one before", n), func(z float64) error { return m.derivativeMatches(n, z) })
		}
		return nil
	})
}

type measuredKernel struct {
	kernel.Kernel
	width float64
	// radius is infinite unless the kernel says that it is compact.
	radius float64
}

func (k measuredKernel) order(n int, z float64) float64 {
	if n == 0 {
		return k.CDF(z)
	}
	return k.Derivative(n, z)
}

// vanishing is the size below which order n has lost its digits to underflow,
// be it before or after the kernel scaled it.
func (k measuredKernel) vanishing(n int) float64 {
	return 1e-290 * max(1, math.Pow(k.width, -float64(n)))
}

func (k measuredKernel) symmetric(z float64) error {
	density := k.order(1, z)
	return cmp.Or(within("CDF(z) + CDF(-z)", k.CDF(z)+k.CDF(-z), 1, 1e-12), within("the density at -z", k.order(1, -z), density, 1e-9*density+k.vanishing(1)))
}

// positive accepts a density of 0 within the radius only if it underflowed on the way.
func (k measuredKernel) positive(z float64) error {
	switch d := k.order(1, z); {
	case math.Abs(z) >= k.radius:
		return ErrSkip
	case d > 0 && !math.IsInf(d, 0):
		return nil
	case d != 0:
		return fmt.Errorf("the density is %v", d)
	}
	lo, hi := 0.0, z
	for range 64 {
		if mid := middleFloat(lo, hi); k.order(1, mid) > 0 {
			lo = mid
		} else {
			hi = mid
		}
	}
	switch last := k.order(1, lo); {
	case last > 0 && last*k.width < 1e-100:
		return nil
	case math.IsInf(k.radius, 1):
		return fmt.Errorf("the density is 0 from %.6g on; if the kernel is meant to be compact, say so with the method Radius() float64 of kernel.Compact", math.Abs(hi))
	}
	return fmt.Errorf("the density is 0 from %.6g on, but the Radius is %v", math.Abs(hi), k.radius)
}

// endsAtRadius looks just beyond the radius, and further out on the side of z.
func (k measuredKernel) endsAtRadius(z float64) error {
	const rounding = 0x1p-48 // what a formula for the CDF may leave, and a walk accepts
	err := within("CDF(-Radius)", k.CDF(-k.radius), 0, rounding)
	for _, past := range []float64{0, k.radius - math.Abs(z), 10 * math.Abs(z)} {
		at := math.Copysign(math.Nextafter(k.radius+max(past, 0), math.Inf(1)), z)
		err = cmp.Or(err, within(fmt.Sprintf("the density at %v", at), k.order(1, at), 0, 0),
			within(fmt.Sprintf("CDF(%v)", at), k.CDF(at), max(math.Copysign(1, z), 0), rounding))
	}
	return err
}

func (k measuredKernel) falls(z float64) error {
	for _, factor := range []float64{1.01, 1.3, 3} {
		if near, far := k.order(1, z), k.order(1, factor*z); !(far <= near*(1+1e-12)+k.vanishing(1)) {
			return fmt.Errorf("it rises from %v to %v at %v", near, far, factor*z)
		}
	}
	return nil
}

// reachesLimits goes further out for a tail that is heavier than Cauchy's.
func (k measuredKernel) reachesLimits(z float64) (err error) {
	for _, factor := range []float64{1e20, 1e60, 1e200} {
		far := (k.width + math.Abs(z)) * factor
		if err = cmp.Or(within(fmt.Sprintf("CDF(%.3g)", -far), k.CDF(-far), 0, 1e-9), within(fmt.Sprintf("CDF(%.3g)", far), k.CDF(far), 1, 1e-9)); err == nil {
			break
		}
	}
	return err
}

func (k measuredKernel) derivativeMatches(n int, z float64) error {
	if n == 1 {
		z = -math.Abs(z) // the lower tail, which must keep its digits
	}
	lacks := func(z float64) bool { return math.IsNaN(k.order(n, z)) }
	switch d := k.order(n, z); {
	case n > 1 && (lacks(k.width) && lacks(1.1*k.width) || lacks(z) && !lacks(1.01*z+0.01*k.width)):
		return ErrSkip // it has no such order, or z is at a kink
	case math.IsNaN(d) || math.IsInf(d, 0):
		return fmt.Errorf("the derivative is %v", d)
	}
	reach := max(k.width, math.Abs(z))
	l := line{lo: z - reach, hi: z + reach, visit: func(at float64) station {
		value, slope := k.order(n-1, at), k.order(n, at)
		p := station{at: at, value: value, slope: slope, rounding: operations*roundoff*(math.Abs(value)+math.Abs(at*slope)) + k.vanishing(n-1) + k.vanishing(n)*reach}
		if n > 1 {
			// These orders pass through 0, where the density says what is small.
			p.negligible = valueError * k.order(1, at) / math.Pow(reach, float64(n-2))
		}
		return p
	}}
	switch wrong, confirmed := l.checkSlope(z); {
	case wrong != nil:
		return fmt.Errorf("the derivative %v", wrong)
	case !confirmed:
		return ErrSkip
	}
	return nil
}
