package resume

import (
	"fmt"
	"go/token"
	"go/types"
	"path/filepath"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"github.com/smoothad/smooth/internal/engine/draw"
	"github.com/smoothad/smooth/internal/engine/walk"
)

var boolean = place{Type: types.Typ[types.Bool]}

func (smoothing) comparison(f *frame, n *ssa.BinOp, a, b value) value {
	a, b = f.number(a), f.number(b)
	var answer value
	switch mode := f.In.Mode(n.Op, n.Pos()); {
	case mode == analysis.Crisp:
		answer = combine("§.V "+n.Op.String()+" §.V", a, b)
	case mode == analysis.Shortcut:
		answer = combine("(§.I|§.I == 0 && §.V == §.V) == "+fmt.Sprint(n.Op == token.EQL), a, b, a, b)
	case n.Op == token.NEQ:
		answer = combine("!§", f.compare(f.In.Manner(n.Pos()), n.Pos(), walk.Equal, a, b))
	default:
		if n.Op == token.GTR || n.Op == token.GEQ {
			a, b = b, a
		}
		answer = f.compare(f.In.Manner(n.Pos()), n.Pos(), map[token.Token]walk.Op{token.LSS: walk.Less, token.GTR: walk.Less, token.LEQ: walk.LessEq, token.GEQ: walk.LessEq, token.EQL: walk.Equal}[n.Op], a, b)
	}
	return answer
}

// compare makes a comparison. Only a test for less can be crisp.
func (f *frame) compare(manner analysis.Manner, pos token.Pos, op walk.Op, a, b value) value {
	switch {
	case manner.Crisp:
		return combine("§.V < §.V", a, b)
	case manner.Factor != 1:
		return f.ask(pos, fmt.Sprintf("Sharpen(%s, %d, §, §", spell.Factor(manner), op), a, b)
	}
	return f.ask(pos, fmt.Sprintf("Compare(%d, §, §", op), a, b)
}

// ask ends the current block with a site that calls a method of the Machine, given up to its last argument.
func (f *frame) ask(pos token.Pos, call string, args ...value) value {
	answer := f.newVariable(boolean)
	s := f.emit([]*variable{answer}, fmt.Sprintf("%s.%s, %d)", f.Local("m"), call, len(f.sites)), args...)
	f.at.split = &site{id: len(f.sites), call: s.text, answer: answer, where: f.where(pos)}
	s.text, f.sites = "", append(f.sites, f.at)
	f.jump(new(block))
	f.start(f.at.next[0])
	return answer.value()
}

func (p *program) where(pos token.Pos) string {
	at := p.A.Fset.Position(pos)
	return fmt.Sprintf("%q:%d", filepath.Base(at.Filename), at.Line)
}

// kink is num.Min or num.Max.
func (smoothing) kink(f *frame, least bool, at origin, p place, a, b value) value {
	a, b = f.number(a), f.number(b)
	lower, upper := a, b
	if least {
		lower, upper = b, a
	}
	return f.pick(p, combine("§ || §.V != §.V", f.compare(at.manner(), at.Pos(), walk.Less, lower, upper), b, b), func() value { return b }, func() value { return a })
}

// abs is num.Abs.
func (smoothing) abs(f *frame, at origin, p place, a value) value {
	a, zero := f.number(a), f.number(value{text: "0.0", place: place{Type: p.Type}})
	return f.pick(p, f.compare(at.manner(), at.Pos(), walk.Less, a, zero),
		func() value { return f.write(p, f.tree("Neg", []value{a})) },
		func() value { return f.write(p, f.tree("Add", []value{a, zero})) })
}

// round returns the float64 that a smoothed rounding picks, by a loop of questions.
func (smoothing) round(f *frame, mode draw.Mode, at origin, x value) value {
	x = f.number(x)
	span := f.assign(place{Type: types.NewArray(types.Typ[types.Float64], 2)}, literal(f.Runtime("AnyInteger")+"()"))
	loop, after := new(block), new(block)
	f.jump(loop)
	f.start(loop)
	below := f.ask(at.Pos(), fmt.Sprintf("Round(%s, %d, §, §", spell.Factor(at.manner()), mode), x, span)
	f.emit(span.uses, span.text+" = "+f.Runtime("Narrow")+"(§, §)", span, below)
	f.branch(combine("§[0] != §[1]", span, span), func(i int) { f.jump([]*block{loop, after}[i]) })
	f.start(after)
	return f.assign(place{Type: types.Typ[types.Float64]}, combine(fmt.Sprintf("%s(%d, §.V, §)", f.Runtime("Rounded"), mode), x, span))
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
