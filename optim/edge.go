package optim

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// alongEdge slides along a jump, or along the edge of the valid points, that lies right
// downhill. Smoothing does not see such an edge if its test is crisp.
func (c *check) alongEdge() error {
	if !c.edge || len(c.X) == 1 {
		return nil
	}
	// Pruning makes a jump of its own, ε times the model's. Beside a vast penalty that
	// is a wall which the smoothed search cannot follow, until ε is lowered.
	if epsilon := 1e-10 * max(math.Abs(c.Value), 1) / c.jump; c.Options.Epsilon == 0 && epsilon > 0 && epsilon < 0x1p-52 {
		c.Options.Epsilon = max(epsilon/1e4, 1e-307)
		return errOutgrown
	}
	for gradient := c.gradient; gradient != nil; {
		before := c.Value
		if err := c.slide(gradient); err != nil || before-c.Value <= c.tolerance {
			return err
		}
		p, err := c.evaluate(c.crisp, c.X)
		if err != nil {
			return err
		}
		gradient = p.gradient
	}
	return nil
}

// slide tries directions that run ever closer to the contour, until some gain. Unless the
// edge follows the contour, as it does at a minimum, one of them clears it.
func (c *check) slide(gradient []float64) error {
	n, before := len(c.X), c.Value
	down := make([]float64, n)
	for i, g := range gradient {
		if !c.held(i, g) {
			down[i] = -g * c.units[i]
		}
	}
	if floats.Scale(1/floats.Norm(down, 2), down); !finite(down...) {
		return nil
	}
	for tilt := 1.0; tilt > 1e-5 && before-c.Value <= c.tolerance; tilt /= 4 {
		for _, i := range c.suspects() {
			for _, side := range []float64{-1, 1} {
				dir := floats.ScaleTo(make([]float64, n), tilt-side*down[i], down)
				dir[i] += side
				floats.Mul(dir, c.units)
				line := c.line(dir)
				t := max(tilt/64, firstStep)
				v, err := c.value(c.crisp, c.clamp(line(t)))
				if err == nil && c.Value-v > c.tolerance/float64(n) {
					_, err = c.probe(line, t, 1)
				}
				if err != nil {
					return err
				}
			}
		}
	}
	return nil
}
