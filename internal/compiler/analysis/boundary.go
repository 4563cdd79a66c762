package analysis

import (
	"go/token"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/twins"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

// Boundary is a site: a comparison, a rounding or a kink that the method of boundaries may flip.
type Boundary struct {
	// Pos is the nearest place in the user's own code.
	Pos  token.Pos
	Kind boundary.Kind
}

// choosers are the functions whose results are continuous, since their comparisons only pick among numbers
// that are equal where the pick changes. So those comparisons are kinks.
var choosers = []string{twins.Path + ".Sort", gonum + "floats.Min", gonum + "floats.Max", gonum + "mat.Min", gonum + "mat.Max"}

// Boundary returns the site that a comparison, a conversion to an integer or a call of the built-in min or max is.
// If it is none, it is made on the bare values. The Kind is that of a draw if Draw finds one.
func (in *Instance) Boundary(instruction ssa.Instruction) (site Boundary, is bool) {
	if !in.compares(instruction) {
		return site, false
	}
	site.Pos = in.nearest(instruction.Pos())
	switch n := instruction.(type) {
	case *ssa.Call:
		return Boundary{site.Pos, boundary.Kink}, in.a.tested[in.values[n].find()]
	case *ssa.Convert:
		site.Kind = boundary.Rounding
	case *ssa.BinOp:
		if n.Op == token.EQL || n.Op == token.NEQ {
			return site, false
		} else if in.Manner(n.Pos()).chooses {
			return Boundary{site.Pos, boundary.Kink}, in.choiceIsTested()
		} else if draw, ok := in.Draw(n); ok {
			site.Kind = draw.kind
		}
	}
	return site, true
}

// RuleBoundary is Boundary for a call of a function whose rule is Kink or Rounding.
func (in *Instance) RuleBoundary() (site Boundary, is bool) {
	if site.Pos, is = in.nearest(token.NoPos), in.comparesByRule(); is && in.Rule.Kind == Kink {
		site.Kind, is = boundary.Kink, in.a.tested[in.Results[0].find()]
	} else {
		site.Kind = boundary.Rounding
	}
	return site, is
}

// nearest returns pos if that is in the user's code, and otherwise the user's call that leads there.
func (in *Instance) nearest(pos token.Pos) token.Pos {
	for ; in.caller != nil && (!in.Own || in.Package == nil); in = in.caller {
		pos = in.called
	}
	if !pos.IsValid() {
		return in.Func.Pos()
	}
	return pos
}

// choiceIsTested reports whether what the enclosing chooser picks may reach a test.
func (in *Instance) choiceIsTested() bool {
	for ; in.manner.chooses; in = in.caller {
		if in.shared { // with callers that are not known here
			return true
		}
	}
	if in.Results == nil { // It sorts.
		return in.a.tested[in.Params[0].peek(-1)]
	}
	return in.a.tested[in.Results[0].find()]
}

// findBoundaries finds the numbers that lead to a test, which is a comparison or a rounding that is no kink.
func (a *Analysis) findBoundaries() {
	if !a.Boundaries {
		return
	}
	a.forceEndless()
	var operands []*Node
	for _, in := range a.Instances {
		if in.Rule.Kind == Rounding && in.comparesByRule() {
			operands = append(operands, in.Params[0])
		}
		for block := range in.reached {
			for _, instruction := range block.Instrs {
				if _, kink := instruction.(*ssa.Call); !kink && in.compares(instruction) && !in.Manner(instruction.Pos()).chooses {
					for _, operand := range instruction.Operands(nil) {
						operands = slices.AppendSeq(operands, maps.Keys(inline(in.values[*operand])))
					}
				}
			}
		}
	}
	fed := map[*Node][]*Node{}
	for _, n := range a.nodes {
		if n.merged == nil {
			for _, to := range n.feeds {
				fed[to.find()] = append(fed[to.find()], n)
			}
		}
	}
	a.tested = spread(operands, func(n *Node) []*Node { return fed[n] })
	a.reseeds = slices.ContainsFunc(a.sites, func(s *Site) bool {
		return s.method != nil && s.method.Name() == "Seed" && s.value.peek(-1).mayBeWound()
	})
}

// hidesJump reports whether a call that names its function makes the result jump where there is no site.
func (s *Site) hidesJump() bool {
	callee := s.Callee
	return !s.in.In.Manner(s.Call.Pos()).Crisp &&
		(callee.Rule.jumps && slices.ContainsFunc(callee.Interface(), Place.HoldsActive) || fullName(callee.Named) == "strconv.ParseFloat" && callee.a.formats())
}
