package resume

import (
	"fmt"
	"go/token"
	"go/types"
	"path/filepath"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/engine/walk"
)

var boolean = place{Type: types.Typ[types.Bool]}

func (f *frame) comparison(n *ssa.BinOp, a, b value) value {
	a, b = f.number(a), f.number(b)
	var answer value
	switch mode := f.In.Mode(n.Op, n.Pos()); {
	case mode == analysis.Crisp:
		answer = combine("§.V "+n.Op.String()+" §.V", a, b)
	case mode == analysis.Shortcut:
		answer = combine("(§.I|§.I == 0 && §.V == §.V) == "+fmt.Sprint(n.Op == token.EQL), a, b, a, b)
	case n.Op == token.NEQ:
		answer = combine("!§", f.compare(false, n.Pos(), walk.Equal, a, b))
	default:
		if n.Op == token.GTR || n.Op == token.GEQ {
			a, b = b, a
		}
		answer = f.compare(false, n.Pos(), map[token.Token]walk.Op{token.LSS: walk.Less, token.GTR: walk.Less, token.LEQ: walk.LessEq, token.GEQ: walk.LessEq, token.EQL: walk.Equal}[n.Op], a, b)
	}
	p := place{Type: types.Default(n.Type())}
	return f.assign(p, combine("§(§)", literal(f.Type(p)), answer))
}

// compare ends the current block with a site. Only a test for less can be crisp.
func (f *frame) compare(crisp bool, pos token.Pos, op walk.Op, a, b value) value {
	if crisp {
		return combine("§.V < §.V", a, b)
	}
	answer := f.newVariable(boolean)
	s := f.emit([]*variable{answer}, fmt.Sprintf("%s.Compare(%d, §, §, %d)", f.Local("m"), op, len(f.sites)), a, b)
	at := f.A.Fset.Position(pos)
	f.at.split = &site{id: len(f.sites), call: s.text, answer: answer, where: fmt.Sprintf("%q:%d", filepath.Base(at.Filename), at.Line)}
	s.text, f.sites = "", append(f.sites, f.at)
	f.jump(new(block))
	f.start(f.at.next[0])
	return answer.value()
}

// kink is num.Min or num.Max.
func (f *frame) kink(least, crisp bool, pos token.Pos, p place, a, b value) value {
	a, b = f.number(a), f.number(b)
	lower, upper := a, b
	if least {
		lower, upper = b, a
	}
	return f.pick(p, combine("§ || §.V != §.V", f.compare(crisp, pos, walk.Less, lower, upper), b, b), func() value { return b }, func() value { return a })
}

// abs is num.Abs.
func (f *frame) abs(crisp bool, pos token.Pos, p place, a value) value {
	a, zero := f.number(a), f.number(value{text: "0.0", place: place{Type: p.Type}})
	return f.pick(p, f.compare(crisp, pos, walk.Less, a, zero),
		func() value { return f.write(p, f.tree("Neg", []value{a})) },
		func() value { return f.write(p, f.tree("Add", []value{a, zero})) })
}

// pick returns the first side if test holds, and otherwise the second.
func (f *frame) pick(p place, test value, sides ...func() value) value {
	r, after := f.newVariable(active(p)), new(block)
	f.branch(test, func(i int) {
		f.copyTo([]*variable{r}, []value{sides[i]()})
		f.jump(after)
	})
	f.start(after)
	return r.value()
}
