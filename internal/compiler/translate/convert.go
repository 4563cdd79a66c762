package translate

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// operand is a translated expression.
type operand struct {
	text  string
	typ   types.Type
	shape *shape
	pos   token.Pos
	value constant.Value // of a constant
}

// target is a place that takes a value. If it cannot take an active one, what
// names it, with a way round.
type target struct {
	typ   types.Type
	shape *shape
	what  string
}

const (
	inGlobal    = "a global or other memory from outside the model; keep it in a local variable, and pass that on"
	inInterface = "an interface; use the concrete type, or a func value"
	inChannel   = "a channel; use a slice, or call the receiving code directly"
	inKey       = "a map key; use an int, or search a slice"
)

func targets(t *types.Tuple, s *shape, offset int, what string) (list []target) {
	for i := range t.Len() {
		list = append(list, target{t.At(i).Type(), s.part(offset + i), what})
	}
	return list
}

func (o operand) isNil() bool { return o.typ == types.Typ[types.UntypedNil] }

func (o operand) active() bool { return o.shape.active() }

// primary returns the text in a form that a selector or index may follow.
func (o operand) primary() string {
	if strings.ContainsAny(o.text[:1], "*&<") {
		return "(" + o.text + ")"
	}
	return o.text
}

// float returns the bare value of a float.
func (o operand) float() string {
	if o.active() {
		return o.primary() + ".Float64()"
	}
	if _, named := types.Unalias(o.typ).(*types.Named); named {
		return "float64(" + o.text + ")"
	}
	return o.text
}

// lifted returns a float as a T.
func (f *file) lifted(o operand) string {
	if o.active() {
		return o.primary()
	}
	return fmt.Sprintf("%s[%s](%s)", f.num("Const"), f.param, o.float())
}

// convert returns o as a value for the target.
func (w *writer) convert(o operand, to target) string {
	if o.isNil() {
		return o.text
	}
	w.flow(o.shape, to.shape, o.pos)
	if to.shape != nil || !o.shape.exposed() {
		return w.out.lift(o, to.shape)
	}
	if w.inPanic && isFloat(o.typ) {
		return o.float() // the path ends here, so no derivative is lost
	}
	if to.typ != nil && types.IsInterface(to.typ) && !strings.HasPrefix(to.what, opaquePrefix) {
		to.what = inInterface
	}
	w.refuse(o.pos, "an input-dependent value reaches %s", to.what)
	return o.text
}

// lift returns o in the shape to, which is active wherever that of o is.
func (f *file) lift(o operand, to *shape) string {
	switch {
	case !to.active() || o.shape.pattern() == to.pattern():
		return o.text
	case to.find().kind == leaf:
		return f.lifted(o)
	case to.find().kind == function:
		f.run.refuse(o.pos, "this function value comes from outside the model, but is called with input-dependent values; name a declared function, or write the closure inside the model")
		return o.text
	}
	key := fmt.Sprint("lift ", o.typ, o.shape.pattern(), to.pattern())
	if slices.Contains(f.run.lifting, key) {
		f.run.refuse(o.pos, "the recursive %v comes from outside the model, but mixes with input-dependent values; build it inside the model", o.typ)
		return o.text
	}
	var home *types.Package
	if named, ok := types.Unalias(o.typ).(*types.Named); ok {
		home = named.Obj().Pkg()
	} else if f.pkg != f.run.model.pkg {
		home = f.pkg.Types
	}
	return f.run.define(f, home, key, "lift"+upper(typeName(o.typ)), func(out *file, name string) {
		f.run.lifting = append(f.run.lifting, key)
		out.declare("// %s copies v, with its floats as constants.\nfunc %s%s(v %s) (r %s) {\n%s\nreturn r\n}",
			name, name, out.constraint(), out.typeText(o.typ, o.shape), out.typeText(o.typ, to), out.liftBody(o, to))
		f.run.lifting = f.run.lifting[:len(f.run.lifting)-1]
	}) + "[" + f.param + "](" + o.text + ")"
}

func (f *file) liftBody(o operand, to *shape) string {
	_, parts := partsOf(o.typ)
	part := func(i int, text string) string {
		return f.lift(operand{text: text, typ: parts[i], shape: o.shape.part(i), pos: o.pos}, to.part(i))
	}
	const keepNil = "if v == nil {\nreturn nil\n}\n"
	switch t := o.typ.Underlying().(type) {
	case *types.Pointer:
		return keepNil + "e := " + part(0, "*v") + "\nr = &e"
	case *types.Struct:
		var lines []string
		for i := range t.NumFields() {
			if name := f.member(t.Field(i)); name != "_" {
				lines = append(lines, "r."+name+" = "+part(i, "v."+name))
			}
		}
		return strings.Join(lines, "\n")
	}
	loop := "for i, e := range v {\nr[i] = " + part(0, "e") + "\n}"
	if to.find().kind == aggregate {
		return loop
	}
	return keepNil + "r = make(" + f.typeText(o.typ, to) + ", len(v))\n" + loop
}

// elements returns the slice o for copying its elements into the slice to.
func (w *writer) elements(o operand, to target) string {
	if o.isNil() || to.shape == nil {
		return w.convert(o, to)
	}
	w.flow(o.shape.part(0), to.shape.part(0), o.pos)
	return w.out.lift(o, to.shape)
}

// conversion translates a conversion in the source.
func (w *writer) conversion(e *ast.CallExpr, t types.Type) (string, *shape) {
	o := w.expr(e.Args[0])
	convert := func(s *shape, text string) string {
		name := w.out.typeText(t, s)
		if strings.HasPrefix(name, "*") || strings.HasPrefix(name, "func") || strings.HasPrefix(name, "<-") {
			name = "(" + name + ")"
		}
		return name + "(" + text + ")"
	}
	basic, _ := t.Underlying().(*types.Basic)
	_, fromSlice := o.typ.Underlying().(*types.Slice)
	_, toSlice := t.Underlying().(*types.Slice)
	switch pointee, pointer := deref(t); {
	case w.counts[e] != nil:
		return w.meanOf(w.counts[e]) + ".AddConst(float64(" + o.text + "))", w.made[e]
	case basic != nil && !o.active():
		if !isFloat(t) {
			o.shape = nil
		} else if !isFloat(o.typ) {
			o.shape = w.fresh(e, t) // in case it counts what a region adds
		}
		return convert(nil, o.text), o.shape
	case isFloat(t):
		return o.text, o.shape
	case basic != nil && basic.Info()&types.IsInteger != 0:
		w.noteJump(e.Pos(), "the conversion to "+t.String())
		return convert(nil, o.float()), nil
	case basic != nil:
		return convert(nil, w.convert(o, target{t, nil, "a conversion to " + t.String() + "; compute in float64, and choose the precision when evaluating"})), nil
	case fromSlice && !toSlice && !types.IsInterface(pointee):
		s := wrap(aggregate, o.shape.part(0))
		if pointer {
			s = wrap(reference, s)
		}
		return convert(s, o.text), s
	}
	s := w.fresh(e, t)
	return convert(s, w.convert(o, target{t, s, inForeign(t)})), s
}
