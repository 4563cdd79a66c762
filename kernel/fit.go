package kernel

import "math"

// This file differentiates a density of which only values are known. A difference
// formula gives some number wherever it is put. A Chebyshev series also tells
// whether to trust it: its last terms are tiny only if the density is smooth over
// the whole interval.

const (
	degree = 12
	// A fit with the relative error good ends the search, and one worse than
	// usable is never returned.
	good, usable = 1e-9, 1e-6
)

// cosines[k][j] is the Chebyshev polynomial k at the node j. So cosines[1] holds
// the nodes, from 1 down to -1.
var cosines = func() (c [degree + 1][degree + 1]float64) {
	for k := range c {
		for j := range c[k] {
			c[k][j] = math.Sin(math.Pi * float64(degree/2-k*j%(2*degree)) / degree) // a sine is exact at 0
		}
	}
	return c
}()

// A place is where the point lies in the interval of a fit, which is mapped to [-1, 1].
type place float64

const leftEnd, centre, rightEnd place = -1, 0, 1

// fit holds the density's first two derivatives at a point. They are per unit of
// the point's scale, so that neither overflows and their errors compare.
type fit struct {
	slope, curvature float64
	// bound limits the error of both, and size is what that is relative to.
	bound, size float64
}

func (f fit) within(relative float64) bool { return f.bound <= relative*f.size }

func (f fit) agrees(g fit) bool {
	return max(math.Abs(f.slope-g.slope), math.Abs(f.curvature-g.curvature)) <= 4*(f.bound+g.bound)
}

// differentiate returns the density's first two derivatives at z ≥ 0, or NaNs.
func (a adapter) differentiate(z float64) (slope, curvature float64) {
	// A heavy tail changes over distances like z, however narrow its peak is.
	scale := max(z, a.width)
	f, ok := a.bestFit(z, scale, centre), true
	switch nearZero := z < 1e-6*a.width; {
	case nearZero && f.within(good):
		// The density is even, so its slope starts at 0, where a fit leaves only rounding.
		if curvature = f.curvature / scale / scale; math.Abs(z/scale*f.curvature-f.slope) <= f.bound {
			return z * curvature, curvature
		}
	case f.within(good):
	case z == 0:
		// The halves are mirror images, so they join smoothly if the right one starts level.
		f = a.bestFit(0, scale, leftEnd)
		ok, f.slope = f.within(usable) && math.Abs(f.slope) <= f.bound, 0
	case nearZero:
		// A kink this near is the one at 0, so the right side is the smooth one.
		if right := a.bestFit(z, scale, leftEnd); !f.within(usable) || right.agrees(f) && right.bound < f.bound {
			f = right
		}
		ok = f.within(usable)
	default:
		f, ok = reconcile(f, a.bestFit(z, scale, leftEnd), a.bestFit(z, scale, rightEnd))
		ok = ok && !a.jumpsAt(z)
	}
	if !ok {
		return math.NaN(), math.NaN()
	}
	return f.slope / scale, f.curvature / scale / scale
}

// reconcile returns the best usable fit. If two disagree, a kink is too near to
// tell on which side of it the point lies.
func reconcile(fits ...fit) (best fit, ok bool) {
	for _, f := range fits {
		switch {
		case !f.within(usable):
		case ok && !f.agrees(best):
			return best, false
		case !ok || f.bound < best.bound:
			best, ok = f, true
		}
	}
	return best, ok
}

// jumpsAt reports whether the density steps between z and a neighbouring float.
func (a adapter) jumpsAt(z float64) bool {
	below, above := a.density(math.Nextafter(z, 0)), a.density(math.Nextafter(z, math.Inf(1)))
	return math.Abs(above-below) > 1e-3*max(above, below)
}

// bestFit narrows the interval until the density is smooth on it. Narrower still
// would only magnify the rounding.
func (a adapter) bestFit(z, scale float64, at place) fit {
	best := fit{bound: math.Inf(1)}
	for radius := scale / 8; radius > max(1e-6*z, 1e-15*scale) && !best.within(good); radius /= 3 {
		switch f := a.fitAt(z, scale, radius, at); {
		case f.bound < best.bound || f.within(usable) && !best.within(usable):
			best = f
		case best.within(usable):
			return best
		}
	}
	return best
}

// fitAt interpolates the density on an interval with the given radius.
func (a adapter) fitAt(z, scale, radius float64, at place) fit {
	// Taking away the density at z keeps a flat one exact.
	here := a.density(z)
	var rises [degree + 1]float64
	for j, node := range cosines[1] {
		rises[j] = a.density(z+radius*(node-float64(at))) - here
	}
	rises[0], rises[degree] = rises[0]/2, rises[degree]/2

	// The recurrence T[k+1] = 2u·T[k] - T[k-1] is carried with two derivatives.
	u, stretch := float64(at), scale/radius
	before, now := [3]float64{1, 0, 0}, [3]float64{u, 1, 0}
	var f fit
	tail := 0.0
	for k := 1; k <= degree; k++ {
		term := 0.0
		for j, rise := range rises {
			term += rise * cosines[k][j] * (2.0 / degree)
		}
		if k > degree-3 {
			tail = max(tail, math.Abs(term))
		}
		if k == degree {
			term /= 2
		}
		f.slope += term * now[1] * stretch
		f.curvature += term * now[2] * stretch * stretch
		before, now = now, [3]float64{2*u*now[0] - before[0], 2*now[0] + 2*u*now[1] - before[1], 4*now[1] + 2*u*now[2] - before[2]}
	}
	// What the series leaves out is about as large as its last terms, or as the rounding.
	f.bound = max(tail, 0x1p-53*here) * (math.Abs(before[2]) + math.Abs(now[2])) * stretch * stretch
	// The density gives a size to derivatives that are 0, unless it is about to underflow.
	f.size = here/100 + math.Abs(f.slope) + math.Abs(f.curvature) + 1e-300*max(1, 1/a.width)
	return f
}
