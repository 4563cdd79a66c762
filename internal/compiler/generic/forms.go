package generic

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// For the method of boundaries a model is printed twice, over genrt.Num for a Tape and over float64 for a
// Flipper. One generic text would be several times slower, since Go inlines no method of a type parameter.
// The forms differ from other translations in their arithmetic (numbers.go), their comparisons (sites.go),
// and in what keeps a flipped run harmless (harmless.go).

// form is the one that a printer writes.
type form struct {
	*forms
	taped bool
	// engine is the name of the Tape or the Flipper, which each function takes first.
	engine string
}

// forms is what both have in common.
type forms struct {
	sites   []analysis.Boundary
	numbers map[siteKey]int
	// boxes is set if each function takes a genrt.Boxes too.
	boxes bool
	*meter
}

// PrintForms adds the function called name, which takes the model's data and returns its genrt.Forms, and returns
// the sites by their numbers. The analysis is one for boundaries. The problems are as for Print.
func PrintForms(s *spell.Speller, name string) (sites []analysis.Boundary, problems []source.Problem) {
	s.Attempt(func(s *spell.Speller) bool {
		both, plain := &forms{numbers: map[siteKey]int{}, boxes: s.A.Boxes || sharesFunctions(s.A), meter: newMeter()}, *s
		plain.Flipping = true
		taped, flipped := &form{both, true, s.Unused("tape")}, &form{both, false, s.Unused("flipper")}
		var roots []string
		for i, f := range []*form{taped, flipped} {
			p := newPrinter([]*spell.Speller{s, &plain}[i], Options{Name: s.Named("entry" + f.word()), Of: "the entry to " + s.Original})
			p.form, p.runs = f, true
			p.print(s.A.Root)
			roots, problems = append(roots, p.Name), append(problems, p.problems...)
		}
		sites, s.Back = both.sites, append(s.Back, pair(s, name, taped, flipped, roots))
		return true
	})
	return sites, problems
}

// sharesFunctions reports whether the model makes a function value that may be taken for one from outside.
func sharesFunctions(a *analysis.Analysis) bool {
	return slices.ContainsFunc(a.Instances, func(in *analysis.Instance) bool {
		return slices.ContainsFunc(bodiesOf(in, in.Func), func(b *analysis.Body) bool {
			return slices.ContainsFunc(b.Sites(), func(site *analysis.Site) bool {
				if site.Callee != nil || site.Call == nil || site.Call.IsInvoke() || !site.Dispatches() {
					return false
				}
				_, made := site.Otherwise()
				return made
			})
		})
	})
}

// bodiesOf returns the code of a function of the instance, and of the literals within it.
func bodiesOf(in *analysis.Instance, fn *ssa.Function) (bodies []*analysis.Body) {
	if b := in.Inner(fn); b != nil {
		bodies = append(bodies, b)
	}
	for _, literal := range fn.AnonFuncs {
		bodies = append(bodies, bodiesOf(in, literal)...)
	}
	return bodies
}

// pair returns the function that makes the genrt.Forms, whose entries have the names in roots.
func pair(s *spell.Speller, name string, taped, flipped *form, roots []string) string {
	root := s.A.Root
	var params, args, boxes, free string
	for i, p := range root.Interface()[1:len(root.Params)] {
		data := s.Unused(fmt.Sprint("data", i))
		if params, args = params+data+" "+s.Type(p)+", ", args+", "+data; root.Func.Signature.Variadic() && i == len(root.Params)-2 {
			args += "..."
		}
	}
	if taped.boxes {
		boxes, free = fmt.Sprintf("%s := %s(%s)\n", s.Run, s.Universal("new"), s.Runtime("Boxes")), s.Run+".Top = 0\n"
	}
	call := func(f *form, root string) string {
		return fmt.Sprintf("%s(%s%s.Inputs()%s)", root, f.arguments(s), f.engine, args)
	}
	return fmt.Sprintf("// %s returns the forms of %s, which run from the top for each flip.\nfunc %[1]s(%[3]s) %[4]s {\n%[5]sreturn %[4]s{\n", name, s.Original, params, s.Runtime("Forms"), boxes) +
		fmt.Sprintf("Taped: func(%s) %s {\n%sreturn %s\n},\n", taped.parameter(s), s.Num(), free, call(taped, roots[0])) +
		fmt.Sprintf("Plain: func(%s) {\n%s.End(%s)\n%[2]s.Back()\n},\n}\n}", flipped.parameter(s), flipped.engine, call(flipped, roots[1]))
}

// word tells the names of one form from those of the other.
func (f *form) word() string {
	if f.taped {
		return "Taped"
	}
	return "Plain"
}

func (f *form) engineType() string {
	if f.taped {
		return "Tape"
	}
	return "Flipper"
}

// parameter declares the engine.
func (f *form) parameter(s *spell.Speller) string { return f.engine + " *" + s.Runtime(f.engineType()) }

// parameters declares what each function takes before its own parameters, and arguments passes that.
func (f *form) parameters(s *spell.Speller) string {
	if f.boxes {
		return f.parameter(s) + ", " + s.Run + " *" + s.Runtime("Boxes") + ", "
	}
	return f.parameter(s) + ", "
}

func (f *form) arguments(s *spell.Speller) string {
	if f.boxes {
		return f.engine + ", " + s.Run + ", "
	}
	return f.engine + ", "
}

// method spells a call of one of the engine's methods.
func (f *form) method(name string, args ...string) string {
	return f.engine + "." + name + "(" + strings.Join(args, ", ") + ")"
}

// engineGenerator spells the generator that a method of the engine returns, as one of the type t.
func (w *writer) engineGenerator(method string, t types.Type) string {
	text := w.form.method(method)
	if !strings.Contains(types.Unalias(t).String(), "math/rand/v2.") {
		text = w.Runtime("Old") + "(" + text + ")"
	}
	if types.IsInterface(t) {
		text = w.Plain(t) + "(" + text + ")"
	}
	return text
}

// confined spells a region as a closure, which a Flipper may run several times. So it works on copies of
// the variables that it sets, and hands out only its sums.
func (w *writer) confined(r *analysis.Region, body string) string {
	var sums, got []string
	results, start := w.temporary(), ""
	for i, sum := range r.Sums {
		sums, got = append(sums, w.Variable(analysis.NameOf(sum))), append(got, fmt.Sprintf("%s[%d]", results, i))
	}
	for _, own := range slices.Concat(r.Sums, r.Copies) {
		start += fmt.Sprintf("%s := %[1]s\n_ = %[1]s\n", w.Variable(analysis.NameOf(own)))
	}
	end := strings.Join(got, ", ") + " = " + strings.Join(sums, ", ") + "\nreturn"
	closure := "func() {\n" + start + strings.TrimSuffix(strings.TrimSpace(strings.ReplaceAll(body, regionEnd, end)), "\nreturn") + "\n}"
	text, leave := w.form.method("Region", results+"[:]", closure), ""
	if w.form.taped {
		text, leave = w.form.method("Enter")+"\n"+closure+"()", w.form.method("Leave")+"\n"
		for i := range got {
			got[i] = w.form.method("Sum", got[i])
		}
	}
	return fmt.Sprintf("{\n%svar %s [%d]%s\n%s\n%s = %s\n%s}\n", w.line(r.Pos()), results, len(sums), w.Num(), text, strings.Join(sums, ", "), strings.Join(got, ", "), leave)
}

// formRule is byRule for a form, if that differs.
func (w *writer) formRule(in *analysis.Instance, args arguments, numbers []string, result place) (operand, bool) {
	switch rule := in.Rule; {
	case rule.Kind == analysis.Elementary:
		return spell.Numeric(w.elementary(rule.Name, numbers), result.Type), true
	case rule.Kind == analysis.Kink:
		site, is := in.RuleBoundary()
		return w.kinkAt(rule.Name, w.form.number(site, is, args.pos), numbers, result.Type), true
	case rule.Kind == analysis.Rounding:
		site, is := in.RuleBoundary()
		return plain(w.roundAt(rule.Name, w.form.number(site, is, args.pos), args.list[0]), result.Type), true
	case rule.Kind == analysis.Replays:
		return operand{Text: w.engineGenerator("Generator", result.Type), Place: result}, true
	case rule.Stops && rule.Name != analysis.Fail:
		return w.leftOut(args, in.Returned(), fmt.Sprintf("%s(%q)", w.Universal("panic"), "the model called "+in.Func.String())), true
	case rule.Prints, rule.Kind == analysis.Probe, rule.Kind == analysis.Apart:
		return w.leftOut(args, in.Returned(), "return"), true
	}
	return operand{}, false
}
