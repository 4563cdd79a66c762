package translate

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

func deref(t types.Type) (types.Type, bool) {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem(), true
	}
	return t, false
}

// typeName is a word for t, to build names from.
func typeName(t types.Type) string {
	t, _ = deref(t)
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Obj().Name()
	}
	return ""
}

// typeText spells t with its active floats as T.
func (f *file) typeText(t types.Type, s *shape) string {
	if !s.active() {
		s = nil
	} else if isFloat(t) {
		return f.param
	}
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		if t.Kind() == types.UnsafePointer {
			return f.qualify(types.Unsafe, "Pointer")
		}
		return f.universal(types.Default(t).String())
	case *types.TypeParam:
		return f.number
	case *types.Named:
		return f.namedText(t, s)
	case *types.Pointer:
		return "*" + f.typeText(t.Elem(), s.part(0))
	case *types.Slice:
		return "[]" + f.typeText(t.Elem(), s.part(0))
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), f.typeText(t.Elem(), s.part(0)))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", f.typeText(t.Key(), nil), f.typeText(t.Elem(), s.part(0)))
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + f.typeText(t.Elem(), nil)
	case *types.Signature:
		return "func" + f.signature(t, s, nil)
	case *types.Struct:
		return f.structText(t, s)
	case *types.Interface:
		var methods []string
		for m := range t.Methods() {
			methods = append(methods, f.member(m)+f.signature(m.Signature(), nil, nil))
		}
		if methods == nil {
			return f.universal("any")
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	}
	return t.String()
}

// namedText spells a named type. An active struct gets a generic twin, and any
// other active type is spelt out. Methods become functions, so neither has any.
func (f *file) namedText(t *types.Named, s *shape) string {
	obj := t.Obj()
	_, isStruct := t.Underlying().(*types.Struct)
	key := fmt.Sprint("type ", t, obj.Pos(), s.pattern())
	switch {
	case s != nil && isStruct:
		return f.run.define(f, obj.Pkg(), key, obj.Name(), func(out *file, name string) {
			out.declare("// %s is %s with its input-dependent floats as %s.\ntype %s[%s any] %s",
				name, obj.Name(), f.param, name, f.param, out.typeText(t.Underlying(), s))
		}) + "[" + f.param + "]"
	case s != nil:
		if f.depth++; f.depth > 50 {
			f.run.refuse(obj.Pos(), "the type %s contains itself and input-dependent floats; wrap it in a struct", obj.Name())
			return "any"
		}
		defer func() { f.depth-- }()
		return f.typeText(t.Underlying(), s)
	case obj.Pkg() == nil:
		return f.universal(obj.Name())
	case !isGlobal(obj):
		// A twin may mention a local type, so those move to the package level.
		return f.run.define(f, obj.Pkg(), key, obj.Name(), func(out *file, name string) {
			out.declare("type %s %s", name, out.typeText(t.Underlying(), nil))
		})
	}
	return f.qualify(obj.Pkg(), obj.Name()) + f.typeArguments(bindings{}.list(t.TypeArgs()))
}

func (f *file) typeArguments(args []types.Type) string {
	if len(args) == 0 {
		return ""
	}
	var texts []string
	for _, t := range args {
		texts = append(texts, f.typeText(t, nil))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func (f *file) structText(t *types.Struct, s *shape) string {
	var fields []string
	for i := range t.NumFields() {
		field := t.Field(i)
		text := f.typeText(field.Type(), s.part(i))
		// An embedded field whose type is renamed must keep its own name.
		if !field.Embedded() || s != nil || !strings.HasSuffix("."+strings.TrimPrefix(text, "*"), "."+field.Name()) {
			text = field.Name() + " " + text
		}
		if tag := t.Tag(i); tag != "" && s == nil {
			text += " " + strconv.Quote(tag)
		}
		fields = append(fields, text)
	}
	if len(fields) == 0 {
		return "struct{}"
	}
	return "struct {\n" + strings.Join(fields, "\n") + "\n}"
}

// signature spells the parameters and results of sig, with names if given.
func (f *file) signature(sig *types.Signature, s *shape, names []string) string {
	_, parts := partsOf(sig)
	n := sig.Params().Len()
	texts := make([]string, len(parts))
	for i, t := range parts {
		if texts[i] = f.typeText(t, s.part(i)); sig.Variadic() && i == n-1 {
			texts[i] = "..." + strings.TrimPrefix(texts[i], "[]")
		}
		if i < len(names) {
			texts[i] = names[i] + " " + texts[i]
		}
	}
	return "(" + strings.Join(texts[:n], ", ") + ") (" + strings.Join(texts[n:], ", ") + ")"
}
