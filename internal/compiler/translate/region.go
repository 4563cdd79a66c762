package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// region is a run of statements in a loop's body that is smoothed by itself.
// That is exact if all it changes outside is accumulators which reach the result
// linearly, since the mean of a sum is the sum of the means.
type region struct {
	*ast.BlockStmt // made up, to hold the statements
	accumulators   []*types.Var
	generator      *types.Var
	copies         []*types.Var // variables of the range clause that it sets
	continues      []ast.Stmt   // which end it
}

// test is a comparison, which is smoothed if one of its operands is active.
type test struct {
	pos      token.Pos
	operands []operand
}

func (w *writer) tested(pos token.Pos, operands ...operand) {
	if !w.solved && !w.crisp {
		w.tests = append(w.tests, test{pos, operands})
	}
}

// splits reports whether running n can split the walk that it is in.
func (in *instance) splits(n ast.Node, seen map[ast.Node]bool) bool {
	if seen[n] {
		return false
	}
	seen[n] = true
	counts := func(pos token.Pos) bool {
		return within(pos, n) && !slices.ContainsFunc(in.regions, func(r *region) bool { return within(pos, r) })
	}
	for _, t := range in.tests {
		if counts(t.pos) && slices.ContainsFunc(t.operands, operand.active) {
			return true
		}
	}
	for at, callee := range in.callees {
		if counts(at.Pos()) && callee.shape.exposed() && !callee.separate() && callee.splits(callee.decl, seen) {
			return true
		}
	}
	for call, s := range in.indirect {
		if counts(call.Pos()) && s.exposed() && slices.ContainsFunc(s.find().bodies, func(b body) bool {
			return b.in == nil || b.literal == nil && b.in.splits(b.in.decl, seen) || b.literal != nil && b.in.splits(b.literal, seen)
		}) {
			return true
		}
	}
	return false
}

// findRegions separates what it can of each loop of in, inner loops first.
func (m *modelRun) findRegions(in *instance) {
	var loops [][]ast.Node // each with the nodes around it
	ast.PreorderStack(in.decl.Body, nil, func(n ast.Node, around []ast.Node) bool {
		switch n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ForStmt, *ast.RangeStmt:
			loops = append(loops, append(slices.Clone(around), n))
		}
		return true
	})
	for _, path := range slices.Backward(loops) {
		loop, label := path[len(path)-1], ""
		if l, ok := path[len(path)-2].(*ast.LabeledStmt); ok {
			label = l.Label.Name
		}
		if r := m.regionOf(in, loop, label); r != nil && m.reachesLinearly(in, r) {
			in.regions = append(in.regions, r)
		}
	}
}

func bodyOf(loop ast.Node) *ast.BlockStmt {
	if f, ok := loop.(*ast.ForStmt); ok {
		return f.Body
	}
	return loop.(*ast.RangeStmt).Body
}

// regionOf returns the shortest run of the body that holds its splits and all
// uses of the variables that they can influence.
func (m *modelRun) regionOf(in *instance, loop ast.Node, label string) *region {
	body, info := bodyOf(loop), in.pkg.Info
	list := body.List
	_, ranges := loop.(*ast.RangeStmt)
	first, last := len(list), -1
	include := func(i int) { first, last = min(first, i), max(last, i) }
	for i, s := range list {
		if in.splits(s, map[ast.Node]bool{}) {
			include(i)
		}
	}
	for last >= 0 {
		r := &region{BlockStmt: &ast.BlockStmt{Lbrace: list[first].Pos(), List: list[first : last+1], Rbrace: list[last].End() - 1}}
		e, size := m.effectsIn(info, r.BlockStmt), last-first
		if e.unknown || !r.staysInside(label) {
			return nil
		}
		if r.continues != nil {
			include(len(list) - 1)
		}
		for i, s := range list {
			for _, v := range freeVariables(info, s) {
				changed := e.assigned[v] || e.through[v] && !in.harmless(m, v)
				switch {
				case within(v.Pos(), r) || changed && (within(v.Pos(), body) || in.isScratch(v, body)):
					include(i)
					if within(v.Pos(), body) {
						include(slices.IndexFunc(list, func(s ast.Stmt) bool { return within(v.Pos(), s) }))
					}
				case changed && ranges && within(v.Pos(), loop) && !e.through[v]:
					if include(i); !slices.Contains(r.copies, v) {
						r.copies = append(r.copies, v)
					}
				case !changed || i < first || i > last || v == r.generator || slices.Contains(r.accumulators, v):
				case isGenerator(v.Type()) && !e.assigned[v] && r.generator == nil:
					r.generator = v
				case !e.through[v] && r.onlyAddsTo(info, v):
					r.accumulators = append(r.accumulators, v)
				default:
					return nil
				}
			}
		}
		if last-first > size {
			continue
		}
		if len(r.accumulators) == 0 || len(r.accumulators) > 1 && r.generator != nil || r.declaresNamesInUse(info, body) {
			return nil
		}
		return r
	}
	return nil
}

// declaresNamesInUse reports whether a closure would hide a constant or a label
// of the region from the rest of the body.
func (r *region) declaresNamesInUse(info *types.Info, body ast.Node) bool {
	for n := range ast.Preorder(body) {
		if id, ok := n.(*ast.Ident); ok && !within(id.Pos(), r) && info.Uses[id] != nil && within(info.Uses[id].Pos(), r) {
			return true
		}
	}
	return false
}

// harmless reports whether v is a function value that changes nothing.
func (in *instance) harmless(m *modelRun, v *types.Var) bool {
	s := in.variables[v].find()
	if s == nil || s.kind != function || s.borrowed != nil || len(s.bodies) == 0 {
		return false
	}
	return !slices.ContainsFunc(s.bodies, func(b body) bool {
		switch {
		case b.in == nil:
			return false
		case b.literal == nil:
			summary := m.effectsOf(b.in.fn)
			return summary.unknown || slices.Contains(summary.writes, true)
		}
		e := m.effectsIn(b.in.pkg.Info, b.literal)
		return e.unknown || len(e.assigned)+len(e.through) > 0
	})
}

// isScratch reports whether v, though declared outside the loop, carries nothing
// into an iteration or out of it.
func (in *instance) isScratch(v *types.Var, body *ast.BlockStmt) bool {
	if v.Kind() != types.LocalVar || carriesReferences(v.Type()) {
		return false
	}
	var uses []*ast.Ident
	for n := range ast.Preorder(in.decl) {
		if id, ok := n.(*ast.Ident); ok && in.pkg.Info.Uses[id] == v {
			uses = append(uses, id)
		}
	}
	return within(uses[len(uses)-1].Pos(), body) && slices.ContainsFunc(body.List, func(s ast.Stmt) bool {
		a, ok := s.(*ast.AssignStmt)
		return ok && a.Tok == token.ASSIGN && slices.Contains(a.Lhs, ast.Expr(uses[0])) && (len(uses) == 1 || !within(uses[1].Pos(), a))
	})
}

// staysInside reports whether the region is left only at its end, or by a
// continue of its own loop.
func (r *region) staysInside(label string) bool {
	var labels []string
	for n := range ast.Preorder(r.BlockStmt) {
		if l, ok := n.(*ast.LabeledStmt); ok {
			labels = append(labels, l.Label.Name)
		}
	}
	ok := true
	ast.PreorderStack(r.BlockStmt, nil, func(n ast.Node, around []ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt, *ast.DeferStmt:
			ok = false
		case *ast.BranchStmt:
			switch {
			case n.Label != nil && slices.Contains(labels, n.Label.Name), n.Label == nil && caught(n.Tok, around):
			case n.Tok == token.CONTINUE && (n.Label == nil || n.Label.Name == label):
				r.continues = append(r.continues, n)
			default:
				ok = false
			}
		}
		return true
	})
	return ok
}

// caught reports whether one of the statements around a branch is its target.
func caught(branch token.Token, around []ast.Node) bool {
	return slices.ContainsFunc(around, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			return true
		case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
			return branch != token.CONTINUE
		}
		return false
	})
}

// onlyAddsTo reports whether the region uses v for nothing but adding to it.
func (r *region) onlyAddsTo(info *types.Info, v *types.Var) bool {
	if basic, ok := v.Type().Underlying().(*types.Basic); !ok || !slices.Contains([]types.BasicKind{types.Float64, types.Int, types.Int64}, basic.Kind()) {
		return false
	}
	is := func(e ast.Expr) bool {
		id, ok := ast.Unparen(e).(*ast.Ident)
		return ok && info.Uses[id] == v
	}
	var isTerm func(e ast.Expr) bool
	isTerm = func(e ast.Expr) bool {
		sum, ok := ast.Unparen(e).(*ast.BinaryExpr)
		return is(e) || ok && (sum.Op == token.ADD && (isTerm(sum.X) || isTerm(sum.Y)) || sum.Op == token.SUB && isTerm(sum.X))
	}
	unexplained := 0
	for n := range ast.Preorder(r.BlockStmt) {
		switch n := n.(type) {
		case *ast.Ident:
			if n.Name == v.Name() && (info.Uses[n] == v || info.Defs[n] != nil) {
				unexplained++
			}
		case *ast.IncDecStmt:
			if is(n.X) {
				unexplained--
			}
		case *ast.AssignStmt:
			if len(n.Lhs) > 1 || !is(n.Lhs[0]) {
				break
			}
			if n.Tok == token.ADD_ASSIGN || n.Tok == token.SUB_ASSIGN {
				unexplained--
			} else if n.Tok == token.ASSIGN && isTerm(n.Rhs[0]) {
				unexplained -= 2
			}
		}
	}
	return unexplained == 0
}
