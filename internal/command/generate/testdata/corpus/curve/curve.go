// Package curve has helpers that need what it does not export.
package curve

var bump = [...]float64{0.1, 0.2, 0.4}

type knot struct{ at, level float64 }

type Curve struct {
	knots []knot
	last  float64
}

func New(levels ...float64) *Curve {
	c := new(Curve)
	for i, level := range levels {
		c.knots = append(c.knots, knot{float64(i) - 1, level + bump[i]})
	}
	return c
}

func (c *Curve) At(t float64) float64 {
	for _, k := range c.knots {
		if t < k.at {
			return k.level * t
		}
	}
	return c.last
}
