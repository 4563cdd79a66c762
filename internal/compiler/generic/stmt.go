package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

func (w *writer) statements(list []ast.Stmt) string {
	var text strings.Builder
	dead := false
	for list = ir.Unmarked(list); len(list) > 0; list = list[1:] {
		s := list[0]
		if _, labelled := s.(*ast.LabeledStmt); dead && (!labelled || w.dead(s)) {
			continue
		}
		if dead = w.dead(s); dead && text.Len() > 0 {
			// What came before may or may not end the function. The label keeps go vet quiet if it does.
			fmt.Fprintf(&text, "%s:\nif %s {\n%s\n}\ngoto %[1]s\n", w.temporary(), w.Universal("true"), w.statement(s, ""))
			continue
		}
		if why := w.in.Refuses(s); why != "" {
			fmt.Fprintf(&text, "%s(%q)\n", w.Runtime("Refuse"), why)
		}
		if i := slices.IndexFunc(w.in.Regions, func(r *analysis.Region) bool { return r.List[0] == s && r != w.region }); i >= 0 {
			text.WriteString(w.separated(w.in.Regions[i]))
			list = list[len(w.in.Regions[i].List)-1:]
		} else if body := w.statement(s, ""); body != "" {
			if !strings.HasSuffix(body, "\n") && !strings.HasSuffix(body, "\x02") {
				body += "\n"
			}
			text.WriteString(w.line(s.Pos()) + body)
		}
	}
	return text.String()
}

// lines returns statements that all count as the line of pos.
func (w *writer) lines(pos token.Pos, list ...string) string {
	return strings.Join(slices.DeleteFunc(list, func(s string) bool { return s == "" }), "\n"+w.line(pos))
}

// statement translates s, with the text of its label if it has one.
func (w *writer) statement(s ast.Stmt, label string) string {
	if w.dead(s) {
		return label + w.Universal("panic") + `("unreachable")`
	}
	switch s := s.(type) {
	case *ast.EmptyStmt:
		return label + ";"
	case *ast.BlockStmt:
		return label + "{\n" + w.statements(s.List) + "}"
	case *ast.DeclStmt:
		return label + w.declaration(s.Decl.(*ast.GenDecl))
	case *ast.LabeledStmt:
		return w.statement(s.Stmt, label+unless(false, s.Label.Pos(), s.Label.Name+":\n"+w.line(s.Stmt.Pos())))
	case *ast.BranchStmt:
		return label + w.jump(s)
	case *ast.IfStmt:
		return label + w.ifStatement(s)
	case *ast.SwitchStmt:
		return w.scoped(s.Init, label, func() string { return w.switchStatement(s) })
	case *ast.TypeSwitchStmt:
		return w.scoped(s.Init, label, func() string { return w.typeSwitch(s) })
	case *ast.SelectStmt:
		return label + "select {\n" + w.clauses(s.Body, nil, nil) + "}"
	case *ast.ForStmt:
		return w.forStatement(s, label)
	case *ast.RangeStmt:
		return w.rangeStatement(s, label)
	}
	simple := w.simple(s)
	text := w.lines(s.Pos(), append(simple.before, simple.text)...) + "\n" + simple.after
	if simple.before != nil && !simple.defines {
		return label + "{\n" + w.line(s.Pos()) + text + "}" // A goto may not jump over a variable.
	}
	return label + text
}

func (w *writer) jump(s *ast.BranchStmt) (text string) {
	if w.region != nil && slices.Contains(w.region.Continues, ast.Stmt(s)) {
		return regionEnd
	}
	if w.turn != nil {
		if way, ends := w.turn.Ways[s]; ends {
			return fmt.Sprint("return ", way)
		}
	}
	if s.Label == nil {
		return s.Tok.String()
	}
	if w.used[w.in.Info.Uses[s.Label].Pos()] = true; s.Tok == token.GOTO {
		text = w.spend(w.in.Func.Syntax())
	}
	return text + s.Tok.String() + " " + s.Label.Name
}

func (w *writer) simple(s ast.Stmt) (r simple) {
	// The outermost call is made last in any case, and may have no value to hoist.
	single := func(prefix string, e ast.Expr) {
		r.before = w.ordered([]ast.Expr{e}, func() { r.text = prefix + w.bare(ast.Unparen(e)).Text })
	}
	switch s := s.(type) {
	case *ast.AssignStmt:
		if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
			return w.assignment(s.Lhs, s.Tok, s.Rhs)
		}
		return w.update(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, s.Rhs[0])
	case *ast.IncDecStmt:
		return w.update(s.X, s.Tok-token.INC+token.ADD, nil)
	case *ast.ExprStmt:
		single("", s.X)
	case *ast.DeferStmt:
		single("defer ", s.Call)
	case *ast.GoStmt:
		single("go ", s.Call)
	case *ast.SendStmt:
		r.before = w.ordered([]ast.Expr{s.Chan, s.Value}, func() {
			channel := w.expr(s.Chan)
			r.text = channel.Text + " <- " + w.Convert(w.expr(s.Value), channel.Part(0))
		})
	case *ast.ReturnStmt:
		r.before = w.ordered(s.Results, func() { r.text = w.leaving(w.values(s.Results, w.results)) })
	}
	return r
}

// heading calls f to translate the header of a statement.
func heading[R any](w *writer, f func() R) R {
	defer func(outer bool) { w.inHeader = outer }(w.inHeader)
	w.inHeader = true
	return f()
}

func (w *writer) header(s ast.Stmt) simple { return heading(w, func() simple { return w.simple(s) }) }

func (w *writer) condition(e ast.Expr) operand {
	return heading(w, func() operand { return w.alone(e) })
}

// scoped returns a statement in a block that starts with the statement from its header, if it has one.
func (w *writer) scoped(init ast.Stmt, label string, rest func() string) string {
	if init == nil {
		return label + rest()
	}
	return "{\n" + w.statements([]ast.Stmt{init}) + w.line(init.Pos()) + label + rest() + "\n}"
}

func (w *writer) ifStatement(s *ast.IfStmt) string {
	init := w.header(s.Init)
	text := "if " + init.text + "; " + w.condition(s.Cond).Text + " {\n" + init.after + w.statements(s.Body.List)
	switch _, chain := s.Else.(*ast.IfStmt); {
	case s.Else == nil:
		text += "}"
	case chain && w.dead(s.Else):
		text += "} else {\n" + w.statement(s.Else, "") + "\n}"
	case w.dead(s.Else):
		text += "} else {\n" + w.statements(s.Else.(*ast.BlockStmt).List) + "}"
	default:
		text += w.line(s.Else.Pos()) + "} else " + w.statement(s.Else, "")
	}
	return w.after(s.Pos(), init.before, text)
}

// after returns a statement in a block that starts with the others, if there are any.
func (w *writer) after(pos token.Pos, before []string, text string) string {
	if before == nil {
		return text
	}
	return "{\n" + w.line(pos) + w.lines(pos, append(before, text)...) + "\n}"
}
