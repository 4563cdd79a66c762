package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// slot is a variable, or a result by its number, of an instance.
type slot struct {
	in     *instance
	v      *types.Var
	result int
}

// taint follows a region's accumulators to the model's result. It ignores the
// order of statements, so it may refuse a linear use but accepts no other.
type taint struct {
	root, origin *instance
	region       *region
	slots        map[slot]bool
	involved     []*instance
	// counts are the conversions of an integer accumulator to a float.
	counts map[*ast.CallExpr]*types.Var
	failed bool
}

// reachesLinearly also activates the accumulators if they do, since a mean
// depends on the inputs even where every path adds a constant.
func (m *modelRun) reachesLinearly(in *instance, r *region) bool {
	t := &taint{root: m.root, origin: in, region: r, slots: map[slot]bool{}, counts: map[*ast.CallExpr]*types.Var{}}
	for _, v := range r.accumulators {
		t.add(slot{in: in, v: v})
		if !isFloat(v.Type()) {
			nested := slices.ContainsFunc(in.regions, func(inner *region) bool { return within(inner.Pos(), r) && slices.Contains(inner.accumulators, v) })
			t.failed = t.failed || nested || in.declaration(v) == nil
		}
	}
	for known := 0; known < len(t.slots) && !t.failed; {
		known = len(t.slots)
		for _, in := range t.involved {
			t.scan(in)
		}
	}
	if t.failed {
		return false
	}
	for _, v := range r.accumulators {
		in.variables[v].activate()
	}
	for call, v := range t.counts {
		in.made[call].activate()
		in.counts[call] = v
	}
	return true
}

// declaration returns the statement of a block that declares v, if one does.
func (in *instance) declaration(v *types.Var) ast.Stmt {
	for n := range ast.Preorder(in.decl.Body) {
		if block, ok := n.(*ast.BlockStmt); ok {
			for _, s := range block.List {
				switch s.(type) {
				case *ast.AssignStmt, *ast.DeclStmt:
					if within(v.Pos(), s) {
						return s
					}
				}
			}
		}
	}
	return nil
}

func (t *taint) add(s slot) {
	if t.slots[s] {
		return
	}
	t.slots[s] = true
	t.involve(s.in)
	if s.v != nil {
		if i := slices.Index(slices.Collect(s.in.fn.Signature().Results().Variables()), s.v); i >= 0 {
			t.add(slot{in: s.in, result: i})
		}
		return
	}
	switch {
	case s.in.shared:
		t.failed = true
	case s.in.separate() && t.origin.calledFrom(s.in): // its caller sees only the mean
	case s.in != t.root:
		t.involve(s.in.caller)
	}
}

func (t *taint) involve(in *instance) {
	if !slices.Contains(t.involved, in) {
		t.involved = append(t.involved, in)
	}
}

func (in *instance) calledFrom(outer *instance) bool {
	return in == outer || in.caller != nil && in.caller.calledFrom(outer)
}

// mentions reports whether n holds a tainted variable or call.
func (t *taint) mentions(in *instance, n ast.Node) bool {
	for n := range ast.Preorder(n) {
		if t.is(in, n) {
			return true
		}
	}
	return false
}

func (t *taint) is(in *instance, n ast.Node) bool {
	if callee := in.callees[n]; callee != nil {
		for i := range callee.sig.Results().Len() {
			if t.slots[slot{in: callee, result: i}] {
				return true
			}
		}
	}
	id, _ := n.(*ast.Ident)
	v, ok := in.pkg.Info.Uses[id].(*types.Var)
	return ok && t.slots[slot{in: in, v: v}]
}

func (t *taint) scan(in *instance) {
	ast.Inspect(in.decl.Body, func(n ast.Node) bool {
		if n == nil {
			return false
		}
		if in == t.origin && within(n.Pos(), t.region) && n.End() <= t.region.End() {
			id, _ := n.(*ast.Ident)
			v, _ := in.pkg.Info.Uses[id].(*types.Var)
			_, closure := n.(*ast.FuncLit)
			t.failed = t.failed || t.is(in, n) && !slices.Contains(t.region.accumulators, v) || closure && t.mentions(in, n)
			return true
		}
		switch n := n.(type) {
		case *ast.AssignStmt:
			t.assignment(in, n.Lhs, n.Tok, n.Rhs)
		case *ast.ValueSpec:
			var names []ast.Expr
			for _, id := range n.Names {
				names = append(names, id)
			}
			t.assignment(in, names, token.DEFINE, n.Values)
		case *ast.IncDecStmt:
			t.assignment(in, []ast.Expr{n.X}, token.ADD_ASSIGN, nil)
		case *ast.ReturnStmt:
			for i, tainted := range t.values(in, n.Results) {
				if tainted {
					t.add(slot{in: in, result: i})
				}
			}
		case *ast.FuncLit:
			t.failed = t.failed || t.mentions(in, n)
		default:
			t.failed = t.failed || t.is(in, n)
			return true
		}
		return false
	})
}

func (t *taint) assignment(in *instance, lhs []ast.Expr, op token.Token, rhs []ast.Expr) {
	values := t.values(in, rhs)
	for i, e := range lhs {
		id, isName := e.(*ast.Ident)
		v, _ := in.pkg.Info.ObjectOf(id).(*types.Var)
		incoming := i < len(values) && values[i]
		adds := op == token.ADD_ASSIGN || op == token.SUB_ASSIGN
		switch {
		case isName && id.Name == "_", !incoming && !t.mentions(in, e):
		case !isName || v == nil || isGlobal(v):
			t.failed = true
		case !isFloat(in.bindings.apply(v.Type())):
			t.failed = t.failed || incoming || !adds
		case op == token.QUO_ASSIGN && incoming, op == token.MUL_ASSIGN && incoming && t.is(in, id):
			t.failed = true
		default:
			t.add(slot{in: in, v: v})
		}
	}
}

// values reports which of the values of a list are tainted.
func (t *taint) values(in *instance, list []ast.Expr) (tainted []bool) {
	for _, e := range list {
		call, _ := ast.Unparen(e).(*ast.CallExpr)
		if call == nil || in.callees[call.Fun] == nil || in.callees[call.Fun].sig.Results().Len() < 2 {
			tainted = append(tainted, t.linear(in, e))
			continue
		}
		t.linear(in, e)
		for i := range in.callees[call.Fun].sig.Results().Len() {
			tainted = append(tainted, t.slots[slot{in: in.callees[call.Fun], result: i}])
		}
	}
	return tainted
}

// linear reports whether e is tainted, and fails unless it is linear in the taint.
func (t *taint) linear(in *instance, e ast.Expr) bool {
	if !t.mentions(in, e) {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if isFloat(in.bindings.apply(in.pkg.Info.TypeOf(e))) {
			return true
		}
	case *ast.UnaryExpr:
		if e.Op == token.ADD || e.Op == token.SUB {
			return t.linear(in, e.X)
		}
	case *ast.BinaryExpr:
		x, y := t.linear(in, e.X), t.linear(in, e.Y)
		if e.Op == token.ADD || e.Op == token.SUB || e.Op == token.MUL && (!x || !y) || e.Op == token.QUO && !y {
			return x || y
		}
	case *ast.CompositeLit: // which only a return of the model itself accepts
		if in == t.root && isFloatSlice(in.pkg.Info.TypeOf(e)) {
			return slices.Contains(t.values(in, e.Elts), true)
		}
	case *ast.CallExpr:
		return t.call(in, e)
	}
	t.failed = true
	return true
}

func (t *taint) call(in *instance, e *ast.CallExpr) bool {
	if to := in.pkg.Info.Types[e.Fun]; to.IsType() && isFloat(in.bindings.apply(to.Type)) {
		id, _ := ast.Unparen(e.Args[0]).(*ast.Ident)
		if v, ok := in.pkg.Info.Uses[id].(*types.Var); ok && in == t.origin && slices.Contains(t.region.accumulators, v) && !isFloat(v.Type()) {
			t.counts[e] = v
			return true
		}
		return t.linear(in, e.Args[0])
	}
	callee := in.callees[e.Fun]
	if selector, ok := e.Fun.(*ast.SelectorExpr); callee == nil || ok && t.mentions(in, selector.X) {
		t.failed = true
		return true
	}
	params := callee.fn.Signature().Params()
	for i, tainted := range t.values(in, e.Args) {
		switch {
		case !tainted:
		case callee.shared || i >= params.Len() || !isFloat(callee.bindings.apply(params.At(i).Type())):
			t.failed = true
		default:
			t.add(slot{in: callee, v: params.At(i)})
		}
	}
	return t.is(in, e.Fun)
}
