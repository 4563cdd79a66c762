package optim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// dense is the most inputs for which BFGS keeps a whole matrix.
const dense = 150

// descent is gonum's quasi-Newton method within the box, in the inputs' units. It
// keeps what it has learnt of the curvature from one sharpness to the next.
type descent struct {
	*search
	method optimize.NextDirectioner
	last   *optimize.Location // what the method was last told
	held   []bool             // the inputs that a bound holds
	// updates counts the steps that the method has learnt from since its start.
	updates int
	reach   float64 // the length of the last step
	// exponent is that of the gradient at the method's start. The method sees gradients
	// divided by 2 to that power, since it squares them.
	exponent int
}

func (s *search) newDescent() *descent {
	d := &descent{search: s, method: new(optimize.BFGS), reach: 0.2 * math.Sqrt(float64(len(s.X)))}
	if len(s.X) > dense {
		d.method = &optimize.LBFGS{Store: 30}
	}
	return d
}

// direction returns the step that the method proposes from p, or nil if p is
// stationary. With fresh, the method forgets all it has learnt.
func (d *descent) direction(p point, fresh bool) []float64 {
	n := len(p.x)
	loc, dir, held := &optimize.Location{X: make([]float64, n), Gradient: make([]float64, n)}, make([]float64, n), make([]bool, n)
	steepest := math.MinInt
	for i, g := range p.gradient {
		loc.X[i], held[i] = p.x[i]/d.units[i], p.x[i] <= d.lo[i] && g >= 0 || p.x[i] >= d.hi[i] && g <= 0
		if !held[i] && g != 0 {
			steepest = max(steepest, math.Ilogb(g)+math.Ilogb(d.units[i]))
		}
	}
	if steepest == math.MinInt {
		return nil
	}
	if fresh = fresh || !slices.Equal(held, d.held) || max(steepest-d.exponent, d.exponent-steepest) > 300; fresh {
		d.exponent = steepest
	}
	for i, g := range p.gradient {
		if fraction, exponent := math.Frexp(d.units[i]); !held[i] {
			loc.Gradient[i] = math.Ldexp(g, exponent-d.exponent) * fraction
		}
	}
	if d.last = loc; !fresh {
		d.method.NextDirection(loc, dir)
		d.updates++
	}
	if slope := floats.Dot(dir, loc.Gradient); !(slope < 0) || math.IsInf(slope, 0) {
		d.method.InitDirection(loc, dir)
		floats.ScaleTo(dir, -d.reach/floats.Norm(loc.Gradient, 2), loc.Gradient)
		d.held, d.updates = held, 0
	}
	floats.Mul(dir, d.units)
	return dir
}

// descend goes downhill from p until what is left to gain is small beside the
// bias of the smoothing, and returns where it ends.
func (d *descent) descend(e evaluator, p point) (point, error) {
	_, limited := d.method.(*optimize.LBFGS)
	fresh := d.updates == 0 || limited
	if !fresh {
		d.jump(p)
	}
	crowded, calm := d.crowded, 0
	for steps := 0; steps < 40+8*min(len(p.x), 50) && calm < 2 && d.crowded < crowded+6; steps++ {
		dir := d.direction(p, fresh)
		if dir == nil {
			break
		}
		q, curved, err := d.lineSearch(e, p, dir)
		if err != nil {
			return p, err
		}
		if !(q.value < p.value) {
			if d.updates == 0 {
				break
			}
			fresh, calm = true, calm+1
			continue
		}
		if err := d.moveTo(&q, e.Options().Sharpness); err != nil {
			return p, err
		}
		if d.outgrown() {
			return p, errOutgrown
		}
		moved := floats.SubTo(make([]float64, len(p.x)), q.x, p.x)
		floats.Div(moved, d.units)
		small := max(1e-3*math.Abs(q.value-q.crisp), d.noise())
		if calm++; p.value-q.value > small || -floats.Dot(dir, p.gradient) > 10*small && d.updates > 0 {
			calm = 0
		}
		p, fresh, d.reach = q, !curved, floats.Norm(moved, 2)
		if p.crisp-p.value > 1e3*(math.Abs(d.first)+math.Abs(d.Value)) && p.crisp > d.first {
			break // into a well that only the smoothing has
		}
	}
	return p, nil
}

// jump moves BFGS to p without teaching it anything. It skips an update in which
// either the point or the gradient stays the same.
func (d *descent) jump(p point) {
	d.last.X = floats.DivTo(make([]float64, len(p.x)), p.x, d.units)
	d.method.NextDirection(d.last, make([]float64, len(p.x)))
}

// lineSearch returns a lower point along dir, or else p. curved reports whether
// the slope has risen enough for the method to learn from the step.
//
// These are the weak Wolfe conditions. gonum's searches want the strong ones,
// which a sharp kink meets only within its width.
func (d *descent) lineSearch(e evaluator, p point, dir []float64) (best point, curved bool, err error) {
	lo, hi, best := 0.0, math.Inf(1), p
	for t, trial := 1.0, 0; trial < 20 || math.IsInf(hi, 1) && trial < 60; trial++ {
		x := d.clamp(floats.AddScaledTo(make([]float64, len(dir)), p.x, t, dir))
		moved := floats.SubTo(make([]float64, len(x)), x, p.x)
		expected := floats.Dot(p.gradient, moved)
		if slices.Equal(x, best.x) || trial > 0 && expected <= 0 && -expected < d.noise()/10 && lo == 0 {
			break
		}
		q, err := d.evaluate(e, x)
		if err != nil {
			return p, false, err
		}
		switch {
		case !(q.value <= p.value+1e-4*expected && q.value < best.value):
			hi = t
		case floats.Dot(q.gradient, moved) >= 0.9*expected:
			return q, true, nil
		default:
			lo, best = t, q
		}
		switch {
		case math.IsInf(hi, 1):
			t *= 3
		case lo == 0 && finite(q.value-p.value-expected) && expected < 0: // to the least of a parabola
			t *= min(max(-expected/(2*(q.value-p.value-expected)), 0.1), 0.5)
		case lo == 0:
			t /= 4
		default:
			t = (lo + hi) / 2
		}
	}
	return best, false, nil
}
