package optim

import (
	"fmt"
	"math"
	"slices"
)

// verdict is nil if a check that found nothing lower shows a minimum. It may then
// still set the Reason.
func (c *check) verdict() error {
	cusps, pole, err := c.steepInputs()
	growth := c.sizeOf(c.X) / max(c.sizeOf(c.origin.x), 1)
	switch {
	case err != nil:
		return err
	case c.wall != nil && growth > 1e50:
		return halt{Unbounded, fmt.Sprint(c.trend(), " as the inputs grow, until the model fails: ", c.wall)}
	case c.wall != nil:
		return halt{Blocked, fmt.Sprint("the best point lies beside points where the model fails, and may be no optimum; bounds can keep the search from them: ", c.wall)}
	case c.level && !c.moved() && c.blind != nil:
		err := fmt.Errorf("the search never moved from a plateau, and the smoothing that would show a way off it fails: %w", c.blind)
		if c.rose { // the plateau may well be the minimum
			return halt{Flat, err.Error()}
		}
		return err
	case c.level && !c.moved() && !c.rose && len(c.suspects()) > 0:
		return halt{Flat, "the search never moved, since the value is the same wherever it looked; try another start, or a lower sharpness"}
	case c.slopeless != nil && !c.level:
		return halt{Stalled, fmt.Sprint("the best point has no gradient to show that it is an optimum: ", c.slopeless)}
	case pole || len(cusps) > 1: // a cusp in one input leaves the others free to be probed
		return halt{Stalled, fmt.Sprintf("the slope in x[%d] grows without limit at the best point, as at a pole or a cusp, so it may be no optimum", cusps[0])}
	case c.rough && growth > 1e10 && len(c.X) > 1:
		return halt{Stalled, "the inputs have grown until their rounding hides any way on, so there may be no best value"}
	case c.unproven:
		return halt{Stalled, "the slopes around the best point show a way on that the search cannot follow; the inputs may be badly scaled, or the value noisy"}
	case len(c.idle) > 0:
		c.Reason = fmt.Sprintf("x[%d] had no effect wherever the search looked, so the result says nothing of it", c.idle[0])
	}
	return nil
}

// steepInputs returns the inputs whose slope is far steeper than a short step uphill
// bears out, as that of a convex function never is. At a pole, the last digit of one of
// them matters nearly as much as the whole step.
func (c *check) steepInputs() (cusps []int, pole bool, err error) {
	if c.gradient == nil {
		return nil, false, nil
	}
	for _, i := range c.suspects() {
		g := c.gradient[i]
		digit := math.Abs(g) * (0x1p-52 * math.Abs(c.X[i]))
		if digit <= c.tolerance || c.held(i, g) {
			continue
		}
		x := slices.Clone(c.X)
		if x[i] += math.Copysign(firstStep*x[i], g); x[i] < c.lo[i] || x[i] > c.hi[i] {
			continue
		}
		v, err := c.value(c.crisp, x)
		if err != nil {
			return nil, false, err
		}
		if rise := v - c.Value; rise > 0 && g*(x[i]-c.X[i]) > 100*rise {
			cusps, pole = append(cusps, i), pole || digit > rise/100
		}
	}
	return cusps, pole, nil
}
