package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// effects are what some code may change beyond its own variables.
type effects struct {
	// assigned holds the variables that it sets. through holds those by way of
	// which it writes, or calls a function value.
	assigned, through map[*types.Var]bool
	// unknown is set if it writes to a global, or may do anything.
	unknown bool
}

// carriesReferences reports whether a copy of a t can share memory with it.
func carriesReferences(t types.Type) bool {
	if _, basic := t.Underlying().(*types.Basic); basic {
		return false
	}
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array, *types.Tuple:
		_, parts := partsOf(t)
		return slices.ContainsFunc(parts, carriesReferences)
	}
	return true
}

func freeVariables(info *types.Info, n ast.Node) (free []*types.Var) {
	for inner := range ast.Preorder(n) {
		id, _ := inner.(*ast.Ident)
		if v, ok := info.Uses[id].(*types.Var); ok && !v.IsField() && !within(v.Pos(), n) && !slices.Contains(free, v) {
			free = append(free, v)
		}
	}
	return free
}

func within(pos token.Pos, n ast.Node) bool { return n.Pos() <= pos && pos < n.End() }

// effectsIn returns the effects of n on the variables declared outside it. It
// does not follow the order of statements, so it can only overstate them.
func (r *packageRun) effectsIn(info *types.Info, n ast.Node) effects {
	f := &effectFinder{r, info, effects{assigned: map[*types.Var]bool{}, through: map[*types.Var]bool{}}, map[*types.Var][]*types.Var{}, map[*ast.Ident]bool{}}
	for inner := range ast.Preorder(n) {
		f.visit(inner)
	}
	for changed := true; changed; {
		changed = false
		for v := range f.through {
			for _, source := range f.sources[v] {
				changed, f.through[source] = changed || !f.through[source], true
			}
		}
	}
	for _, set := range []map[*types.Var]bool{f.assigned, f.through} {
		for v := range set {
			// What a closure's parameter refers to is not followed.
			f.unknown = f.unknown || isGlobal(v) || f.through[v] && within(v.Pos(), n) && v.Kind() == types.ParamVar
		}
	}
	for _, set := range []map[*types.Var]bool{f.assigned, f.through} {
		for v := range set {
			if within(v.Pos(), n) {
				delete(set, v)
			}
		}
	}
	return f.effects
}

type effectFinder struct {
	run  *packageRun
	info *types.Info
	effects
	sources map[*types.Var][]*types.Var // whose memory a variable may refer to
	called  map[*ast.Ident]bool
}

func (f *effectFinder) visit(n ast.Node) {
	switch n := n.(type) {
	case *ast.AssignStmt:
		for i, e := range n.Lhs {
			f.write(e, n.Rhs[min(i, len(n.Rhs)-1)])
		}
	case *ast.IncDecStmt:
		f.write(n.X, n.X)
	case *ast.ValueSpec:
		for i := range min(len(n.Values), 1) * len(n.Names) {
			f.write(n.Names[i], n.Values[min(i, len(n.Values)-1)])
		}
	case *ast.RangeStmt:
		for _, e := range []ast.Expr{n.Key, n.Value} {
			if e != nil {
				f.write(e, n.X)
			}
		}
		if _, iterator := f.info.TypeOf(n.X).Underlying().(*types.Signature); iterator {
			f.writeThrough(f.roots(n.X))
		}
	case *ast.CallExpr:
		f.called[calleeName(n.Fun)] = true
		f.call(n)
	case *ast.Ident:
		if fn, ok := f.info.Uses[n].(*types.Func); ok && !f.called[n] {
			s := f.run.effectsOf(fn)
			f.unknown = f.unknown || s.unknown || slices.Contains(s.writes, true)
		}
	case *ast.UnaryExpr:
		f.unknown = f.unknown || n.Op == token.ARROW
	case *ast.SendStmt, *ast.GoStmt, *ast.SelectStmt:
		f.unknown = true
	}
}

func (f *effectFinder) write(place, value ast.Expr) {
	if f.info.TypeOf(place) != nil && carriesReferences(f.info.TypeOf(place)) {
		f.alias(f.bases(place), f.roots(value))
	}
	for e := place; ; {
		switch inner := ast.Unparen(e).(type) {
		case *ast.Ident:
			if v, ok := f.info.ObjectOf(inner).(*types.Var); ok {
				f.assigned[v] = true
			}
			return
		case *ast.IndexExpr:
			if _, array := f.info.TypeOf(inner.X).Underlying().(*types.Array); array {
				e = inner.X
				continue
			}
		case *ast.SelectorExpr:
			if sel := f.info.Selections[inner]; sel != nil && !sel.Indirect() {
				e = inner.X
				continue
			}
		}
		f.writeThrough(f.bases(place))
		return
	}
}

func (f *effectFinder) alias(variables, sources []*types.Var) {
	for _, v := range variables {
		f.sources[v] = append(f.sources[v], sources...)
	}
}

func (f *effectFinder) writeThrough(variables []*types.Var) {
	for _, v := range variables {
		f.through[v] = true
	}
}

// arguments returns the roots of each argument of a call, the receiver first.
func (f *effectFinder) arguments(call *ast.CallExpr) (args [][]*types.Var) {
	if s, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && f.info.Selections[s] != nil && f.info.Selections[s].Kind() == types.MethodVal {
		args = append(args, f.bases(s.X))
	}
	for _, e := range call.Args {
		args = append(args, f.roots(e))
	}
	return args
}

func (f *effectFinder) call(call *ast.CallExpr) {
	args := f.arguments(call)
	written := func(int) bool { return true }
	switch callee := calleeOf(f.info, call.Fun).(type) {
	case *types.Builtin:
		written = func(i int) bool {
			return i == 0 && slices.Contains([]string{"copy", "clear", "delete", "append"}, callee.Name())
		}
		if len(call.Args) > 0 && flat(f.info.TypeOf(call.Args[0])) {
			args = args[:1]
		}
	case *types.Func:
		s := f.run.effectsOf(callee)
		f.unknown = f.unknown || s.unknown
		written = func(i int) bool {
			return len(args) < len(s.writes) && slices.Contains(s.writes, true) || s.writes[min(i, len(s.writes)-1)]
		}
	default:
		if f.info.Types[call.Fun].IsType() {
			return
		}
		f.writeThrough(f.roots(call.Fun))
	}
	for i, roots := range args {
		if written(i) {
			f.writeThrough(roots)
			// The callee may store one argument in another.
			for _, v := range roots {
				if !flat(v.Type()) && !isGenerator(v.Type()) {
					f.alias([]*types.Var{v}, slices.Concat(args...))
				}
			}
		}
	}
}

// flat reports whether nothing that a t holds or refers to can refer further.
func flat(t types.Type) bool {
	kind, parts := partsOf(t)
	return !carriesReferences(t) || kind == reference && !carriesReferences(parts[0])
}

func isGenerator(t types.Type) bool { return types.Unalias(t).String() == "*math/rand/v2.Rand" }

// roots returns the variables whose memory the value of e may refer to.
func (f *effectFinder) roots(e ast.Expr) []*types.Var {
	if t := f.info.TypeOf(e); t == nil || !carriesReferences(t) {
		return nil
	}
	return f.bases(e)
}

// bases returns the variables whose memory e may lie in or refer to.
func (f *effectFinder) bases(e ast.Expr) (variables []*types.Var) {
	switch e := e.(type) {
	case *ast.Ident:
		if v, ok := f.info.ObjectOf(e).(*types.Var); ok {
			return []*types.Var{v}
		}
	case *ast.SelectorExpr:
		if f.info.Selections[e] == nil {
			return f.bases(e.Sel)
		}
		return f.bases(e.X)
	case *ast.CompositeLit:
		for _, element := range e.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				element = pair.Value
			}
			variables = append(variables, f.roots(element)...)
		}
	case *ast.CallExpr:
		args := f.arguments(e)
		switch callee := calleeOf(f.info, e.Fun); {
		case callee == types.Universe.Lookup("append") && flat(f.info.TypeOf(e)):
			return args[0]
		case callee != nil && callee.Pkg() != nil && callee.Pkg().Path() == "slices" && slices.Contains([]string{"Clone", "Concat", "Repeat"}, callee.Name()) && flat(f.info.TypeOf(e)):
			return nil
		}
		if _, declared := calleeOf(f.info, e.Fun).(*types.Func); !declared {
			variables = f.roots(e.Fun)
		}
		return append(variables, slices.Concat(args...)...)
	default:
		if inner := operandOf(e); inner != nil {
			return f.bases(inner)
		}
	}
	return variables
}

func operandOf(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return e.X
	case *ast.IndexExpr:
		return e.X
	case *ast.SliceExpr:
		return e.X
	case *ast.StarExpr:
		return e.X
	case *ast.UnaryExpr:
		return e.X
	case *ast.TypeAssertExpr:
		return e.X
	}
	return nil
}
