package analysis

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// The language leaves open whether a statement reads its variables before or after its
// calls. The program that go build makes has the calls first, from left to right. That
// matters only where a call writes what the rest of its statement uses, and this pass finds
// those calls. The generic printer makes them ahead of their statement. SSA has another
// order, so code that resumes is not written from such a function.

// unitOf returns the simple statement, or the part of a header, that e is evaluated with.
func unitOf(e ast.Node, around []ast.Node) ast.Node {
	for i := len(around) - 1; i >= 0; i-- {
		switch n := around[i].(type) {
		case *ast.AssignStmt, *ast.IncDecStmt, *ast.ExprStmt, *ast.ReturnStmt, *ast.DeferStmt, *ast.GoStmt, *ast.SendStmt, *ast.ValueSpec:
			return n
		case ast.Stmt:
			return e
		}
		e = around[i]
	}
	return e
}

func (a *Analysis) findOrder() {
	for _, b := range a.bodies {
		in := b.In
		if in.hoisted == nil {
			in.hoisted = map[*ast.CallExpr]bool{}
		}
		for _, block := range b.Func.Blocks {
			for _, instruction := range block.Instrs {
				if n, ok := instruction.(*ssa.Call); ok && in.Rule.Kind == Code && in.reached[block] && n.Pos().IsValid() && ir.Mark(n) == token.NoPos {
					b.order(n, in.outline().calls[n.Pos()])
				}
			}
		}
	}
}

func (b *Body) order(n *ssa.Call, call callIn) {
	e := b.In.EffectsOf(n)
	if !e.Changes() || call.CallExpr == nil {
		return
	}
	for _, ref := range b.In.Refs(call.unit) {
		before := ref.Expr.End() <= call.Pos()
		if ref.Parent() != b.Func || ref.IsAddr || !before && ref.Expr.Pos() < call.End() {
			continue
		}
		switch other := ref.X.(type) {
		case *ssa.UnOp, *ssa.Lookup:
			if used := b.In.EffectsOf(other.(ssa.Instruction)); len(used.reads) > 0 && (e.Unknown != "" || overlap(used.reads, e.writes)) {
				b.In.hoisted[call.CallExpr], b.Overtaken = true, b.Overtaken || before && !consumedBefore(other, n)
			}
		case *ssa.Call:
			if used := b.In.EffectsOf(other); other != n && (e.Unknown != "" || used.Unknown != "" || overlap(used.reads, e.writes) || overlap(used.writes, e.writes)) {
				b.In.hoisted[call.CallExpr] = true
			}
		}
	}
}

// consumedBefore reports whether v only serves calls that are made no later than the given one.
func consumedBefore(v ssa.Value, call *ssa.Call) bool {
	for _, user := range ir.Users(v) {
		switch n := user.(type) {
		case *ssa.Call:
			if n != call && !Precedes(n, call) {
				return false
			}
		case *ssa.If:
		case ssa.Value:
			if !consumedBefore(n, call) {
				return false
			}
		default:
			return false
		}
	}
	return true
}

// Precedes reports whether a runs before b on every way to b.
func Precedes(a, b ssa.Instruction) bool {
	for _, instruction := range a.Block().Instrs {
		if a.Block() == b.Block() && (instruction == a || instruction == b) {
			return instruction == a
		}
	}
	return a.Block().Dominates(b.Block())
}

// Hoisted reports whether the call must be made ahead of the rest of its statement.
func (in *Instance) Hoisted(call *ast.CallExpr) bool { return in.hoisted[call] }

// HasOrder reports whether t is a map whose keys can be sorted. Go may range over it in any
// order, and a translation takes that one, so that the model repeats itself.
func HasOrder(t types.Type) bool {
	table, ok := t.Underlying().(*types.Map)
	return ok && isBasic(table.Key(), types.IsInteger|types.IsString)
}
