package analysis

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/source"
)

type refusal struct {
	pos token.Pos
	why string
}

// Refuses returns why a statement must fail when it is run, or "". The statements within it
// answer for themselves.
func (in *Instance) Refuses(s ast.Node) string {
	for _, r := range in.refusals {
		own := ir.Within(r.pos, s)
		ast.Inspect(s, func(n ast.Node) bool {
			var list []ast.Stmt
			switch n := n.(type) {
			case *ast.BlockStmt:
				list = n.List
			case *ast.CaseClause:
				list = n.Body
			}
			own = own && !slices.ContainsFunc(list, func(s ast.Stmt) bool { _, clause := s.(*ast.CaseClause); return !clause && ir.Within(r.pos, s) })
			return own
		})
		if at := in.a.Fset.Position(r.pos); own {
			return fmt.Sprintf("%s:%d: %s", filepath.Base(at.Filename), at.Line, r.why)
		}
	}
	return ""
}

// Partial reports whether some statement Refuses.
func (in *Instance) Partial() bool { return in.refusals != nil }

// refuseIf has the code at pos refused if the test holds once the graph is finished.
func (b *Body) refuseIf(pos token.Pos, test func() bool, why string) {
	b.In.a.checks = append(b.In.a.checks, func() {
		if test() {
			b.refuse(pos, why)
		}
	})
}

func (b *Body) refuse(pos token.Pos, why string) {
	if !pos.IsValid() {
		pos = b.Func.Pos()
	}
	b.In.refusals = append(b.In.refusals, refusal{pos, why})
	b.translate()
}

// noteIf is like refuseIf for what may surprise, in the user's code that is not crisp.
func (b *Body) noteIf(pos token.Pos, test func() bool, note string) {
	if a := b.In.a; b.In.Own && pos.IsValid() && !a.Boundaries {
		a.checks = append(a.checks, func() {
			if test() && !b.In.Manner(pos).Crisp {
				b.In.notes = append(b.In.notes, a.problem(pos, "note: %s", note))
			}
		})
	}
}

// refuse collects what cannot be translated. In the user's code that is sure to be part of
// the model, it is an error now. A library has much code that a model reaches and never
// runs, as does a list of candidates, so there it is an error when it is run.
func (a *Analysis) refuse() {
	for _, s := range a.sites {
		if callee := s.Callee; callee != nil {
			if callee.Rule.jumps {
				s.in.noteIf(s.Call.Pos(), func() bool { return callee.Translated }, fullName(callee.Named)+" "+jumpNote(callee.Rule.rounds))
			}
			if callee.Own {
				s.in.noteIf(s.Call.Pos(), s.escapesFactor, "//smooth:sharpen does not reach the comparisons in "+callee.Func.Name()+"; give that function a factor of its own, which may be 1")
			}
			if fullName(callee.Named) == "strconv.ParseFloat" {
				s.in.noteIf(s.Call.Pos(), a.formats, "a number that has been through text has no derivative, and the gradient does not see it")
			}
			if a.Boundaries && s.hidesJump() {
				s.in.refuse(s.Call.Pos(), fullName(callee.Named)+" jumps where no comparison shows it")
			}
			if s.misleads() {
				s.in.refuse(s.Call.Pos(), callee.Func.String()+" would compare input-dependent values, or call a method that computes with them; do that in your own code")
			}
			if callee.opaque() {
				s.in.refuse(s.Call.Pos(), callee.whyOpaque())
			}
		}
	}
	for _, check := range a.checks {
		check()
	}
	var read []*source.Package
	for _, in := range a.Instances {
		if in.opaque() {
			in.Refusal = in.whyOpaque()
		}
		if in.Own && in.Translated && in.Package != nil && !slices.Contains(read, in.Package) { // A faulty directive would be lost.
			read, a.Refusals = append(read, in.Package), append(a.Refusals, in.Faults()...)
		}
	}
	sure := []*Instance{a.Root}
	seen := map[*Instance]bool{a.Root: true}
	for i := 0; i < len(sure); i++ {
		in := sure[i]
		if in.Own {
			a.Notes = append(a.Notes, in.notes...)
			for _, r := range in.refusals {
				a.Refusals = append(a.Refusals, a.problem(r.pos, "%s", r.why))
			}
		}
		for _, next := range in.needs() {
			if !seen[next] {
				seen[next], sure = true, append(sure, next)
			}
		}
	}
}

// formats reports whether translated code makes text of its values.
func (a *Analysis) formats() bool {
	return slices.ContainsFunc(a.sites, func(s *Site) bool {
		return s.in.Translated && s.Callee != nil && s.Callee.Rule.Kind == Shows && len(s.Callee.Results) == 1 && isBasic(s.Callee.Returned()[0].Type, types.IsString)
	})
}

// opaque reports whether an active number reaches a function that has no translation.
func (in *Instance) opaque() bool {
	if in.Rule.Kind == Supplied {
		return in.bypass() != ""
	}
	return (in.Rule.Kind == Opaque || in.Rule.Kind == Pure) && slices.ContainsFunc(in.Interface()[:len(in.Params)], func(p Place) bool { return p.carries(true) })
}

// needs returns the instances that in calls or makes values of, but for candidates.
func (in *Instance) needs() (list []*Instance) {
	for _, b := range in.made {
		list = append(list, b.In)
	}
	for _, s := range in.calls {
		if s.Callee != nil {
			list = append(list, s.Callee)
		}
		for _, t := range s.Targets {
			if !s.listed {
				list = append(list, t.Instance)
			}
		}
	}
	return list
}
