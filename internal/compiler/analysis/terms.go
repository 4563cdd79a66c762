package analysis

import (
	"go/ast"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Where no statements will do, a Region may be one call that changes nothing, and whose result is used
// linearly. The statement around it may then do anything, as in log.rows = append(log.rows, row{i, loss(i)}).

// termsOf returns such a region for each split in a loop's body, or nil if some split has none.
func (b *Body) termsOf(body *ast.BlockStmt, splitting map[ssa.Instruction]bool) (terms []*Region) {
	in := b.In
	for _, instruction := range slices.SortedFunc(maps.Keys(splitting), func(i, j ssa.Instruction) int { return int(i.Pos() - j.Pos()) }) {
		if !ir.Within(instruction.Pos(), body) {
			continue
		}
		call, ok := instruction.(*ssa.Call)
		if !ok || !b.isTerm(call, splitting) {
			return nil
		}
		e := in.outline().calls[call.Pos()].CallExpr
		block := &ast.BlockStmt{Lbrace: e.Pos(), List: []ast.Stmt{&ast.ExprStmt{X: e}}, Rbrace: e.Rparen}
		terms = append(terms, &Region{BlockStmt: block, Term: e, instructions: []ssa.Instruction{call}})
	}
	for _, r := range terms { // They are independent, so each may be a factor of another.
		in.average([]*Node{in.values[r.instructions[0].(*ssa.Call)]})
	}
	return terms
}

func (b *Body) isTerm(call *ssa.Call, splitting map[ssa.Instruction]bool) bool {
	in, e := b.In, b.In.outline().calls[call.Pos()].CallExpr
	if e == nil || !adds(call.Type()) {
		return false
	}
	// A printer may evaluate the arguments once, or for each path. Their stores only fill in literals.
	for _, block := range b.Func.Blocks {
		for _, other := range block.Instrs {
			if _, store := other.(*ssa.Store); store || !ir.Within(other.Pos(), e) {
				continue
			} else if effects := in.EffectsOf(other); effects.Changes() || splitting[other] && other != call {
				return false
			}
		}
	}
	_, _, linear := in.linearIn([]*Node{in.values[call]})
	return linear
}

// IsTerm reports whether the call is a Region by itself.
func (in *Instance) IsTerm(call *ssa.Call) bool {
	return slices.ContainsFunc(in.Regions, func(r *Region) bool { return r.Term != nil && r.Has(call) })
}
