package generic

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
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
	switch {
	case !value.IsOutside():
	case w.form != nil && w.form.boxes:
		text = w.Runtime("Made") + "(" + w.Run + ", " + text + ")"
	case w.A.Boxes:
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
	var captured []string
	for _, v := range b.Func.FreeVars {
		captured = append(captured, w.Variable(v.Name()))
	}
	return w.made(w.listed(text, b, captured...), value)
}

// functionValue translates a declared function or a method that is not called here.
func (w *writer) functionValue(e ast.Expr) operand {
	in, value := w.in.Made(w.in.Value(e)).In, w.placeOf(e)
	if len(in.Free) == 0 {
		switch {
		case ir.IsWrapper(in.Func), in.Rule.Kind != analysis.Code && in.Translated, in.Rule.Kind == analysis.Supplied:
		case !w.copied(in) && !value.Retyped():
			return w.made(w.Declared(in), value)
		case w.copied(in) && !w.runs && "func"+w.signature(in.Body) == w.Type(value):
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
	return w.made(fmt.Sprintf("func(%s %s) %s {\nreturn %s\n}(%s)", name, w.Type(bound), w.Type(value), w.listed(closure, in.Body, name), w.Convert(receiver, bound)), value)
}
