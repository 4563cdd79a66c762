package generic

import (
	"fmt"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// dispatcher returns a function that takes an interface or a function value and then the
// arguments of a site, and calls the translation of what it finds there.
func (w *writer) dispatcher(site *analysis.Site) *function {
	if f := w.dispatchers[site]; f != nil {
		return f
	}
	hint, doc, in := "call", "a call of a function value", w.in
	if site.Call.IsInvoke() {
		hint, doc = site.Call.Method.Name(), "a call of the method "+site.Call.Method.Name()
	}
	f := w.add(hint, func(f *function) string {
		f.line = spell.OwnLine
		return w.withRun(w.newWriter(in).dispatch(site))
	})
	f.doc, w.dispatchers[site] = doc, f
	return f
}

func (w *writer) dispatch(site *analysis.Site) string {
	w.in = w.A.Root // which has no lines
	variadic := site.Call.Signature().Variadic()
	places := slices.Concat([]place{{Type: site.Call.Value.Type(), Node: w.A.Outside}}, site.Params)
	names, all := w.parameters(places, variadic)
	value := all.list[0]
	var text strings.Builder
	when := func(test string, call func(arguments) operand) {
		args := arguments{list: slices.Clone(all.list[1:]), spread: variadic}
		fmt.Fprintf(&text, "if %s {\n%s\n}\n", test, w.returning(site.Results, func() operand { return call(args) }))
	}
	native := func(args arguments) operand {
		if site.Call.IsInvoke() {
			return w.applyValue(operand{Text: value.Text + "." + site.Call.Method.Name(), Place: place{Type: site.Call.Signature(), Node: w.A.Outside}}, args)
		}
		return w.applyValue(value, args)
	}
	plain, made := site.Otherwise()
	if made && w.form != nil && w.form.boxes {
		when(fmt.Sprintf("%s(%s, %s)", w.Runtime("WasMade"), w.Run, value.Text), native)
	} else if made && w.A.Boxes {
		when(fmt.Sprintf("%s(%s, %s)", w.Runtime("Owns"), w.Run, value.Text), native)
	}
	for _, t := range site.Targets {
		test, first := "", []operand(nil)
		if site.Call.IsInvoke() {
			name, ok := w.temporary(), w.temporary()
			test, first = fmt.Sprintf("%s, %s := %s; %[2]s", name, ok, w.Assert(value, t.Receiver.Type, false)), []operand{{Text: name, Place: t.Receiver}}
		} else {
			test, first = w.recognise(value, t.Instance)
		}
		when(test, func(args arguments) operand {
			args.list = append(first, args.list...)
			return w.invoke(t.Instance, args)
		})
	}
	last := fmt.Sprintf("%s(%s)\n%s(nil)", w.Runtime("Unknown"), value.Text, w.Universal("panic"))
	if plain {
		last = w.returning(site.Results, func() operand { return native(arguments{list: all.list[1:], spread: variadic}) })
	}
	return w.Signature(append(places, site.Results...), len(places), variadic, names) + " {\n" + text.String() + last + "\n}"
}

// recognise spells the test whether a function value from outside is the candidate, and what
// it has captured.
func (w *writer) recognise(f operand, in *analysis.Instance) (test string, captured []operand) {
	fn := in.Named
	symbol := ""
	if pkg := ir.PackageOf(fn); pkg != w.A.Home.Types { // which the command renames
		symbol = spell.Symbol(pkg)
	}
	method := func(recv types.Type) string { return symbol + "." + spell.Method(recv, fn.Object().Name()) }
	var suffix, fields string
	var at token.Position
	switch {
	case fn.Parent() != nil:
		for _, v := range w.newWriter(in).captured() {
			fields += v.Name() + " " + w.Plain(v.Type()) + "\n"
			captured = append(captured, operand{Text: v.Name(), Place: place{Type: v.Type(), Node: w.A.Outside}})
		}
		at = w.A.Fset.Position(fn.Pos())
		suffix, _ = w.A.Numbered(fn)
	case len(fn.FreeVars) > 0:
		t := fn.FreeVars[0].Type()
		suffix, fields = method(t)+"-fm", "receiver "+w.Plain(t)
		captured = append(captured, operand{Text: "receiver", Place: place{Type: t, Node: w.A.Outside}})
	case ir.IsWrapper(fn):
		suffix = method(fn.Signature.Params().At(0).Type())
	case w.Accessible(fn.Object()):
		return fmt.Sprintf("%s(%s, %s)", w.Runtime("IsFunc"), f.Text, w.Qualify(fn.Object())), nil
	default:
		suffix = symbol + "." + fn.Name()
	}
	for i, o := range captured {
		captured[i].Text = fmt.Sprintf("%s[struct {\n%s\n}](%s).%s", w.Runtime("Captured"), fields, f.Text, o.Text)
	}
	if !at.IsValid() {
		return fmt.Sprintf("%s(%s, %q)", w.Runtime("IsNamed"), f.Text, suffix), captured
	}
	return fmt.Sprintf("%s(%s, %q, %q, %d) && %s(%[2]s, %[7]s) == %[8]v", w.Runtime("IsLiteral"), f.Text, suffix, filepath.Base(at.Filename), at.Line,
		w.Runtime("Beside"), w.Original, ir.PackageOf(fn) == w.A.Home.Types), captured
}
