package generic

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

func calleeOf(info *types.Info, e ast.Expr) types.Object { return info.Uses[ir.CalleeName(e)] }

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
		t := site.Callee.Func.Signature.Recv().Type()
		generator := w.globalGenerator(site.Global)
		if w.form != nil {
			generator = w.engineGenerator("Global", t)
		}
		args.list = slices.Insert(args.list, 0, plain(generator, t))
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

// globalGenerator spells what a run draws from in place of the package's global generator.
func (w *writer) globalGenerator(pkg string) string {
	return w.Run + map[string]string{"math/rand": ".OldRand()", "math/rand/v2": ".Rand()"}[pkg]
}

func (w *writer) applyValue(f operand, args arguments) operand {
	sig := f.Type.Underlying().(*types.Signature)
	return w.apply(f.Primary()+"(", args, f.Parts()[:sig.Params().Len()], f.Parts()[sig.Params().Len():], sig.Variadic())
}

// translation spells a call of a generated function, up to its own arguments.
func (w *writer) translation(f *function) string {
	if w.form != nil {
		return f.String() + "(" + w.form.arguments(w.Speller)
	} else if w.runs {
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
	case w.copied(in):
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
	case spell.IsPointer(want) && !spell.IsPointer(o.Type):
		return plain("&"+o.Text, want)
	case spell.IsPointer(o.Type) && !spell.IsPointer(want):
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
	if args.list = args.list[1:]; !spell.IsPointer(receiver.Type) {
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
