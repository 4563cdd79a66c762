package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

func (w *writer) block(b *ast.BlockStmt) string { return "{\n" + w.statements(b.List) + "}" }

func (w *writer) statements(list []ast.Stmt) string {
	var text strings.Builder
	for len(list) > 0 {
		s := list[0]
		if i := slices.IndexFunc(w.regions, func(r *region) bool { return r.List[0] == s && r != w.inRegion }); i >= 0 {
			text.WriteString(w.region(w.regions[i]))
			list = list[len(w.regions[i].List):]
			continue
		}
		if body := w.statement(s, ""); body != "" {
			text.WriteString(w.line(s.Pos()) + body + "\n" + w.meansAfter(s))
		}
		list = list[1:]
	}
	return text.String()
}

// marked applies a directive on n until the returned function is called.
func (w *writer) marked(n ast.Node) func() {
	outer := w.crisp
	w.crisp = outer || w.pkg.Has(n, source.Crisp)
	return func() { w.crisp = outer }
}

// statement translates s, which has the given label if it is a switch.
func (w *writer) statement(s ast.Stmt, label string) string {
	defer w.marked(s)()
	switch s := s.(type) {
	case *ast.EmptyStmt:
		return ""
	case *ast.BlockStmt:
		return w.block(s)
	case *ast.DeclStmt:
		return w.declaration(s.Decl.(*ast.GenDecl))
	case *ast.LabeledStmt:
		label := s.Label.Name + ":\n" + w.line(s.Stmt.Pos())
		if len(w.regions) > 0 && !w.keepsLabel(s.Label) {
			label = ""
		}
		if _, ok := s.Stmt.(*ast.SwitchStmt); ok {
			return w.statement(s.Stmt, label)
		}
		return label + w.statement(s.Stmt, "")
	case *ast.BranchStmt:
		if w.inRegion != nil && slices.Contains(w.inRegion.continues, ast.Stmt(s)) {
			return regionEnd
		}
		if s.Label != nil {
			return s.Tok.String() + " " + s.Label.Name
		}
		return s.Tok.String()
	case *ast.IfStmt:
		return w.ifStatement(s)
	case *ast.SwitchStmt:
		return w.switchStatement(s, label)
	case *ast.TypeSwitchStmt:
		return w.typeSwitch(s)
	case *ast.SelectStmt:
		return "select {\n" + w.clauses(s.Body, nil) + "}"
	case *ast.ForStmt:
		header := w.header(s.Init) + "; "
		if s.Cond != nil {
			header += w.alone(s.Cond).text
		}
		return "for " + header + "; " + w.header(s.Post) + " " + w.block(s.Body)
	case *ast.RangeStmt:
		return w.rangeStatement(s)
	case *ast.GoStmt:
		if w.solved {
			w.refuse(s.Pos(), "a go statement cannot share a function with input-dependent values; call the function directly, and set Options.Workers for speed")
		}
		w.simpleStatement(&ast.ExprStmt{X: s.Call})
		return ""
	}
	simple := w.simpleStatement(s)
	text := strings.Join(append(simple.before, simple.text), "\n"+w.line(s.Pos()))
	if len(simple.before) > 0 && simple.names == nil {
		return "{\n" + w.line(s.Pos()) + text + "\n}" // a goto may not jump over a variable
	}
	return text
}

func (w *writer) simpleStatement(s ast.Stmt) (r simpleStmt) {
	single := func(prefix string, e ast.Expr) {
		r.before = w.ordered([]ast.Expr{e}, func() { r.text = prefix + w.expr(e).text })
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
	case *ast.SendStmt:
		r.before = w.ordered([]ast.Expr{s.Chan, s.Value}, func() { r.text = w.expr(s.Chan).text + " <- " + w.passive(s.Value, inChannel) })
	case *ast.ReturnStmt:
		r.before = w.ordered(s.Results, func() {
			r.text = "return " + strings.Join(w.values(s.Results, func(int) []target { return w.results }), ", ")
		})
	}
	return r
}

// header translates a statement inside the header of another.
func (w *writer) header(s ast.Stmt) string {
	simple := w.simpleStatement(s)
	switch {
	case len(simple.before) == 0:
		return simple.text
	case simple.names == nil:
		return w.enclose(s.Pos(), "", simple.before, simple.text)
	}
	var kept, results []string
	inner := make([]string, len(simple.names))
	for i, name := range simple.names {
		if inner[i] = "_"; name != "_" {
			inner[i] = w.temporary()
			kept, results = append(kept, name), append(results, inner[i]+" "+w.out.typeText(simple.places[i].typ, simple.places[i].shape))
		}
	}
	assign := strings.Join(inner, ", ") + " = " + strings.Join(simple.values, ", ")
	return strings.Join(kept, ", ") + " := " + w.enclose(s.Pos(), strings.Join(results, ", "), append(simple.before, assign), "return")
}

func (w *writer) ifStatement(s *ast.IfStmt) string {
	text := "if " + w.header(s.Init) + "; " + w.alone(s.Cond).text + " {\n" + w.statements(s.Body.List)
	if s.Else == nil {
		return text + "}"
	}
	return text + w.line(s.Else.Pos()) + "} else " + w.statement(s.Else, "")
}

func (w *writer) switchStatement(s *ast.SwitchStmt, label string) string {
	init := w.header(s.Init)
	plain := func(e ast.Expr) string { return w.alone(e).text }
	if s.Tag == nil {
		return label + "switch " + init + "; {\n" + w.clauses(s.Body, plain) + "}"
	}
	tag, active := w.alone(s.Tag), false
	for _, clause := range s.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			active = active || w.seen[e].active()
		}
	}
	w.tested(s.Pos(), tag)
	if !active && !tag.active() {
		return label + "switch " + init + "; " + tag.text + " {\n" + w.clauses(s.Body, plain) + "}"
	}
	value := tag.text
	if tag.text = w.temporary(); !tag.active() {
		value = w.out.typeText(tag.typ, nil) + "(" + value + ")"
	}
	clauses := w.clauses(s.Body, func(e ast.Expr) string { return w.compare(token.EQL, tag, w.alone(e), e.Pos()) })
	text := fmt.Sprintf("%sswitch %s := %s; {\n%s}", label, tag.text, value, clauses)
	if init != "" {
		return "{\n" + init + "\n" + text + "\n}"
	}
	return text
}

func (w *writer) clauses(body *ast.BlockStmt, test func(ast.Expr) string) string {
	var text strings.Builder
	for _, clause := range body.List {
		var tests []string
		var list []ast.Stmt
		restore := w.marked(clause)
		switch c := clause.(type) {
		case *ast.CaseClause:
			for _, e := range c.List {
				tests = append(tests, test(e))
			}
			list = c.Body
		case *ast.CommClause:
			if list = c.Body; c.Comm != nil {
				tests = []string{w.header(c.Comm)}
			}
		}
		head := "default"
		if tests != nil {
			head = "case " + strings.Join(tests, ", ")
		}
		text.WriteString(w.line(clause.Pos()) + head + ":\n" + w.statements(list))
		restore()
	}
	return text.String()
}

func (w *writer) typeSwitch(s *ast.TypeSwitchStmt) string {
	init, guard := w.header(s.Init), ""
	switch a := s.Assign.(type) {
	case *ast.AssignStmt:
		guard = a.Lhs[0].(*ast.Ident).Name + " := " + w.alone(a.Rhs[0].(*ast.TypeAssertExpr).X).text
	case *ast.ExprStmt:
		guard = w.alone(a.X.(*ast.TypeAssertExpr).X).text
	}
	for _, clause := range s.Body.List {
		if v, ok := w.pkg.Info.Implicits[clause].(*types.Var); ok {
			w.variables[v] = nil // its type is the case's
		}
	}
	return "switch " + init + "; " + guard + ".(type) {\n" + w.clauses(s.Body, func(e ast.Expr) string { return w.expr(e).text }) + "}"
}

func (w *writer) rangeStatement(s *ast.RangeStmt) string {
	over := w.alone(s.X)
	shapes := [2]*shape{nil, elementOf(over)}
	if _, iterator := over.typ.Underlying().(*types.Signature); iterator {
		shapes = [2]*shape{over.shape.part(0).part(0), over.shape.part(0).part(1)}
	}
	// If a variable is more active than what it gets, the body converts it.
	var names, raw, converted []string
	fits := true
	for i, e := range []ast.Expr{s.Key, s.Value} {
		if e == nil {
			break
		}
		var name string
		var place target
		w.ordered(nil, func() { name, place = w.destination(e) })
		o := operand{text: w.temporary(), typ: place.typ, shape: shapes[i], pos: e.Pos()}
		names, raw, converted = append(names, name), append(raw, o.text), append(converted, w.convert(o, place))
		fits = fits && converted[i] == o.text
	}
	body := w.block(s.Body)
	switch assign := strings.Join(names, ", ") + " " + s.Tok.String(); {
	case names == nil:
		return "for range " + over.text + " " + body
	case fits:
		return "for " + assign + " range " + over.text + " " + body
	default:
		return fmt.Sprintf("for %s := range %s {\n%s %s\n%s\n}", strings.Join(raw, ", "), over.text, assign, strings.Join(converted, ", "), body)
	}
}
