package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"go/version"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

// sharesVariables reports whether all iterations of a loop have the same variables, as before
// Go 1.22, and that could be told. The generated file is of a later Go.
func (w *writer) sharesVariables(names ...ast.Expr) bool {
	return slices.ContainsFunc(names, func(e ast.Expr) bool {
		if e == nil {
			return false
		}
		file := w.in.Files[slices.IndexFunc(w.in.Files, func(f *ast.File) bool { return f.FileStart <= e.Pos() && e.Pos() < f.FileEnd })]
		release := w.in.Info.FileVersions[file]
		return release != "" && version.Compare(release, "go1.22") < 0 && slices.ContainsFunc(ir.At[*ssa.Alloc](w.in.Syntax, e.Pos()), func(v *ssa.Alloc) bool { return v.Heap })
	})
}

func (w *writer) forStatement(s *ast.ForStmt, label string) string {
	if t := w.merging(s); t != nil {
		return label + w.scoped(s.Init, "", func() string { return w.mergedFor(t, s) })
	}
	loop := func(init simple) string {
		header := init.text + "; "
		if s.Cond != nil {
			header += w.condition(s.Cond).Text
		}
		if header += "; "; s.Post != nil && !w.dead(s.Post) {
			if post := w.header(s.Post); post.before == nil {
				header += post.text
			} else {
				header += w.enclose(s.Post.Pos(), "", post.before, post.text)
			}
		}
		return "for " + header + " {\n" + w.spend(s.Cond, s.Post, s.Body) + init.after + w.statements(s.Body.List) + "}"
	}
	if define, ok := s.Init.(*ast.AssignStmt); ok && define.Tok == token.DEFINE && w.sharesVariables(define.Lhs...) {
		return w.scoped(s.Init, label, func() string { return loop(simple{}) })
	}
	init := w.header(s.Init)
	return w.after(s.Pos(), init.before, label+loop(init))
}

func (w *writer) rangeStatement(s *ast.RangeStmt, label string) string {
	over, op, t := w.condition(s.X), s.Tok.String(), w.merging(s)
	var before []string
	shared := s.Tok == token.DEFINE && w.sharesVariables(s.Key, s.Value)
	if shared && over.Constant == nil || t != nil && t.Over != nil {
		name := w.temporary()
		before, over.Text = append(before, name+" := "+over.Text), name
	}
	whole := over.Text
	if analysis.HasOrder(over.Type) {
		over.Text = w.Runtime("InOrder") + "(" + over.Text + ")"
	}
	// If a variable is not represented as what it gets, the body converts that.
	var names, raw, converted []string
	fits := true
	for i, e := range []ast.Expr{s.Key, s.Value} {
		if e == nil {
			break
		}
		to := w.probe(e)
		o := operand{Text: "_", Place: place{Type: to.Type}}
		if to.Type != nil {
			if o.Text, o.Place = w.temporary(), yielded(over.Place, i, to.Type); shared {
				before, op = append(before, w.declare(to, "")), "="
			}
		}
		names, raw, converted = append(names, to.Text), append(raw, o.Text), append(converted, w.Convert(o, to.Place))
		fits = fits && converted[i] == o.Text
	}
	keep, body := w.keep(s.Key, s.Value), ""
	if t != nil {
		body = w.line(s.Pos()) + "if !" + w.inTurn(t, w.ownCopies(s), s.Body) + " {\nbreak\n}\n"
	} else {
		body = w.spend(s.Body) + w.statements(s.Body.List)
	}
	switch assign := strings.Join(names, ", ") + " " + op; {
	case names == nil:
		body = "for range " + over.Text + " {\n" + body + "}"
	case fits:
		body = "for " + assign + " range " + over.Text + " {\n" + keep + body + "}"
	default:
		var kept, values []string
		for i, name := range names {
			if name != "_" {
				kept, values = append(kept, name), append(values, converted[i])
			}
		}
		body = fmt.Sprintf("for %s := range %s {\n%s %s %s\n%s{\n%s}\n}", strings.Join(raw, ", "), over.Text, strings.Join(kept, ", "), op, strings.Join(values, ", "), keep, body)
	}
	if t != nil {
		return label + w.after(s.Pos(), before, w.merged(t, whole, body))
	}
	return w.after(s.Pos(), before, label+body)
}

// yielded returns the place of the first or the second value that ranging over something gives.
func yielded(over place, i int, t types.Type) place {
	switch u := over.Type.Underlying().(type) {
	case *types.Signature:
		return over.Part(0).Part(i)
	case *types.Chan:
		return over.Part(0)
	case *types.Pointer:
		return yielded(over.Part(0), i, t)
	case *types.Basic:
		if u.Info()&types.IsString != 0 || types.IsInterface(t) {
			t = types.Typ[types.Int]
		}
		return place{Type: t}
	case *types.Map:
		if i == 0 {
			return place{Type: u.Key()}
		}
	}
	if i == 0 {
		return place{Type: types.Typ[types.Int]}
	}
	return over.Part(0)
}
