package translate

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// separate reports whether calls of in are smoothed by themselves, as asked.
func (in *instance) separate() bool {
	return in.pkg.Has(in.decl, source.Separate) && in.shape.exposed()
}

// planSeparation runs once activity is known, and adds to it.
func (m *modelRun) planSeparation() {
	for changed := true; changed; {
		changed = false
		for _, in := range m.instances {
			if result := resultsOf(in.sig, in.shape); in.separate() && result != nil && !result.active() && result.kind == leaf {
				changed = true
				result.activate()
			}
		}
	}
	for _, in := range slices.Backward(m.instances) {
		if in.shape.exposed() && !m.wholeLoops {
			m.findRegions(in)
		}
	}
}

// plan is equal for instances of a function that separate alike, and empty for
// one that has no use for an anchor.
func (in *instance) plan(around ...*instance) string {
	if slices.Contains(around, in) || !in.shape.exposed() {
		return ""
	}
	var plan string
	if in.separate() {
		plan = "whole "
	}
	for _, r := range in.regions {
		plan += fmt.Sprint(r.Pos(), " ")
	}
	for _, at := range slices.SortedFunc(maps.Keys(in.callees), func(a, b ast.Node) int { return cmp.Or(int(a.Pos()-b.Pos()), int(a.End()-b.End())) }) {
		if inner := in.callees[at].plan(append(around, in)...); inner != "" {
			plan += fmt.Sprintf("%d(%s)", at.Pos(), inner)
		}
	}
	return plan
}

// anchored reports whether the translation of in takes an input as its first
// argument, by which it finds the walk.
func (m *modelRun) anchored(in *instance) bool { return m.separates && in.plan() != "" }

func (w *writer) separately(generator *types.Var, name string, linear bool, body string) string {
	if generator == nil {
		name = "nil"
	}
	return fmt.Sprintf("%s(%s, %s, %v, func() %s {\n%s\n})", w.out.library("genrt", "Separate"), w.anchor, name, linear, w.out.param, body)
}

// wholeFunction wraps the translation of a function marked //smooth:separate.
func (w *writer) wholeFunction(inner string) string {
	results := w.sig.Results()
	if results.Len() != 1 || !isFloat(results.At(0).Type()) {
		w.refuse(w.decl.Name.Pos(), "a function marked //smooth:separate must return one float64")
	}
	summary := w.effectsOf(w.fn)
	var names []string
	var generator *types.Var
	at := ""
	for i, p := range parametersOf(w.fn) {
		names = append(names, w.temporary())
		switch {
		case !summary.writes[i] || w.harmless(w.modelRun, p):
		case isGenerator(w.sig.Params().At(i).Type()) && generator == nil:
			generator, at = p, names[i]
		default:
			summary.unknown = true
		}
	}
	if summary.unknown {
		w.refuse(w.decl.Name.Pos(), "a function marked //smooth:separate runs once for each of its paths, so it may change nothing outside itself but one *rand.Rand; copy what it writes to, or return the change")
	}
	at = w.separately(generator, at, false, w.line(w.decl.Pos())+"return func"+inner+"("+strings.Join(names, ", ")+dots(w.sig.Variadic())+")")
	return w.out.signature(w.sig, w.shape, names) + " {\n" + w.line(w.decl.Pos()) + "return " + at + "\n}"
}

// regionEnd stands for the return statement of a region's closure.
const regionEnd = "\x00"

// region adds the mean of what r adds to each accumulator. Within the closure
// they start at 0, under their own names.
func (w *writer) region(r *region) string {
	outer := w.inRegion
	w.inRegion = r
	body := w.statements(r.List)
	w.inRegion = outer
	if !strings.HasSuffix(body, regionEnd+"\n") {
		body += regionEnd
	}
	var text string
	for _, v := range r.accumulators {
		var start string
		for _, other := range r.accumulators {
			if start += "var " + other.Name() + " " + w.out.typeText(w.bindings.apply(other.Type()), w.variables[other]) + "\n"; other != v {
				start += "_ = " + other.Name() + "\n"
			}
		}
		for _, own := range r.copies {
			start += own.Name() + " := " + own.Name() + "\n"
		}
		total, result := v.Name(), v.Name()
		if !isFloat(v.Type()) {
			total, result = w.meanOf(v), w.out.lifted(operand{text: "float64(" + v.Name() + ")"})
		}
		name := ""
		if r.generator != nil {
			name = r.generator.Name()
		}
		mean := w.separately(r.generator, name, true, start+strings.ReplaceAll(body, regionEnd, "return "+result))
		text += fmt.Sprintf("%s%s = %[2]s.Add(%s)\n", w.line(r.Pos()), total, mean)
	}
	return text
}

// meanOf names the number that takes what regions add to an integer.
func (w *writer) meanOf(v *types.Var) string { return w.unused(v.Name() + "Mean") }

// meansAfter declares those numbers for the integers that s declares.
func (w *writer) meansAfter(s ast.Stmt) (text string) {
	var done []*types.Var
	for _, r := range w.regions {
		for _, v := range r.accumulators {
			if !isFloat(v.Type()) && w.instance.declaration(v) == s && !slices.Contains(done, v) {
				done, text = append(done, v), text+"var "+w.meanOf(v)+" "+w.out.param+"\n"
			}
		}
	}
	return text
}

// keepsLabel reports whether a label is still used once regions have returned in
// place of their continue statements.
func (w *writer) keepsLabel(label *ast.Ident) bool {
	for n := range ast.Preorder(w.decl) {
		if branch, ok := n.(*ast.BranchStmt); ok && w.pkg.Info.Uses[branch.Label] == w.pkg.Info.Defs[label] &&
			!slices.ContainsFunc(w.regions, func(r *region) bool { return slices.Contains(r.continues, ast.Stmt(branch)) }) {
			return true
		}
	}
	return false
}
