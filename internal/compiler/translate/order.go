package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// ordering keeps Go's order of evaluation. The compiler makes a statement's
// calls first and reads its variables afterwards. Once arithmetic has become
// calls too, that holds only if the source's calls are hoisted ahead of it.
type ordering struct {
	before *[]string // statements to run first
	until  token.Pos // calls that end by here are hoisted
}

// ordered translates the expressions of one statement by calling do, and
// returns the statements that must come before it.
func (w *writer) ordered(list []ast.Expr, do func()) (before []string) {
	defer func(outer ordering) { w.ordering = outer }(w.ordering)
	w.ordering = ordering{before: &before}
	active := false
	for _, e := range list {
		active = active || w.solved && w.touches(e)
	}
	if active {
		w.until = w.lastEffect(list)
	}
	do()
	return before
}

// lastEffect returns the end of the last call that could change what the rest
// of the expressions read.
func (w *writer) lastEffect(list []ast.Expr) (end token.Pos) {
	var quiet token.Pos // the last call that can change only globals
	calls, readsGlobal := 0, false
	for i, root := range list {
		ast.Inspect(root, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncLit:
				return false
			case *ast.Ident:
				v, ok := w.pkg.Info.Uses[n].(*types.Var)
				readsGlobal = readsGlobal || ok && isGlobal(v)
			case *ast.CallExpr:
				switch reach := w.reach(n); {
				case reach == changesNothing, n == ast.Unparen(root) && i == len(list)-1 && w.simple(list[:i]):
				case reach == changesGlobals:
					calls, quiet = calls+1, max(quiet, n.End())
				default:
					end = max(end, n.End())
				}
			}
			return true
		})
	}
	if readsGlobal || calls > 1 {
		return max(end, quiet)
	}
	return end
}

// simple reports whether the expressions are all plain names.
func (w *writer) simple(list []ast.Expr) bool {
	for _, e := range list {
		if _, ok := e.(*ast.Ident); !ok {
			return false
		}
	}
	return true
}

type reach int

const (
	changesNothing reach = iota
	changesGlobals
	changesAnything
)

func (w *writer) reach(call *ast.CallExpr) reach {
	if t := w.pkg.Info.Types[call.Fun]; t.IsType() {
		return changesNothing
	}
	switch callee := calleeOf(w.pkg.Info, call.Fun).(type) {
	case *types.Builtin:
		if callee.Name() != "copy" && callee.Name() != "append" {
			return changesNothing
		}
	case *types.Func:
		if callee.Pkg() != nil && callee.Pkg().Path() == "math" || w.effectsOf(callee).none() {
			return changesNothing
		}
		if !carriesReferences(bindings{}.flatten(callee).Params()) {
			return changesGlobals
		}
	}
	return changesAnything
}

// hoist has o computed ahead of its statement, and returns the variable.
func (w *writer) hoist(o operand) operand {
	name := w.temporary()
	*w.before = append(*w.before, name+" := "+o.text)
	o.text = name
	return o
}

// hoistable reports whether evaluating e late, or twice, could matter.
func (w *writer) hoistable(e ast.Expr) bool {
	t := w.pkg.Info.Types[e]
	if _, tuple := t.Type.(*types.Tuple); tuple || t.Value != nil {
		return false
	}
	switch e := e.(type) {
	case *ast.CallExpr:
		return !w.pkg.Info.Types[e.Fun].IsType()
	case *ast.UnaryExpr:
		return e.Op == token.ARROW
	case *ast.BinaryExpr:
		return e.Op == token.LAND || e.Op == token.LOR
	}
	return false
}

// alone translates an expression that has no statement to be hoisted ahead of.
func (w *writer) alone(e ast.Expr) (o operand) {
	if before := w.ordered([]ast.Expr{e}, func() { o = w.expr(e) }); len(before) > 0 {
		o.text = w.enclose(e.Pos(), w.out.typeText(o.typ, o.shape), before, "return "+o.text)
	}
	return o
}

// enclose makes one expression of several statements, all on the line of pos.
func (w *writer) enclose(pos token.Pos, results string, before []string, last string) string {
	next := "\n" + w.line(pos)
	return "func() (" + results + ") {" + next + strings.Join(append(before, last), next) + "\n}()"
}
