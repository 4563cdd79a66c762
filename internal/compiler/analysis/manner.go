package analysis

import (
	"go/ast"
	"go/token"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Manner is what the directives say of some place in the code. They cover what is written under
// them, and the libraries that this calls, but not the user's other functions.
type Manner struct {
	Crisp, Rounding bool
	// Factor multiplies the sharpness.
	Factor float64
	// chooses is set, for boundaries, within a function whose comparisons only pick among its numbers.
	chooses bool
}

var usual = Manner{Factor: 1}

// Rounds reports whether rounding is smoothed.
func (m Manner) Rounds() bool { return m.Rounding && !m.Crisp }

// Manner returns that of what is written at pos. For token.NoPos it is that of the instance's call.
func (in *Instance) Manner(pos token.Pos) Manner {
	m, o := in.manner, in.outline()
	covers := func(n ast.Node) bool { return ir.Within(pos, n) }
	m.Crisp = m.Crisp || slices.ContainsFunc(o.crisp, covers)
	m.Rounding = m.Rounding || in.a.Boundaries || slices.ContainsFunc(o.rounding, covers)
	m.chooses = m.chooses || o.chooses
	for _, n := range o.sharpened {
		if covers(n) {
			m.Factor = min(max(m.Factor*in.Factor(n), math.SmallestNonzeroFloat64), math.MaxFloat64)
		}
	}
	return m
}

// bequeath returns the manner that a function starts with when it is called in the manner m. in may be nil.
func (in *Instance) bequeath(callee *ssa.Function, own bool, m Manner) Manner {
	if own {
		return usual
	}
	for ; in != nil; in = in.caller {
		if in.Named == callee { // A recursion would multiply its factor without end.
			m.Factor = in.manner.Factor
		}
	}
	return m
}

// escapesFactor reports whether a call under a factor is of the user's function that compares under none.
func (s *Site) escapesFactor() bool {
	callee := s.Callee
	return s.in.In.Manner(s.Call.Pos()).Factor != 1 && callee.outline().sharpened == nil && (callee.splits != nil && *callee.splits || callee.Regions != nil || callee.Separate)
}

// mannerOfValue returns the manner of a declared function or a method where it is taken as the value v.
// One value serves all the places that name a function, so they must agree.
func (b *Body) mannerOfValue(v ssa.Value) Manner {
	in, o := b.In, b.In.outline()
	if in.Package == nil || len(o.crisp)+len(o.rounding)+len(o.sharpened) == 0 {
		return in.Manner(token.NoPos)
	}
	called := map[ast.Expr]bool{}
	for _, call := range o.calls {
		if called[ast.Unparen(call.Fun)] = true; ir.CalleeName(call.Fun) != nil {
			called[ir.CalleeName(call.Fun)] = true
		}
	}
	m, first := in.Manner(token.NoPos), true
	for _, ref := range in.Refs(in.Func.Syntax()) {
		if ref.X != v || called[ref.Expr] {
			continue
		}
		here := in.Manner(ref.Pos())
		if fn, ok := v.(*ssa.Function); ok && !first && (here.Rounding != m.Rounding || here.Factor != m.Factor) && !in.a.Owns(ir.PackageOf(fn)) {
			b.refuse(ref.Pos(), fn.Name()+" is a value here and elsewhere in the function, under other directives; call it from a function literal here")
		}
		here.Crisp = here.Crisp && (first || m.Crisp)
		m, first = here, false
	}
	return m
}
