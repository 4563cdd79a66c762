package compiler

import (
	"fmt"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/signature"
)

// These write the two functions that stand around a model for package estimate: its Program, and its Translation.

// parts returns the parameter's fields, or the parameter itself if it is not taken apart.
func parts(p signature.Part) []signature.Part {
	if p.Role == signature.Struct {
		return p.Fields
	}
	return []signature.Part{p}
}

// isData reports whether a user must give the parameter.
func isData(p signature.Part) bool {
	return slices.ContainsFunc(parts(p), func(f signature.Part) bool { return f.Role == signature.Data })
}

// generators counts those that the model takes.
func (m *Model) generators() (n int) {
	for _, p := range m.Params {
		for _, part := range parts(p) {
			if isGenerator(part) {
				n++
			}
		}
	}
	return n
}

// programHead returns the Program's declaration up to its body, and leaves only the real data in w.data.
func (w *entryWriter) programHead() string {
	program := w.Library("estimate", "Program")
	w.data = slices.DeleteFunc(w.data, func(d datum) bool { return !isData(d.Part) })
	w.name()
	params, _ := w.parameters(true)
	return fmt.Sprintf("// %s returns %s for package estimate.\nfunc %[1]s(%[3]s) %s", w.Program(), w.Func.Name(), params, program)
}

func (w *entryWriter) programStandIn() string { return w.programHead() + " { panic(0) }" }

// program returns the function that makes the model's estimate.Program. Its Func calls the model as it was written.
func (w *entryWriter) program() string {
	generator, fork, old := w.Imported("math/rand/v2", "rand")+".Rand", w.Runtime("Fork"), w.Runtime("Old")
	background := w.Imported("context", "context") + ".Background()"
	w.importInputs()
	head := w.programHead()

	// The Translation takes its generators from the estimate, and its inputs.
	var passed []string
	for _, p := range w.Params {
		if p.Passed() {
			passed = append(passed, w.argument(p, func(part signature.Part) string {
				if part.Role == signature.Context {
					return background
				} else if isGenerator(part) && part.Var == p.Var {
					return "nil"
				}
				return ""
			}))
		}
	}
	before := w.body.String()
	w.body.Reset()

	x, rng, generators := w.local("x"), w.local("rng"), 0
	input := w.inputs(x)
	if w.Model.Names != nil {
		w.line("%s(len(%s), %d)", w.Runtime("Inputs"), x, len(w.Model.Names))
	}
	var args []string
	for _, p := range w.Params {
		args = append(args, w.argument(p, func(part signature.Part) string {
			switch {
			case part.Role == signature.Input:
				return input(part)
			case part.Role == signature.Inputs && types.AssignableTo(types.NewSlice(types.Typ[types.Float64]), part.Type()):
				return x
			case part.Role == signature.Inputs:
				return fmt.Sprintf("%s[%s](%s)", w.Runtime("Cast"), w.typeText(part.Type()), x)
			case part.Role == signature.Context:
				return background
			case !isGenerator(part):
				return ""
			}
			own := rng
			if generators++; generators > 1 { // A statement keeps the forks in order.
				own = w.local("fork")
				w.line("%s := %s(%s)", own, fork, rng)
			}
			if part.Role == signature.OldGenerator {
				return old + "(" + own + ")"
			}
			return own
		}))
	}
	if w.Variadic {
		args[len(args)-1] += "..."
	}
	y := w.call(args, "panic")
	if generators == 0 {
		rng = "_"
	}
	return fmt.Sprintf("%s {\n%sreturn %s{\nFunc: func(%s []float64, %s *%s) float64 {\n%sreturn %s\n},\nTranslation: %s(%s),\n}\n}",
		head, before, w.Library("estimate", "Program"), x, rng, generator, &w.body, y, w.Translation(), strings.Join(passed, ", "))
}

// argument spells what to pass for a parameter. value spells each of its parts, or gives "" to leave
// that as it is. A struct is copied before it is changed, since runs share the data.
func (w *entryWriter) argument(p signature.Part, value func(signature.Part) string) string {
	given := w.passed(p)
	if p.Role != signature.Struct {
		if text := value(p); text != "" {
			return text
		}
		return given
	}
	t, address, own := p.Type(), "", ""
	if p.IsPointer() {
		t, address = t.Underlying().(*types.Pointer).Elem(), "&"
	}
	declare := func() {
		switch own = w.local("own"); {
		case given == "":
			w.line("var %s %s", own, w.typeText(t))
		case p.IsPointer():
			w.line("%s := *%s", own, given)
		default:
			w.line("%s := %s", own, given)
		}
	}
	if given == "" {
		declare()
	}
	for _, f := range p.Fields {
		if text := value(f); text != "" {
			if own == "" {
				declare()
			}
			w.line("%s.%s = %s", own, f.Path, text)
		}
	}
	if own == "" {
		return given
	}
	return address + own
}

// translationHead returns the Translation's declaration up to its body, and its parameters as arguments.
func (w *entryWriter) translationHead() (head, args string) {
	translation := w.Library("estimate", "Translation")
	w.Runtime("Site") // for its import
	w.name()
	params, args := w.parameters(false)
	return fmt.Sprintf("// %s returns what the method of boundaries needs of %s.\nfunc %[1]s(%[3]s) %s", w.Translation(), w.Func.Name(), params, translation), args
}

// untranslated returns the Translation of a model that has no boundaries.
func (w *entryWriter) untranslated(why string) string {
	head, _ := w.translationHead()
	return fmt.Sprintf("%s {\nreturn %s(%q)\n}", head, w.Runtime("Untranslated"), why)
}

// translated returns the Translation of a model whose genrt.Forms the function forms makes.
func (w *entryWriter) translated(a *analysis.Analysis, forms string, sites []analysis.Boundary) string {
	head, args := w.translationHead()
	var list strings.Builder
	for _, s := range sites {
		at := a.Fset.Position(s.Pos)
		if !w.Marked {
			at.Filename = filepath.Base(at.Filename)
		}
		if fmt.Fprintf(&list, "{File: %q, Line: %d", at.Filename, at.Line); s.Kind != 0 {
			fmt.Fprintf(&list, ", Kind: %d", s.Kind)
		}
		list.WriteString("},\n")
	}
	return fmt.Sprintf("%s {\nreturn %s([]%s{\n%s}, %t, func() %s { return %s(%s) })\n}",
		head, w.Runtime("Translated"), w.Runtime("Site"), &list, len(a.Draws) > 0, w.Runtime("Forms"), forms, args)
}
