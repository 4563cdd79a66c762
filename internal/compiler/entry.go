package compiler

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/signature"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// Models come in many forms. Each gets an entry, written here in plain Go, that has the one
// form which the rest of the compiler knows: the inputs in a slice, then the data, and one result.
// The entry is translated like any other code, and becomes XSmooth.

// datum is a parameter that the generated functions pass on.
type datum struct {
	signature.Part
	name, typ string
	spread    bool
}

// entryWriter writes the functions that stand around one model, in a file.
type entryWriter struct {
	*spell.File
	*Model
	data []datum
	body strings.Builder
	used []string
}

func newEntryWriter(f *spell.File, m *Model) *entryWriter {
	w := &entryWriter{File: f, Model: m}
	for i, p := range m.Params {
		if d := (datum{Part: p, typ: w.typeText(p.Type()), spread: m.Variadic && i == len(m.Params)-1}); p.Passed() {
			w.data = append(w.data, d)
		}
	}
	return w
}

// name gives the data their names, once all imports are known.
func (w *entryWriter) name() {
	for i, d := range w.data {
		if w.data[i].name = d.Name(); d.Name() == "" || d.Name() == "_" {
			w.data[i].name = "data"
		}
		w.data[i].name = w.local(w.data[i].name)
	}
}

func (w *entryWriter) local(hint string) string {
	name := w.Local(hint)
	for slices.Contains(w.used, name) || types.Universe.Lookup(name) != nil || name == w.T || name == w.Run {
		name = w.Local(name + "_")
	}
	w.used = append(w.used, name)
	return name
}

func (w *entryWriter) typeText(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == w.Func.Pkg().Path() {
			return ""
		}
		return w.Imported(p.Path(), p.Name())
	})
}

func (w *entryWriter) line(format string, args ...any) { fmt.Fprintf(&w.body, format+"\n", args...) }

// parameters spells the data. With spread, a variadic model's last stays so.
func (w *entryWriter) parameters(spread bool) (params, args string) {
	for _, d := range w.data {
		if d.spread && spread {
			params, args = params+d.name+" ..."+d.typ[len("[]"):]+", ", args+d.name+"..., "
		} else {
			params, args = params+d.name+" "+d.typ+", ", args+d.name+", "
		}
	}
	return params, args
}

func isGenerator(p signature.Part) bool { return p.Has(signature.Generator, signature.OldGenerator) }

// seedsItself reports whether the model's data have a source that it may seed anew. Its generators
// must then draw from that, and not from a recording.
func (m *Model) seedsItself() bool {
	var isSource func(signature.Part) bool
	isSource = func(p signature.Part) bool {
		name := strings.TrimPrefix(p.Type().String(), "*")
		return name == "math/rand/v2.PCG" || name == "math/rand/v2.ChaCha8" || slices.ContainsFunc(p.Fields, isSource)
	}
	return slices.ContainsFunc(m.Params, isSource)
}

// direct reports whether the entry only calls the model.
func (m *Model) direct() bool {
	return m.Params[0].Role == signature.Inputs && !m.Fails && !m.Vector && !slices.ContainsFunc(m.Params, isGenerator) &&
		m.Func.Signature().Recv() == nil && types.Identical(m.Params[0].Type(), types.NewSlice(types.Typ[types.Float64]))
}

// entryName names the entry that is smoothed, or the one for boundaries.
func (m *Model) entryName(boundaries bool) string {
	if boundaries {
		return "smoothEstimate" + m.word()
	}
	return "smoothEntry" + spell.Upper(m.Generic())
}

// entry returns an entry of the model. If ordered is set, it takes its generators in the order of
// the parameters, as an estimate hands them out.
func (w *entryWriter) entry(name string, ordered bool) string {
	inputs, replay, fail := w.Runtime("Inputs"), w.Runtime("Replay")+"("+w.Runtime("Scenario")+"{}, ", w.Runtime("Fail")
	w.importInputs()
	w.name()
	x := w.local("x")
	input := w.inputs(x)
	if w.Model.Names != nil {
		w.line("%s(len(%s), %d)", inputs, x, len(w.Model.Names))
	}
	var args []string
	for i, p := range w.Params {
		arg := w.passed(p)
		switch {
		case p.Role == signature.Inputs:
			arg = fmt.Sprintf("%s[%s](%s)", analysis.Given, w.typeText(p.Type()), x)
		case p.Role == signature.Input:
			arg = input(p)
		case p.Role == signature.Struct:
			arg = w.fill(p, arg, input, replay)
		case isGenerator(p) && ordered:
			own := w.local("generator")
			w.line("%s := %s%s)", own, replay, arg)
			arg = own
		case isGenerator(p):
			arg = replay + arg + ")"
		}
		if w.Variadic && i == len(w.Params)-1 {
			arg += "..."
		}
		args = append(args, arg)
	}
	y := w.call(args, fail)
	spread, _ := w.parameters(true)
	return fmt.Sprintf("func %s(%s []float64, %s) %sfloat64 {\n%sreturn %s\n}", name, x, spread, w.several(), &w.body, y)
}

// importInputs imports what the types of the inputs need.
func (w *entryWriter) importInputs() {
	for _, p := range w.Params {
		for _, part := range append(p.Fields, p) {
			if part.Has(signature.Input, signature.Inputs) {
				w.typeText(part.Type())
			}
		}
	}
}

// inputs returns the function that spells the next element of x as an input.
func (w *entryWriter) inputs(x string) func(signature.Part) string {
	count := 0
	return func(p signature.Part) string {
		count++
		if text := w.typeText(p.Type()); text != "float64" {
			return fmt.Sprintf("%s(%s[%d])", text, x, count-1)
		}
		return fmt.Sprintf("%s[%d]", x, count-1)
	}
}

// passed returns the name of a parameter among the data, or "".
func (w *entryWriter) passed(p signature.Part) string {
	if k := slices.IndexFunc(w.data, func(d datum) bool { return d.Var == p.Var }); k >= 0 {
		return w.data[k].name
	}
	return ""
}

// call calls the model, hands its error to the function fail, and returns the result as plain float64.
func (w *entryWriter) call(args []string, fail string) string {
	y := w.original() + "(" + strings.Join(args, ", ") + ")"
	if w.Func.Signature().Recv() != nil {
		y = "(" + args[0] + ")." + w.Func.Name() + "(" + strings.Join(args[1:], ", ") + ")"
	}
	if w.Fails {
		value, err := w.local("y"), w.local("err")
		w.line("%s, %s := %s\nif %[2]s != nil {\n%[4]s(%[2]s)\n}", value, err, y, fail)
		y = value
	}
	switch {
	case w.Vector:
		return analysis.Given + "[[]float64](" + y + ")"
	case w.Func.Signature().Results().At(0).Type() != types.Typ[types.Float64]:
		return "float64(" + y + ")"
	}
	return y
}

// several is what comes before the type of a result.
func (m *Model) several() string {
	if m.Vector {
		return "[]"
	}
	return ""
}

// standIns returns empty forms of the Generic and the Constructor, so that the code which calls those can be read too.
func (w *entryWriter) standIns() string {
	number, options, evaluator := w.Library("num", "Real"), w.Library("", "Options"), w.Library("", "Evaluator")
	w.name()
	spread, _ := w.parameters(true)
	sliced, _ := w.parameters(false)
	return fmt.Sprintf("func %s[%s %s[%[2]s]](%[4]s []%[2]s, %[5]s) %[6]s%[2]s { panic(0) }\n\n", w.Generic(), w.T, number, w.local("x"), spread, w.several()) +
		fmt.Sprintf("func %s(%s_ %s) (*%s[float64], error) { panic(0) }", w.Constructor(), sliced, options, evaluator)
}

// fill returns a struct for this run: a copy of the one that is passed, if one is, with its inputs
// and its generators put in. A pointer to a struct that has no inputs stays as it is, unless it has
// a generator, since the model may mean to change it.
func (w *entryWriter) fill(p signature.Part, passed string, input func(signature.Part) string, replay string) string {
	if !p.Has(signature.Input) && !isGenerator(p) {
		return passed
	}
	t, own, address := p.Type(), w.local("own"), ""
	if p.IsPointer() {
		t, passed, address = t.Underlying().(*types.Pointer).Elem(), "*"+passed, "&"
	}
	if p.Passed() {
		w.line("%s := %s", own, passed)
	} else {
		w.line("var %s %s", own, w.typeText(t))
	}
	for _, f := range p.Fields {
		if f.Role == signature.Input {
			w.line("%s.%s = %s", own, f.Path, input(f))
		} else if isGenerator(f) {
			w.line("%s.%s = %s%[1]s.%[2]s)", own, f.Path, replay)
		}
	}
	return address + own
}

// constructor returns the function that makes the model's Evaluator. resumer names the code
// that resumes, if there is any.
func (w *entryWriter) constructor(resumer string) string {
	number, record := w.Library("", "Number")+"[float64]", w.Runtime("Record")
	maker, result := w.Library("", "New"), number
	w.name()
	x, o := w.local("x"), w.local("o")
	for _, d := range w.data {
		if w.seedsItself() {
			break
		}
		if d.Role == signature.Struct && d.IsPointer() && isGenerator(d.Part) {
			w.line("%s = new(*%[1]s)", d.name)
		}
		for _, part := range append(d.Fields, d.Part) {
			if isGenerator(part) && part.Role != signature.Struct {
				w.line("%s = %s(%[1]s)", strings.TrimSuffix(d.name+"."+part.Path, "."), record)
			}
		}
	}
	if w.Vector {
		maker, result = w.Library("", "NewVector"), "[]"+number
	}
	params, sliced := w.parameters(false)
	_, spread := w.parameters(true)
	generic := fmt.Sprintf("%s[%s]", w.Generic(), number)
	if w.data != nil {
		generic = fmt.Sprintf("func(%s []%s) %s { return %s(%[1]s, %[5]s) }", x, number, result, w.Generic(), spread)
	}
	if resumer != "" && w.data != nil {
		resumer = fmt.Sprintf("\nfunc() func(*%s) { return %s(%s) }", w.Runtime("Machine"), resumer, sliced)
	}
	if resumer != "" {
		maker, generic = w.Runtime("New"), generic+", "+resumer
	}
	return fmt.Sprintf("// %s returns an Evaluator of %s.\nfunc %[1]s(%[3]s%[4]s %[5]s) (*%[6]s[float64], error) {\n%[7]sreturn %[8]s(%[9]s, %[4]s)\n}",
		w.Constructor(), w.Func.Name(), params, o, w.Library("", "Options"), w.Library("", "Evaluator"), &w.body, maker, generic)
}
