package naive

import (
	"cmp"
	"go/token"
	"math"
)

// Jet is a value with its first and second derivatives.
type Jet struct {
	v   float64
	d   [Inputs]float64
	dd  [Inputs][Inputs]float64
	run *run // nil unless the value depends on an input
}

// Constant returns a value that depends on no input.
func Constant(v float64) Jet { return Jet{v: v} }

// Plus returns a + b.
func (a Jet) Plus(b Jet) Jet {
	a.v, a.run = a.v+b.v, cmp.Or(a.run, b.run)
	for i := range Inputs {
		a.d[i] += b.d[i]
		for j := range Inputs {
			a.dd[i][j] += b.dd[i][j]
		}
	}
	return a
}

// Times returns a * b.
func (a Jet) Times(b Jet) Jet {
	r := Jet{v: a.v * b.v, run: cmp.Or(a.run, b.run)}
	for i := range Inputs {
		r.d[i] = a.d[i]*b.v + a.v*b.d[i]
		for j := range Inputs {
			r.dd[i][j] = a.dd[i][j]*b.v + a.d[i]*b.d[j] + a.d[j]*b.d[i] + a.v*b.dd[i][j]
		}
	}
	return r
}

// Over returns a / b.
func (a Jet) Over(b Jet) Jet {
	r := a.Times(b.Through(1/b.v, -1/(b.v*b.v), 2/(b.v*b.v*b.v)))
	r.v = a.v / b.v
	return r
}

// Negated returns -a.
func (a Jet) Negated() Jet { return a.Through(-a.v, -1, 0) }

// Sin returns the sine of a.
func (a Jet) Sin() Jet { return a.Through(math.Sin(a.v), math.Cos(a.v), -math.Sin(a.v)) }

// Tanh returns the hyperbolic tangent of a.
func (a Jet) Tanh() Jet {
	t := math.Tanh(a.v)
	return a.Through(t, 1-t*t, -2*t*(1-t*t))
}

// Sqrt returns the square root of a.
func (a Jet) Sqrt() Jet {
	s := math.Sqrt(a.v)
	return a.Through(s, 0.5/s, -0.25/(s*a.v))
}

// Abs compares a with 0, so it is negative on the flipped path.
func (a Jet) Abs() Jet {
	if a.Compare(token.LSS, Jet{}) {
		return a.Negated()
	}
	return a
}

// Min returns the operand that one comparison finds smaller.
func (a Jet) Min(b Jet) Jet {
	if b.Compare(token.LSS, a) {
		return b
	}
	return a
}

// Max returns the operand that one comparison finds larger.
func (a Jet) Max(b Jet) Jet {
	if b.Compare(token.GTR, a) {
		return b
	}
	return a
}

// Through applies a function that has the given value and derivatives at a.
func (a Jet) Through(value, first, second float64) Jet {
	r := Jet{v: value, run: a.run}
	for i := range Inputs {
		r.d[i] = first * a.d[i]
		for j := range Inputs {
			r.dd[i][j] = first*a.dd[i][j] + second*a.d[i]*a.d[j]
		}
	}
	return r
}

// Variables returns the inputs at a point, for a closed form. They compare crisply.
func Variables(at []float64) []Jet {
	x := make([]Jet, Inputs)
	for i := range x {
		x[i].v, x[i].d[i] = at[i], 1
	}
	return x
}

// Parts returns the value, the gradient and then the rows of the Hessian.
func (a Jet) Parts() []float64 {
	parts := append([]float64{a.v}, a.d[:]...)
	for _, row := range a.dd {
		parts = append(parts, row[:]...)
	}
	return parts
}
