package translate

import (
	"go/ast"
	"go/types"
	"strings"
)

func (w *writer) builtin(e *ast.CallExpr, b *types.Builtin, t types.Type) (string, *shape) {
	name := b.Name()
	call := func(args ...string) string {
		if b.Pkg() != nil {
			return w.out.qualify(b.Pkg(), name) + "(" + strings.Join(args, ", ") + ")"
		}
		return w.out.universal(name) + "(" + strings.Join(args, ", ") + dots(e.Ellipsis.IsValid()) + ")"
	}
	if name == "panic" {
		defer func(outer bool) { w.inPanic = outer }(w.inPanic)
		w.inPanic = true
	}
	args := w.operands(e.Args)
	texts := make([]string, len(args))
	for i, o := range args {
		texts[i] = o.text
	}
	var s *shape
	switch name {
	case "len", "cap":
	case "make":
		s = w.fresh(e, t)
		texts[0] = w.out.typeText(t, s)
	case "new":
		s = w.fresh(e, t)
		elem, _ := deref(t)
		if texts[0] = w.out.typeText(elem, s.part(0)); !w.pkg.Info.Types[e.Args[0]].IsType() {
			texts[0] = w.convert(args[0], target{elem, s.part(0), inForeign(elem)})
		}
	case "append":
		s = w.fresh(e, t)
		texts[0] = w.convert(args[0], target{t, s, inGlobal})
		for i, o := range args[1:] {
			if e.Ellipsis.IsValid() {
				texts[i+1] = w.elements(o, target{t, s, inInterface})
			} else {
				elem := t.Underlying().(*types.Slice).Elem()
				texts[i+1] = w.convert(o, target{elem, s.part(0), inForeign(elem)})
			}
		}
	case "copy":
		w.stored(args[0].shape.part(0), e.Pos())
		texts[1] = w.elements(args[1], target{args[0].typ, args[0].shape, inGlobal})
	case "clear", "delete":
		if w.stored(args[0].shape.part(0), e.Pos()); name == "delete" {
			texts[1] = w.convert(args[1], target{what: inKey})
		}
	case "min", "max":
		w.tested(e.Pos(), args...)
		if s = w.derived(e, args...); s.active() {
			text := w.out.lifted(args[0])
			for _, o := range args[1:] {
				text = w.pinned(w.piecewise(upper(name)), e.Pos()) + "(" + text + ", " + w.out.lifted(o) + ")"
			}
			return text, s
		}
	default:
		for i, o := range args {
			texts[i] = w.convert(o, target{what: "the built-in " + name + "; pass it only values that do not depend on an input"})
		}
	}
	return call(texts...), s
}
