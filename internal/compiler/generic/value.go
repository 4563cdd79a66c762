package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// parameters returns new variables for the places, as names and as the arguments of a call.
func (w *writer) parameters(places []place, variadic bool) (names []string, args arguments) {
	for _, p := range places {
		names = append(names, w.temporary())
		args.list = append(args.list, operand{Text: names[len(names)-1], Place: p, Addressable: true})
	}
	args.spread = variadic
	return names, args
}

// returning spells the statements that return the results of a call in the given places.
func (w *writer) returning(results []place, call func() operand) string {
	last := ""
	before := w.ordered(nil, func() {
		if o := call(); len(results) == 0 {
			last = o.Text + "\nreturn"
		} else {
			last = "return " + strings.Join(w.fit(o, results), ", ")
		}
	})
	return strings.Join(append(before, last), "\n")
}

// adapter spells a literal for the place of a function value, which makes the given call.
func (w *writer) adapter(value place, call func(arguments) operand) string {
	sig := value.Type.Underlying().(*types.Signature)
	parts, n := value.Parts(), sig.Params().Len()
	names, args := w.parameters(parts[:n], sig.Variadic())
	body := w.returning(parts[n:], func() operand { return call(args) })
	return "func" + w.Signature(parts, n, sig.Variadic(), names) + " {\n" + strings.TrimSuffix(body, "\nreturn") + "\n}"
}

// made returns a function value that translated code has made. If that may be taken for one
// from outside, the Run is told of it.
func (w *writer) made(text string, value place) operand {
	if value.IsOutside() && w.A.Boxes {
		text = w.Runtime("Own") + "(" + w.Run + ", " + text + ")"
	}
	return operand{Text: text, Place: value}
}

func (w *writer) literal(e *ast.FuncLit) operand {
	b, value := w.in.Inner(w.in.Function(e)), w.placeOf(e)
	text := "func" + w.function(b, "")
	if "func"+w.signature(b) != w.Type(place{Type: value.Type.Underlying(), Node: value.Node}) {
		inner := text + "("
		text = w.adapter(value, func(args arguments) operand {
			return w.apply(inner, args, b.Interface()[:len(b.Params)], b.Returned(), args.spread)
		})
	}
	return w.made(text, value)
}

// functionValue translates a declared function or a method that is not called here.
func (w *writer) functionValue(e ast.Expr) operand {
	in, value := w.in.Made(w.in.Value(e)).In, w.placeOf(e)
	if len(in.Free) == 0 {
		switch {
		case ir.IsWrapper(in.Func), in.Rule.Kind != analysis.Code && in.Translated:
		case !w.Copied(in) && !value.Retyped():
			return w.made(w.Declared(in), value)
		case w.Copied(in) && !w.runs && "func"+w.signature(in.Body) == w.Type(value):
			return w.made(w.name(in).String()+"["+w.T+"]", value)
		}
		return w.made(w.adapter(value, func(args arguments) operand { return w.invoke(in, args) }), value)
	}
	// A method value takes its receiver now.
	selector := e.(*ast.SelectorExpr)
	bound := in.Place(in.Func.FreeVars[0])
	receiver := adjusted(w.selection(w.expr(selector.X), w.in.Info.Selections[selector].Obj()), bound.Type)
	name := w.temporary()
	closure := w.adapter(value, func(args arguments) operand {
		args.list = slices.Insert(args.list, 0, operand{Text: name, Place: bound})
		return w.invoke(in, args)
	})
	return w.made(fmt.Sprintf("func(%s %s) %s {\nreturn %s\n}(%s)", name, w.Type(bound), w.Type(value), closure, w.Convert(receiver, bound)), value)
}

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
	if made && w.A.Boxes {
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
	method := func(recv types.Type) string {
		if isPointer(recv) {
			return symbol + ".(*" + spell.Word(recv) + ")." + fn.Object().Name()
		}
		return symbol + "." + spell.Word(recv) + "." + fn.Object().Name()
	}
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
	file := ""
	if at.IsValid() {
		file = filepath.Base(at.Filename)
	}
	return fmt.Sprintf("%s(%s, %q, %q, %d)", w.Runtime("IsCode"), f.Text, suffix, file, at.Line), captured
}
