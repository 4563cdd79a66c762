// Package naive smooths a program in the slowest and plainest way: it runs
// every path from the start, carries derivatives forward and prunes nothing. It
// shares no code with the library, so tests can take its word as the truth.
//
// An interpreter computes with [Jet]. Go source is respelled over [Number].
package naive

import (
	"go/token"
	"math"
)

// Inputs is the number of inputs of every program.
const Inputs = 3

// Truth is what the enumerator finds with the logistic kernel.
type Truth struct {
	Value                  float64
	Gradient, MeanGradient []float64
	Hessian                []float64 // row after row
	// Square is the smoothing of the squared result, laid out as by [Jet.Parts].
	Square []float64
	Paths  int
	// Largest is the greatest magnitude of a path's result. It is NaN if one is.
	Largest float64
}

// Enumerate adds up every path of the model at a point. A sharpness of +Inf
// leaves the one path of the crisp program.
func Enumerate(model func(x []Jet) Jet, at []float64, sharpness float64) Truth {
	var total, square Jet
	truth := Truth{MeanGradient: make([]float64, Inputs)}
	var visit func(script []bool)
	visit = func(script []bool) {
		r := &run{sharpness: sharpness, script: script, weight: Constant(1)}
		x := Variables(at)
		for i := range x {
			x[i].run = r
		}
		y := model(x)
		total = total.Plus(r.weight.Times(y))
		square = square.Plus(r.weight.Times(y.Times(y)))
		for i, d := range y.d {
			truth.MeanGradient[i] += r.weight.v * d
		}
		truth.Paths++
		truth.Largest = max(truth.Largest, math.Abs(y.v))
		// Beyond its script a run answers false, so each true is still to do.
		for k := len(script); k < r.asked; k++ {
			next := make([]bool, k+1)
			copy(next, script)
			next[k] = true
			visit(next)
		}
	}
	visit(nil)
	truth.Value, truth.Gradient, truth.Hessian = total.v, total.d[:], total.Parts()[1+Inputs:]
	truth.Square = square.Parts()
	return truth
}

// run is one path, which answers comparisons from a script.
type run struct {
	sharpness float64
	script    []bool
	asked     int
	weight    Jet
}

// Compare answers a op b. It splits the path if an operand depends on an input.
func (a Jet) Compare(op token.Token, b Jet) bool {
	distance := a.Plus(b.Negated())
	r := distance.run
	if r == nil || math.IsInf(r.sharpness, 1) {
		return crisp(a.v, op, b.v)
	}
	p, q := r.logistic(distance.Negated()), r.logistic(distance)
	if op == token.EQL || op == token.NEQ {
		p = p.Times(q)
		q = Constant(1).Plus(p.Negated())
	}
	if op == token.GTR || op == token.GEQ || op == token.NEQ {
		p, q = q, p
	}
	answer := r.asked < len(r.script) && r.script[r.asked]
	r.asked++
	if !answer {
		p = q
	}
	r.weight = r.weight.Times(p)
	return answer
}

func crisp(a float64, op token.Token, b float64) bool {
	switch op {
	case token.LSS:
		return a < b
	case token.LEQ:
		return a <= b
	case token.GTR:
		return a > b
	case token.GEQ:
		return a >= b
	case token.EQL:
		return a == b
	}
	return a != b
}

func (r *run) logistic(d Jet) Jet {
	h := r.sharpness
	p, q := 1/(1+math.Exp(-h*d.v)), 1/(1+math.Exp(h*d.v))
	return d.Through(p, h*p*q, h*h*p*q*(q-p))
}
