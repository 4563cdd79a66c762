package seek

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// sloper samples the gradient of the mean of f(x + scale∘ξ, ω), in units of the scale.
type sloper interface {
	// cost is the runs that one sample takes.
	cost() float64
	// sample stores one in each draw's gradient, or marks the draw as failed. x may lie a little outside the box.
	sample(x []float64, draws []draw)
	// usable is false once the method has been given up.
	usable() bool
}

// draw is the noise of a sample, and what came of it.
type draw struct {
	noise, gradient []float64
	// plus and minus are room for the points x ± scale∘noise.
	plus, minus []float64
	scenario    uint64
	// failed is the sign of the side on which the program failed, or 0, and lost is set if it has no gradient for that or another reason.
	failed float64
	lost   bool
}

func newDraws(count, n int) []draw {
	draws := make([]draw, count)
	for k := range draws {
		room := make([]float64, 4*n)
		draws[k] = draw{noise: room[:n], gradient: room[n : 2*n], plus: room[2*n : 3*n], minus: room[3*n:]}
	}
	return draws
}

// differences samples by a central difference along the noise.
type differences struct {
	*search
	jobs []job
}

func (*differences) cost() float64 { return 2 }

func (*differences) usable() bool { return true }

func (d *differences) sample(x []float64, draws []draw) {
	d.jobs = d.jobs[:0]
	for _, one := range draws {
		for i, u := range one.noise {
			one.plus[i], one.minus[i] = d.clamp(i, x[i]+d.scale[i]*u), d.clamp(i, x[i]-d.scale[i]*u)
		}
		d.jobs = append(d.jobs, job{x: one.plus, scenario: one.scenario}, job{x: one.minus, scenario: one.scenario})
	}
	d.do(d.jobs)
	for k := range draws {
		one, plus, minus := &draws[k], d.jobs[2*k].y, d.jobs[2*k+1].y
		one.lost, one.failed = !finite(plus-minus), 0
		if finite(plus) != finite(minus) {
			one.failed = math.Copysign(1, plus-minus)
		}
		floats.ScaleTo(one.gradient, plus/2-minus/2, one.noise)
	}
}
