package translate

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"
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

// callee is a declared function or method, ready to be called.
type callee struct {
	fn       *types.Func
	typeArgs []types.Type
	receiver *operand  // of a method that is bound to one
	in       *instance // nil if the function is opaque
	original string    // how to call it untranslated, with its receiver
}

const opaquePrefix = "the opaque function "

func (c callee) what() string {
	name := c.fn.FullName()
	switch recv := c.fn.Signature().Recv(); {
	case recv != nil && types.IsInterface(recv.Type()):
		return opaquePrefix + name + ", a method of an interface; use the concrete type, or a func value"
	case c.fn.Pkg().Path() == "fmt" || c.fn.Pkg().Path() == "log":
		return opaquePrefix + name + "; print outside the model, or look at its paths with smooth paths"
	}
	return opaquePrefix + name + "; write what it does in plain Go inside this module, or pass it only values that do not depend on an input"
}

func (w *writer) resolve(e ast.Expr, fn *types.Func) callee {
	c := callee{fn: fn, typeArgs: w.bindings.list(w.pkg.Info.Instances[calleeName(e)].TypeArgs)}
	selector, _ := ast.Unparen(e).(*ast.SelectorExpr)
	switch sel := w.pkg.Info.Selections[selector]; {
	case sel == nil:
		c.original = w.out.lazily(fn) + w.out.typeArguments(c.typeArgs)
	case sel.Kind() == types.MethodExpr:
		c.original = "(" + w.out.typeText(w.typeOf(selector.X), nil) + ")." + fn.Name()
		if !types.Identical(sel.Recv(), fn.Signature().Recv().Type()) {
			return c // the compiler's wrapper adjusts the receiver
		}
	default:
		recv, method := w.selection(selector)
		c.fn, c.original = method, recv.primary()+"."+fn.Name()
		want := method.Signature().Recv().Type()
		_, havePointer := deref(recv.typ)
		if _, wantPointer := deref(want); wantPointer && !havePointer {
			recv.text, recv.shape = "&"+recv.text, wrap(reference, recv.shape)
		} else if havePointer && !wantPointer {
			recv.text, recv.shape = "*"+recv.text, recv.shape.part(0)
		}
		recv.typ, c.receiver = want, &recv
	}
	if recv := c.fn.Signature().Recv(); recv != nil {
		t, _ := deref(w.bindings.apply(recv.Type()))
		if named, ok := types.Unalias(t).(*types.Named); ok {
			c.typeArgs = w.bindings.list(named.TypeArgs())
		}
	}
	if _, decl := w.universe.Declaration(c.fn); decl != nil && len(w.newShape(bind(c.fn, c.typeArgs).flatten(c.fn)).live()) > 0 {
		if w.callees[e] == nil {
			w.callees[e] = w.instantiate(c.fn, c.typeArgs)
		}
		c.in = w.callees[e]
	}
	return c
}

// live returns the parts that are not nil.
func (s *shape) live() (parts []*shape) {
	for _, p := range s.find().parts {
		if p != nil {
			parts = append(parts, p)
		}
	}
	return parts
}

// enter returns what to call, the argument that the receiver has become if any,
// and the shape of the other parameters and the results.
func (w *writer) enter(c callee) (name string, first []string, s *shape) {
	var whole *shape
	if c.in != nil {
		whole = c.in.shape.find()
	}
	if s = whole; c.receiver != nil {
		first = []string{w.convert(*c.receiver, target{c.receiver.typ, whole.part(0), c.what()})}
		if whole != nil {
			s = &shape{kind: function, parts: whole.parts[1:], bodies: whole.bodies, captures: whole.parts[:1:1]}
		}
	}
	if !whole.exposed() {
		w.out.member(c.fn)
		return c.original, nil, s
	}
	if w.anchored(c.in) {
		first = append([]string{w.anchor}, first...)
	}
	return w.name(c.in, w.out) + "[" + w.out.param + "]", first, s
}

func (w *writer) call(e *ast.CallExpr, t types.Type) (string, *shape) {
	if w.pkg.Info.Types[e.Fun].IsType() {
		return w.conversion(e, t)
	}
	var name string
	var first []string
	var s *shape
	what := "a function value from outside the model; name a declared function, or write the closure inside the model"
	sig, _ := w.typeOf(e.Fun).Underlying().(*types.Signature)
	switch obj := calleeOf(w.pkg.Info, e.Fun).(type) {
	case *types.Builtin:
		return w.builtin(e, obj, t)
	case *types.Func:
		c := w.resolve(e.Fun, obj)
		if known, ok := intrinsicOf(c); ok && !e.Ellipsis.IsValid() {
			return w.intrinsic(e, c, known, w.operands(e.Args), t)
		}
		if s = w.parametric(e, c, sig); s != nil {
			name = w.out.lazily(c.fn)
			break
		}
		name, first, s = w.enter(c)
		what = c.what()
	default:
		o := w.expr(e.Fun)
		name, s, w.indirect[e] = o.primary(), o.shape, o.shape
	}
	n := sig.Params().Len()
	args := w.values(e.Args, func(count int) []target {
		list := targets(sig.Params(), s, 0, what)
		if sig.Variadic() && !e.Ellipsis.IsValid() {
			rest := target{list[n-1].typ.(*types.Slice).Elem(), list[n-1].shape.part(0), what}
			for list = list[:n-1]; len(list) < count; {
				list = append(list, rest)
			}
		}
		return list
	})
	if len(e.Args) == len(args) {
		last := e.Lparen
		for i, arg := range e.Args {
			args[i], last = w.wrapped(last, arg.Pos())+args[i], arg.End()
		}
	} else if len(first) > 0 && len(args) > 0 {
		args = w.spread(args[0], w.typeOf(e.Args[0]))
	}
	return name + "(" + strings.Join(append(first, args...), ", ") + dots(e.Ellipsis.IsValid()) + ")", resultsOf(sig, s)
}

func dots(spread bool) string {
	if spread {
		return "..."
	}
	return ""
}

func resultsOf(sig *types.Signature, s *shape) *shape {
	n := sig.Params().Len()
	if sig.Results().Len() == 1 || s == nil {
		return s.part(n)
	}
	return wrap(aggregate, s.find().parts[n:]...)
}

// functionValue translates a declared function or method that is not called here.
func (w *writer) functionValue(e ast.Expr, fn *types.Func) (string, *shape) {
	c, sig := w.resolve(e, fn), w.typeOf(e).Underlying().(*types.Signature)
	names := make([]string, sig.Params().Len())
	for i := range names {
		names[i] = w.temporary()
	}
	closure := func(s *shape, call string) string {
		if sig.Results().Len() > 0 {
			call = "return " + call
		}
		return "func" + w.out.signature(sig, s, names) + " { " + call + " }"
	}
	if known, ok := intrinsicOf(c); ok && sig.Results().Len() <= 1 {
		s := w.fresh(e, sig)
		var args []operand
		for i, to := range targets(sig.Params(), s, 0, "") {
			args = append(args, operand{text: names[i], typ: to.typ, shape: to.shape, pos: e.Pos()})
		}
		var t types.Type = sig.Results()
		if sig.Results().Len() == 1 {
			t = sig.Results().At(0).Type()
		}
		text, result := w.intrinsic(place{e}, c, known, args, t)
		text = w.convert(operand{text: text, typ: t, shape: result, pos: e.Pos()}, target{t, resultsOf(sig, s), ""})
		if !w.solved {
			s.find().bodies = append(s.find().bodies, body{})
		}
		if !s.active() {
			return c.original, s
		}
		return closure(s, text), s
	}
	name, first, s := w.enter(c)
	if c.in != nil {
		c.in.shared = true
	}
	if c.receiver != nil && s != nil {
		if w.made[e] == nil {
			w.made[e] = s
		}
		s = w.made[e]
	}
	if len(first) == 0 {
		return name, s
	}
	bound := make([]string, len(first))
	for i := range bound {
		bound[i] = w.temporary()
	}
	call := fmt.Sprintf("%s(%s%s)", name, strings.Join(append(bound, names...), ", "), dots(sig.Variadic()))
	return w.enclose(e.Pos(), w.out.typeText(sig, s), []string{strings.Join(bound, ", ") + " := " + strings.Join(first, ", ")}, "return "+closure(s, call)), s
}
