package boundary

import "math"

// shape is that of a window's kernel.
type shape uint8

const (
	// flat has the least variance for its flips, and a bias of the second order in its width.
	flat shape = iota
	// curved has negative flanks, and a bias of the fourth order. So it can be far wider, which pays where flips
	// are few or cheap.
	curved
	// leaning lies on one side of the boundary, and extrapolates to it along a line.
	leaning
)

// kernels describes each shape at the width 1. The bias is that relative to a normal density at its peak, and grows
// as the width to the power order. roughness is the integral of the kernel's square, and span the length of its support.
var kernels = [...]struct{ bias, order, roughness, span float64 }{
	flat:    {1.0 / 6, 2, 0.5, 2},
	curved:  {1.0 / 168, 4, 1.25, 2},
	leaning: {1.0 / 12, 2, 4, 1},
}

// at returns the kernel at t, which is not negative.
func (s shape) at(t float64) float64 {
	switch {
	case t >= 1:
		return 0
	case s == curved:
		return 15.0 / 32 * (1 - t*t) * (3 - 7*t*t)
	case s == leaning:
		return 4 - 6*t
	}
	return 0.5
}

// side is a side of a boundary.
type side uint8

const (
	low side = iota
	high
)

func sideOf(distance float64) side {
	if math.Signbit(distance) {
		return low
	}
	return high
}

func (s side) sign() float64 { return 2*float64(s) - 1 }

// window says which of a site's comparisons are flipped, and what they weigh.
type window struct {
	shape
	// width is in spreads. A site that compares with a draw flips each with the chance width·density·spread.
	width float64
	// from is the side on which a leaning window lies.
	from side
	// safe is the width up to which a flat window would have no bias to speak of.
	safe float64
}

// covers reports whether a comparison so many spreads from its boundary is in the window.
func (w window) covers(away float64, from side) bool {
	return away < w.width && (w.shape != leaning || w.from == from)
}

// weight returns the kernel there.
func (w window) weight(away float64) float64 { return w.at(away/w.width) / w.width }

// within returns the window for a rounding of the given spread. No distance of that exceeds a half. For fine
// steps, a flat window of just that width has no variance.
func (w window) within(spread float64) window {
	if most := 0.5 / spread; w.width > most {
		if w.width = most; w.shape == curved && most <= w.safe {
			w.shape = flat
		}
	}
	return w
}

// A window assumes that density × jump is smooth across it. These two weights give sums of 0 if that holds. Each
// is tried on the sizes of the jumps, which cannot cancel, and on their slopes along the signs, which can.

// The symptoms of bias.
const (
	narrowedSize = iota
	narrowedSlope
	unevenSize
	unevenSlope
	symptoms
)

// narrowing is what a window of a quarter of the width would add.
func (w window) narrowing(away float64) float64 { return 4*w.weight(4*away) - w.weight(away) }

// squares returns the mean squares of the two weights over the window, roughly.
func (w window) squares() (narrowing, imbalance float64) {
	k := kernels[w.shape]
	return 3 * k.roughness / (k.span * w.width * w.width), 2 / (w.width * w.width)
}

// imbalance is half of what the high side says of the boundary, less what the low side does.
func (w window) imbalance(away float64, from side) float64 {
	if w.shape == leaning {
		return 0
	}
	return from.sign() * leaning.at(2*away/w.width) / w.width
}
