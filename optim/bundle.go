package optim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// betweenGradients looks for a way down a narrow valley, which no single input follows.
//
// It gathers gradients from around the point, each of whose tangent planes passes within
// a few tolerances of the value there. The shortest mean of them is a direction that is
// downhill for all. A step that way either gains, or yields one more gradient. Once a
// mean is 0, a convex function has no point that is lower by more than those few
// tolerances. This is Lemaréchal's ε-descent.
func (c *check) betweenGradients() error {
	if c.gradient == nil {
		return nil
	}
	n := len(c.X)
	bundle, steps := [][]float64{c.gradient}, 20+8*n
	if n > thorough { // a proof takes more gradients than there are inputs
		steps = thorough
	}
	var weights []float64
	for range steps {
		units, walls := c.metric(bundle)
		points := make([][]float64, len(bundle))
		for k, g := range bundle {
			points[k] = floats.MulTo(make([]float64, n), g, units)
		}
		var dir []float64
		dir, weights = nearest(points, walls, weights)
		if !(floats.Norm(dir, 2) > 1e-9) {
			return nil
		}
		slope := floats.Dot(dir, dir)
		floats.Mul(dir, units)
		stride := c.stride(dir)
		if floats.Scale(-1/stride, dir); !finite(dir...) {
			return nil
		}
		g, err := c.turn(dir, slope/stride)
		if g == nil {
			return err
		}
		bundle = append(bundle, g)
	}
	c.unproven = c.unproven || n <= thorough
	return nil
}

// metric returns the units in which no slope of the bundle is above 1, with 0 for the
// inputs that a bound holds. walls are the outward normals of other bounds at the point.
func (c *check) metric(bundle [][]float64) (units []float64, walls [][]float64) {
	n := len(c.X)
	units = make([]float64, n)
	largest := 0.0
	for i := range n {
		steepest, free := 0.0, false
		for _, g := range bundle {
			steepest, free = max(steepest, math.Abs(g[i])), free || g[i] != 0 && !c.held(i, g[i])
		}
		switch {
		case !free:
		case n > thorough: // there are too few steps to learn each input's unit
			units[i] = c.units[i]
			largest = max(largest, steepest*units[i])
		default:
			units[i], largest = 1/max(steepest, 1e-300), 1
			for _, side := range []float64{-1, 1} {
				if c.held(i, -side*steepest) {
					walls = append(walls, make([]float64, n))
					walls[len(walls)-1][i] = side
				}
			}
		}
	}
	floats.Scale(1/max(largest, 1e-300), units)
	return units, walls
}

// turn steps along dir, down which the value should fall by slope, and returns the
// gradient where it stops doing so. It returns nil if the step gained, or if a jump
// or a failure of the model is in the way, of which gradients know nothing.
func (c *check) turn(dir []float64, slope float64) ([]float64, error) {
	var (
		line, value = c.line(dir), c.Value
		lo, hi      = 0.0, math.Inf(1)
		factor      = 16.0
		turned      []float64
		failure     error
		jump        float64
	)
	for t, trial := min(max(4*c.tolerance/slope, 1e-15), 1), 0; ; trial++ {
		if trial == 60 {
			c.unproven = c.unproven || !finite(hi)
			break
		}
		x := c.clamp(line(t))
		p, err := c.evaluate(c.crisp, x)
		if err != nil {
			return nil, err
		}
		if value-p.value > c.tolerance {
			if err := c.moveTo(&p, math.Inf(1)); err != nil {
				return nil, err
			}
			_, err := c.probe(c.line(dir), t, 1)
			return nil, err
		}
		shrink := 1 / factor
		if !p.valid() {
			hi, failure = t, c.failure
		} else {
			// miss is how far the tangent plane at x passes from the value.
			terms := floats.SubTo(make([]float64, len(x)), x, c.X)
			floats.Mul(terms, p.gradient)
			miss := math.Abs(value - p.value + floats.Sum(terms))
			falls := floats.Dot(p.gradient, dir) < -slope/2
			switch near := miss <= 10*c.tolerance; {
			case near && !falls:
				return p.gradient, nil
			case falls && (near || p.value <= value):
				lo = t
			case falls || p.value-value > 4*floats.Norm(terms, 1): // no slope explains the rise
				hi, failure, turned, jump = t, nil, nil, p.value-value
			default:
				hi, failure, turned = t, nil, p.gradient
				shrink = min(max(math.Sqrt(3*c.tolerance/miss), 1e-8), 0.25)
			}
		}
		switch {
		case !finite(hi):
			t *= factor
		case lo == 0:
			t *= shrink
		default:
			t = math.Sqrt(lo) * math.Sqrt(hi)
		}
		if factor = min(factor*factor, leap); hi < 1.5*lo && turned == nil || hi < 1.01*lo || finite(hi) && slices.Equal(line(t), c.X) {
			break
		}
	}
	if failure != nil && !slopeless(failure) && hi < firstStep && c.wall == nil {
		c.wall = failure
	}
	if c.edge = turned == nil; c.edge {
		c.jump = jump
	} else {
		c.rough = true
	}
	return turned, nil
}
