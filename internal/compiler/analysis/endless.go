package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A flip can change an integer too, and so keep code from ending that sees no active number. Only translated
// code can be stopped, so for boundaries the user's code is translated if it may not end.

func (a *Analysis) forceEndless() {
	for _, b := range a.bodies {
		if in := b.In; in.Own && in.Rule.Kind == Code && in.Package != nil && b.Func.Syntax() != nil && (mayLoop(in.Info, b.Func.Syntax()) || b.MayRecur()) {
			a.forced = append(a.forced, b)
		}
	}
}

// Callees returns all the code that b may call.
func (b *Body) Callees() (bodies []*Body) {
	for _, s := range b.sites {
		bodies = append(bodies, s.Bodies()...)
	}
	return bodies
}

// MayRecur reports whether b may call itself, by any route.
func (b *Body) MayRecur() bool {
	if b.recurs == nil {
		seen := map[*Body]bool{}
		for next := b.Callees(); len(next) > 0 && !seen[b]; next = next[1:] {
			if !seen[next[0]] {
				seen[next[0]], next = true, append(next, next[0].Callees()...)
			}
		}
		b.recurs = new(seen[b])
	}
	return *b.recurs
}

// mayLoop reports whether the code has a goto, or a for statement that does more than count.
func mayLoop(info *types.Info, code ast.Node) bool {
	for n := range ast.Preorder(code) {
		if jump, ok := n.(*ast.BranchStmt); ok && jump.Tok == token.GOTO {
			return true
		}
		if loop, ok := n.(*ast.ForStmt); ok && !counts(info, loop) {
			return true
		}
	}
	return false
}

// counts reports whether a loop steps an int by 1 towards a limit, and its body assigns to neither.
func counts(info *types.Info, loop *ast.ForStmt) bool {
	test, _ := loop.Cond.(*ast.BinaryExpr)
	step, _ := loop.Post.(*ast.IncDecStmt)
	if test == nil || step == nil || info.TypeOf(step.X) != types.Typ[types.Int] || types.ExprString(test.X) != types.ExprString(step.X) ||
		!slices.Contains(map[token.Token][]token.Token{token.INC: {token.LSS, token.LEQ}, token.DEC: {token.GTR, token.GEQ}}[step.Tok], test.Op) {
		return false
	}
	tested := map[string]bool{}
	for n := range ast.Preorder(test) {
		if call, ok := n.(*ast.CallExpr); ok && !info.Types[call.Fun].IsBuiltin() {
			return false
		} else if e, ok := n.(ast.Expr); ok {
			tested[types.ExprString(e)] = true
		}
	}
	for n := range ast.Preorder(loop.Body) {
		var changed []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			changed = n.Lhs
		case *ast.IncDecStmt:
			changed = []ast.Expr{n.X}
		}
		if slices.ContainsFunc(changed, func(e ast.Expr) bool { return tested[types.ExprString(e)] }) {
			return false
		}
	}
	return true
}
