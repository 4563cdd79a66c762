package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// calleeName returns the identifier that names the function e, if there is one.
func calleeName(e ast.Expr) *ast.Ident {
	switch e := e.(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return e.Sel
	case *ast.ParenExpr:
		return calleeName(e.X)
	case *ast.IndexExpr:
		return calleeName(e.X)
	case *ast.IndexListExpr:
		return calleeName(e.X)
	}
	return nil
}

func calleeOf(info *types.Info, e ast.Expr) types.Object { return info.Uses[calleeName(e)] }

// arguments are those of a call, with a method's receiver first.
type arguments struct {
	list []operand
	// spread is set if the last is the slice of a variadic function.
	spread bool
	pos    token.Pos
	// gaps come before the last ones, and keep the source's line breaks.
	gaps []string
}

func (w *writer) call(e *ast.CallExpr) operand {
	if w.in.Info.Types[e.Fun].IsType() {
		return w.conversion(e)
	}
	if b, ok := calleeOf(w.in.Info, e.Fun).(*types.Builtin); ok {
		return w.builtin(e, b)
	}
	site, args := w.in.SiteAt(e.Lparen), arguments{spread: e.Ellipsis.IsValid(), pos: e.Lparen}
	selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	if sel := w.in.Info.Selections[selector]; sel != nil && sel.Kind() == types.MethodVal {
		args.list = append(args.list, w.selection(w.expr(selector.X), sel.Obj()))
	} else if site.Callee == nil {
		args.list = append(args.list, w.expr(e.Fun))
	}
	args.list = append(args.list, w.operands(e.Args)...)
	for i, last := 0, e.Lparen; i < len(e.Args); i, last = i+1, e.Args[i].End() {
		args.gaps = append(args.gaps, w.wrapped(last, e.Args[i].Pos()))
	}
	return w.at(site, args)
}

// at spells the call at a site. If that names no function, the value to call comes first.
func (w *writer) at(site *analysis.Site, args arguments) operand {
	switch {
	case site.Global != "":
		generator := w.Run + map[string]string{"math/rand": ".OldRand()", "math/rand/v2": ".Rand()"}[site.Global]
		args.list = slices.Insert(args.list, 0, plain(generator, site.Callee.Func.Signature.Recv().Type()))
		fallthrough
	case site.Callee != nil:
		return w.invoke(site.Callee, args)
	case site.Dispatches():
		return w.apply(w.translation(w.dispatcher(site)), args, slices.Concat([]place{{}}, site.Params), site.Results, site.Call.Signature().Variadic())
	}
	value := args.list[0]
	if args.list = args.list[1:]; site.Call.IsInvoke() {
		return w.apply(value.Primary()+"."+site.Call.Method.Name()+"(", args, site.Params, site.Results, site.Call.Signature().Variadic())
	}
	return w.applyValue(value, args)
}

func (w *writer) applyValue(f operand, args arguments) operand {
	sig := f.Type.Underlying().(*types.Signature)
	return w.apply(f.Primary()+"(", args, f.Parts()[:sig.Params().Len()], f.Parts()[sig.Params().Len():], sig.Variadic())
}

// translation spells a call of a generated function, up to its own arguments.
func (w *writer) translation(f *function) string {
	if w.runs {
		return f.String() + "(" + w.Run + ", "
	}
	return f.String() + "[" + w.T + "]("
}

// apply completes a call whose text starts with head.
func (w *writer) apply(head string, args arguments, params, results []place, variadic bool) operand {
	texts := make([]string, len(args.list))
	for i, o := range args.list {
		to := params[min(i, len(params)-1)]
		if variadic && !args.spread && i >= len(params)-1 {
			to = to.Part(0)
		}
		if texts[i] = w.Convert(o, to); len(args.list)-i <= len(args.gaps) {
			texts[i] = args.gaps[len(args.gaps)-len(args.list)+i] + texts[i]
		}
	}
	if args.spread {
		texts[len(texts)-1] += "..."
	}
	return w.tuple(head+strings.Join(texts, ", ")+")", results)
}

// invoke spells a call of an instance.
func (w *writer) invoke(in *analysis.Instance, args arguments) operand {
	if ir.IsWrapper(in.Func) {
		return w.through(in, args)
	}
	params, variadic := w.newWriter(in).outer(), in.Func.Signature.Variadic()
	params = params[:len(params)-len(in.Results)]
	receiver := in.Func.Signature.Recv()
	switch {
	case w.Copied(in):
		if in.Rule.Kind != analysis.Code && in.Refusal == "" {
			in.Refusal = in.Func.String() + " has no Go code, and cannot be called from another package"
		}
		if receiver != nil {
			args.list[0] = adjusted(args.list[0], receiver.Type())
		}
		return w.apply(w.translation(w.name(in)), args, params, in.Returned(), variadic)
	case in.Rule.Kind != analysis.Code && (in.Translated || in.Rule.Kind >= analysis.Bare):
		return w.byRule(in, args)
	}
	return w.original(in, args)
}

// adjusted returns a receiver as a method takes it.
func adjusted(o operand, want types.Type) operand {
	switch {
	case isPointer(want) && !isPointer(o.Type):
		return plain("&"+o.Text, want)
	case isPointer(o.Type) && !isPointer(want):
		return deref(o)
	}
	return o
}

// original spells a call of a function as it was written.
func (w *writer) original(in *analysis.Instance, args arguments) operand {
	params, results := in.Untranslated()
	if in.Func.Signature.Recv() == nil {
		return w.apply(w.Declared(in)+"(", args, params, results, in.Func.Signature.Variadic())
	}
	receiver := args.list[0]
	if args.list = args.list[1:]; !isPointer(receiver.Type) {
		receiver.Text = w.Convert(receiver, place{Type: receiver.Type})
	}
	return w.apply(receiver.Primary()+"."+in.Named.Object().Name()+"(", args, params[1:], results, in.Func.Signature.Variadic())
}

// through spells a call of a wrapper as what that does: select a receiver, and call its method.
func (w *writer) through(wrapper *analysis.Instance, args arguments) operand {
	own := wrapper.Interface()
	if len(wrapper.Free) > 0 {
		own = []place{wrapper.Place(wrapper.Func.FreeVars[0])}
	}
	receiver := operand{Text: w.Convert(args.list[0], own[0]), Place: own[0]}
	if !types.IsInterface(receiver.Type) {
		receiver = w.selection(receiver, wrapper.Func.Object())
	}
	args.list = append([]operand{receiver}, args.list[1:]...)
	return w.at(wrapper.Sites()[0], args)
}

// byRule spells a call of a function that is known by a rule, with active numbers.
func (w *writer) byRule(in *analysis.Instance, args arguments) operand {
	var numbers []string
	for _, o := range args.list {
		if o.Type != nil && analysis.IsFloat(o.Type) {
			numbers = append(numbers, w.Number(o))
		}
	}
	result := append(in.Returned(), place{})[0]
	switch in.Rule.Kind {
	case analysis.Elementary:
		return spell.Numeric(w.Library("num", in.Rule.Name)+"("+strings.Join(numbers, ", ")+")", result.Type)
	case analysis.Kink:
		return w.kink(in.Rule.Name, in.Crisp(token.NoPos), numbers, result.Type, args.pos)
	case analysis.Bare:
		return plain("("+w.Bare(args.list[0])+")", result.Type)
	case analysis.Probe:
		return plain(w.Runtime("Smoothed")+"("+numbers[0]+")", result.Type)
	case analysis.Drops:
		if in.Translated {
			return w.apply(fmt.Sprintf("func(_, _ %s) {}(", w.Plain(types.NewInterfaceType(nil, nil))), arguments{list: []operand{adjusted(args.list[0], in.Interface()[0].Type), args.list[1]}}, in.Interface(), nil, false)
		}
	case analysis.Clones, analysis.Hands:
		text, copied := w.Elements(args.list[0], result)
		if w.Type(result) != w.Type(args.list[0].Place) && !copied {
			text = w.Type(result) + "(" + text + ")"
		}
		if in.Rule.Kind == analysis.Clones && !copied {
			text = w.Imported("slices", "slices") + ".Clone(" + text + ")"
		}
		return operand{Text: text, Place: result}
	case analysis.Replays:
		args.list[0].Text = fmt.Sprintf("%s(%s(%s))", w.Runtime("ScenarioOf"), w.Runtime("Anchor"), w.Variable(w.in.Func.Params[0].Name()))
	case analysis.Step, analysis.Shows:
		for i, o := range args.list {
			if o.Active() && analysis.IsFloat(o.Type) {
				if args.list[i] = plain(w.Bare(o), o.Type); o.Type != types.Typ[types.Float64] {
					args.list[i].Text = w.Plain(o.Type) + "(" + args.list[i].Text + ")"
				}
			}
		}
		if slices.ContainsFunc(args.list, func(o operand) bool { return o.Carries() }) {
			return w.shown(in, args)
		}
	}
	return w.original(in, args)
}

// shown spells a call that prints values with boxes in them, which are bare meanwhile.
func (w *writer) shown(in *analysis.Instance, args arguments) operand {
	var before, names []string
	for i, o := range args.list {
		if o.Carries() {
			names = append(names, w.temporary())
			before = append(before, names[len(names)-1]+" := "+w.Convert(o, place{Type: o.Type}))
			args.list[i] = plain(names[len(names)-1], o.Type)
			if !types.IsInterface(o.Type) && analysis.IsAggregate(o.Type) || analysis.IsFloat(o.Type) {
				names[len(names)-1] = "&" + names[len(names)-1]
			}
		}
	}
	args.gaps = nil
	o := w.original(in, args)
	if in.Results != nil {
		o.Text = "return " + o.Text
	}
	results := strings.TrimSuffix(strings.TrimPrefix(w.Signature(in.Returned(), 0, false, nil), "() ("), ")")
	o.Text = w.enclose(args.pos, results, append(before, "defer "+w.Run+".Show("+strings.Join(names, ", ")+")()"), o.Text)
	return o
}

// kink spells the least, the greatest or the absolute value of active numbers.
func (w *writer) kink(name string, crisp bool, numbers []string, t types.Type, pos token.Pos) operand {
	function := w.pinned(w.Library("num", name), pos)
	if crisp {
		function = w.Runtime("Crisp" + name)
	}
	text := numbers[0]
	for _, other := range numbers[1:] {
		text = function + "(" + text + ", " + other + ")"
	}
	if name == "Abs" {
		text = function + "(" + text + ")"
	}
	return spell.Numeric(text, t)
}

func (w *writer) builtin(e *ast.CallExpr, b *types.Builtin) operand {
	name, written := b.Name(), e.Args
	var result place
	var texts []string
	if w.in.Value(e) != nil {
		result = w.placeOf(e)
	}
	if len(written) > 0 && w.in.Info.Types[written[0]].IsType() {
		if written, texts = written[1:], []string{w.Type(result)}; name == "new" {
			texts[0] = w.Type(result.Part(0))
		}
	}
	args := w.operands(written)
	if (name == "min" || name == "max") && slices.ContainsFunc(args, operand.Active) {
		for _, o := range args {
			texts = append(texts, w.Number(o))
		}
		return w.kink(spell.Upper(name), w.in.Crisp(e.Lparen), texts, result.Type, e.Lparen)
	}
	for i, o := range args {
		switch {
		case name == "new":
			o.Text = w.Convert(o, result.Part(0))
		case name == "append" && i > 0 && !e.Ellipsis.IsValid():
			o.Text = w.Convert(o, args[0].Part(0))
		case (name == "append" || name == "copy") && i == 1:
			o.Text, _ = w.Elements(o, args[0].Place)
		case name == "delete" && i == 1:
			o.Text = w.Convert(o, place{Type: args[0].Type.Underlying().(*types.Map).Key()})
		case name == "panic" && (w.A.Recovers() || !o.Active()):
			o.Text = w.Convert(o, place{Type: types.NewInterfaceType(nil, nil)})
		case o.Active(): // It is only printed.
			o.Text = w.Bare(o)
		}
		texts = append(texts, o.Text)
	}
	if e.Ellipsis.IsValid() {
		texts[len(texts)-1] += "..."
	}
	if name == "min" || name == "max" {
		result.Node = nil
	}
	if b.Pkg() != nil {
		return operand{Text: w.Imported("unsafe", "unsafe") + "." + name + "(" + strings.Join(texts, ", ") + ")", Place: result}
	}
	return operand{Text: w.Universal(name) + "(" + strings.Join(texts, ", ") + ")", Place: result}
}
