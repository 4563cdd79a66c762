package randprog

import (
	"go/token"

	"github.com/smoothad/smooth/internal/testkit/naive"
)

// Enumerate adds up every path of p, with no pruning and no clauses.
func (p *Program) Enumerate() naive.Truth {
	return naive.Enumerate(func(x []naive.Jet) naive.Jet { return interpret[naive.Jet](p, jets{}, x) }, p.X, p.Sharpness)
}

type jets struct{}

func (jets) constant(v float64) naive.Jet { return naive.Constant(v) }

func (jets) clause(*cond, *frame[naive.Jet]) (holds, ok bool) { return false, false }

func (jets) operate(kind exprKind, a, b naive.Jet) naive.Jet {
	switch kind {
	case sum:
		return a.Plus(b)
	case difference:
		return a.Plus(b.Negated())
	case product:
		return a.Times(b)
	case quotient:
		return a.Over(b)
	case negation:
		return a.Negated()
	case sine:
		return a.Sin()
	case tanh:
		return a.Tanh()
	case root:
		return a.Sqrt()
	case absolute:
		return a.Abs()
	case smaller:
		return a.Min(b)
	}
	return a.Max(b)
}

func (jets) compare(kind condKind, a, b naive.Jet) bool {
	return a.Compare([...]token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ, token.EQL, token.NEQ}[kind], b)
}
