package randprog

import "math"

// Truth is what the naive enumerator finds with the logistic kernel.
type Truth struct {
	Value                  float64
	Gradient, MeanGradient []float64
	Hessian                []float64 // row after row
	Paths                  int
}

// Enumerate adds up every path of p, with no pruning and no clauses.
func (p *Program) Enumerate() Truth {
	x := make([]jet, Inputs)
	for i := range x {
		x[i] = jet{v: p.X[i], dependent: true}
		x[i].d[i] = 1
	}
	var total jet
	truth := Truth{MeanGradient: make([]float64, Inputs)}
	var visit func(script []bool)
	visit = func(script []bool) {
		n := &naive{sharpness: p.Sharpness, script: script, weight: jet{v: 1}}
		y := interpret[jet](p, n, x)
		total = total.plus(n.weight.times(y))
		for i, d := range y.d {
			truth.MeanGradient[i] += n.weight.v * d
		}
		truth.Paths++
		// Beyond its script a run answers false, so each true is still to do.
		for k := len(script); k < n.asked; k++ {
			next := make([]bool, k+1)
			copy(next, script)
			next[k] = true
			visit(next)
		}
	}
	visit(nil)
	truth.Value, truth.Gradient = total.v, total.d[:]
	for _, row := range total.dd {
		truth.Hessian = append(truth.Hessian, row[:]...)
	}
	return truth
}

// jet is a value with its first and second derivatives.
type jet struct {
	v         float64
	d         [Inputs]float64
	dd        [Inputs][Inputs]float64
	dependent bool
}

func (a jet) plus(b jet) jet {
	a.v, a.dependent = a.v+b.v, a.dependent || b.dependent
	for i := range Inputs {
		a.d[i] += b.d[i]
		for j := range Inputs {
			a.dd[i][j] += b.dd[i][j]
		}
	}
	return a
}

func (a jet) times(b jet) jet {
	r := jet{v: a.v * b.v, dependent: a.dependent || b.dependent}
	for i := range Inputs {
		r.d[i] = a.d[i]*b.v + a.v*b.d[i]
		for j := range Inputs {
			r.dd[i][j] = a.dd[i][j]*b.v + a.d[i]*b.d[j] + a.d[j]*b.d[i] + a.v*b.dd[i][j]
		}
	}
	return r
}

// through applies a function that has the given value and derivatives at a.
func (a jet) through(value, first, second float64) jet {
	r := jet{v: value, dependent: a.dependent}
	for i := range Inputs {
		r.d[i] = first * a.d[i]
		for j := range Inputs {
			r.dd[i][j] = first*a.dd[i][j] + second*a.d[i]*a.d[j]
		}
	}
	return r
}

func (a jet) negated() jet { return a.through(-a.v, -1, 0) }

// naive is one run, which answers comparisons from a script.
type naive struct {
	sharpness float64
	script    []bool
	asked     int
	weight    jet
}

func (*naive) constant(v float64) jet { return jet{v: v} }

func (*naive) clause(*cond, *frame[jet]) (holds, ok bool) { return false, false }

func (n *naive) operate(kind exprKind, a, b jet) jet {
	switch kind {
	case sum:
		return a.plus(b)
	case difference:
		return a.plus(b.negated())
	case product:
		return a.times(b)
	case quotient:
		r := a.times(b.through(1/b.v, -1/(b.v*b.v), 2/(b.v*b.v*b.v)))
		r.v = a.v / b.v
		return r
	case negation:
		return a.negated()
	case sine:
		return a.through(math.Sin(a.v), math.Cos(a.v), -math.Sin(a.v))
	case tanh:
		t := math.Tanh(a.v)
		return a.through(t, 1-t*t, -2*t*(1-t*t))
	case root:
		s := math.Sqrt(a.v)
		return a.through(s, 0.5/s, -0.25/(s*a.v))
	case absolute:
		if n.compare(less, a, jet{}) {
			return a.negated()
		}
		return a
	}
	if kind == smaller && n.compare(less, b, a) || kind == larger && n.compare(greater, b, a) {
		return b
	}
	return a
}

func (n *naive) compare(kind condKind, a, b jet) bool {
	if !a.dependent && !b.dependent {
		return [...]bool{a.v < b.v, a.v <= b.v, a.v > b.v, a.v >= b.v, a.v == b.v, a.v != b.v}[kind]
	}
	distance := a.plus(b.negated())
	p, q := n.logistic(distance.negated()), n.logistic(distance)
	if kind >= equal {
		p = p.times(q)
		q = jet{v: 1}.plus(p.negated())
	}
	if kind == greater || kind == greaterEq || kind == notEqual {
		p, q = q, p
	}
	answer := n.asked < len(n.script) && n.script[n.asked]
	n.asked++
	if !answer {
		p = q
	}
	n.weight = n.weight.times(p)
	return answer
}

func (n *naive) logistic(d jet) jet {
	h := n.sharpness
	p, q := 1/(1+math.Exp(-h*d.v)), 1/(1+math.Exp(h*d.v))
	return d.through(p, h*p*q, h*h*p*q*(q-p))
}
