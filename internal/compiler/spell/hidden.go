package spell

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// All generated code lies in the model's package, since another module cannot be written to.
// What another package hides is reached as follows. A function is copied, and a constant is
// spelt out. A variable is linked to, and so is a function that has its own derivative. A type gets a mirror, which has its layout, and an
// interface always holds the real type.

// Accessible reports whether the file may name the object.
func (s *Speller) Accessible(o types.Object) bool {
	if o.Pkg() == nil || o.Pkg() == s.home {
		return true
	}
	return o.Exported() && (!IsGlobal(o) || o.Pkg() != s.A.Twins.Pkg && source.MayImport(s.home.Path(), o.Pkg().Path()))
}

// Qualify spells a package-level name that is Accessible.
func (s *Speller) Qualify(o types.Object) string {
	if o.Pkg() == s.home {
		return o.Name()
	}
	return s.Imported(o.Pkg().Path(), o.Pkg().Name()) + "." + o.Name()
}

// real reports whether a named type is spelt by its name, and has no mirror. A struct's hidden
// fields are dealt with one by one, but any other type must have nothing hidden in it.
func (s *Speller) real(t *types.Named) bool {
	if known, ok := s.reals.At(t).(bool); ok {
		return known
	}
	obj := t.Obj()
	known := obj.Pkg() == nil || IsGlobal(obj) && s.Accessible(obj)
	s.reals.Set(t, known) // which holds within itself
	if _, isStruct := t.Underlying().(*types.Struct); known && s.A.HasSource(obj.Pkg()) {
		known = !slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), s.Hides) && (isStruct || types.IsInterface(t) || obj.Pkg() == s.home || !s.Hides(t.Underlying()))
		s.reals.Set(t, known)
	}
	return known
}

// Hides reports whether values of the type t must be held in a mirror. Those of a package that
// has no source keep their type, since its methods could not be copied.
func (s *Speller) Hides(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return !s.real(t) && s.A.HasSource(t.Obj().Pkg()) || slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), s.Hides)
	case *types.Map:
		return s.Hides(t.Key()) || s.Hides(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), s.hidesField)
	case *types.Interface:
		return slices.ContainsFunc(slices.Collect(t.Methods()), func(m *types.Func) bool { return !s.Accessible(m) || s.Hides(m.Signature()) })
	}
	return slices.ContainsFunc(Place{Type: t}.Parts(), func(p Place) bool { return s.Hides(p.Type) })
}

func (s *Speller) hidesField(field *types.Var) bool {
	return !s.Accessible(field) || s.Hides(field.Type())
}

func (s *Speller) mirror(t *types.Named) string {
	return s.Define("mirror "+s.key(Place{Type: t}), t.Obj().Name(), func(name string) string {
		text := fmt.Sprintf("// %s has the layout of %s.%s.\ntype %[1]s %[4]s", name, t.Obj().Pkg().Name(), t.Obj().Name(), s.Plain(t.Underlying()))
		if s.real(t) {
			text += fmt.Sprintf("\n\nvar _ = %s[%s, %s]()", s.Runtime("Mirrors"), name, s.Plain(t))
		}
		return text
	})
}

// View returns the mirror through which the given fields of a struct are reached, or "" if
// they can be named.
func (s *Speller) View(p Place, fields ...int) string {
	named, ok := types.Unalias(p.Type).(*types.Named)
	if !ok || p.Retyped() || !s.real(named) || !slices.ContainsFunc(fields, func(i int) bool { return s.hidesField(named.Underlying().(*types.Struct).Field(i)) }) {
		return ""
	}
	return s.mirror(named)
}

// Cast spells a value as another type with its layout.
func (s *Speller) Cast(to, text string) string {
	return s.Runtime("Cast") + "[" + to + "](" + text + ")"
}

// Field selects a field of a struct, or of the struct that o points to.
func (s *Speller) Field(o Operand, i int) Operand {
	whole, text := o.Place, o.Primary()
	_, pointer := o.Type.Underlying().(*types.Pointer)
	if pointer {
		whole = o.Part(0)
	}
	switch view := s.View(whole, i); {
	case view == "":
	case pointer:
		text = s.Cast("*"+view, o.Text)
	case o.Addressable:
		text = s.Cast("*"+view, "&"+o.Text)
	default:
		text = s.Cast(view, o.Text)
	}
	return Operand{Text: text + "." + whole.Type.Underlying().(*types.Struct).Field(i).Name(), Place: whole.Part(i), Addressable: pointer || o.Addressable}
}

// Global spells a package-level variable.
func (s *Speller) Global(v *types.Var) string {
	name := ""
	switch {
	case s.Accessible(v) && !s.Hides(v.Type()):
		return s.Qualify(v)
	case s.Accessible(v):
		name = s.Qualify(v)
	case s.A.Universe.IsStandard(v.Pkg().Path()):
		panic(Unspellable(fmt.Sprintf("the variable %s of package %s is out of reach", v.Name(), v.Pkg().Path())))
	default: // All models share an address with no type.
		name = s.link(v, v.Name(), "var %s struct{}").name
	}
	return "(*" + s.Cast("*"+s.Plain(v.Type()), "&"+name) + ")"
}

// link is a name that stands for another package's symbol.
type link struct{ name, declaration string }

// link returns what stands for another package's symbol, which a package may link to only once.
// The declaration has %s for that name.
func (s *Speller) link(o types.Object, symbol, declaration string) link {
	if symbol = Symbol(o.Pkg()) + "." + symbol; s.linked[symbol].name == "" {
		name := s.Claim(o.Pkg().Name() + Upper(o.Name()))
		s.linked[symbol] = link{name, declaration}
		s.links = append(s.links, "//go:linkname "+name+" "+symbol+"\n"+strings.Replace(declaration, "%s", name, 1))
	}
	return s.linked[symbol]
}

// uncopied spells a function that must run as it was written, with a receiver as its first parameter.
func (s *Speller) uncopied(fn *types.Func) string {
	sig, symbol := fn.Signature(), fn.Name()
	var places []Place
	if recv := sig.Recv(); recv != nil {
		places, symbol = append(places, Place{Type: recv.Type()}), Method(recv.Type(), symbol)
	}
	for _, t := range slices.Concat(ir.Types(sig.Params()), ir.Types(sig.Results())) {
		places = append(places, Place{Type: t})
	}
	switch {
	case !s.Accessible(fn) || slices.ContainsFunc(places, func(p Place) bool { return s.Hides(p.Type) }):
		signature := s.Signature(places, len(places)-sig.Results().Len(), sig.Variadic(), nil)
		first := s.link(fn, symbol, "func %s"+signature)
		if first.declaration != "func %s"+signature { // Each model has its own mirrors.
			return s.Cast("func"+signature, first.name)
		}
		return first.name
	case sig.Recv() != nil:
		return "(" + s.Plain(sig.Recv().Type()) + ")." + fn.Name()
	}
	return s.Qualify(fn)
}

// IsPointer reports whether t is a pointer.
func IsPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// Symbol spells a package as the linker does.
func Symbol(pkg *types.Package) string {
	last := strings.LastIndex(pkg.Path(), "/") + 1
	return pkg.Path()[:last] + strings.ReplaceAll(pkg.Path()[last:], ".", "%2e")
}

// Method spells a method as the linker does, without its package.
func Method(recv types.Type, name string) string {
	if IsPointer(recv) {
		return "(*" + Word(recv) + ")." + name
	}
	return Word(recv) + "." + name
}

// realName returns, quoted, the name by which genrt finds the type that a mirror stands for. It is
// empty if the spelling of t is what an interface holds, as for a type that a function declares.
func (s *Speller) realName(t types.Type) string {
	inner := t
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		inner = p.Elem()
	}
	if named, ok := types.Unalias(inner).(*types.Named); !s.Hides(t) || types.IsInterface(t) || ok && !IsGlobal(named.Obj()) {
		return ""
	}
	return strconv.Quote(strings.ReplaceAll(types.TypeString(t, (*types.Package).Path), ", ", ","))
}

// Assert spells the type assertion of v that has two results, or with one the other.
func (s *Speller) Assert(v Operand, t types.Type, one bool) string {
	name := s.realName(t)
	if name == "" {
		return v.Primary() + ".(" + s.Plain(t) + ")"
	}
	text := fmt.Sprintf("%s[%s](%s, %s)", s.Runtime("Assert"), s.Plain(t), v.Text, name)
	if one {
		return s.Runtime("Must") + "(" + text + ")"
	}
	return text
}

// Holds spells the test whether the interface v holds a t.
func (s *Speller) Holds(v Operand, t types.Type) string {
	if s.realName(t) == "" {
		return fmt.Sprintf("%s[%s](%s)", s.Runtime("Is"), s.Plain(t), v.Text)
	}
	return s.Runtime("OK") + "(" + s.Assert(v, t, false) + ")"
}

// wrap spells a value that has its own type as an interface.
func (s *Speller) wrap(text string, t, face types.Type) string {
	name := s.realName(t)
	if name == "" {
		return text
	}
	s.Define("keep", "kept", func(string) string { return fmt.Sprintf("var _ = %s(%s)", s.Runtime("Keep"), s.Original) })
	return fmt.Sprintf("%s[%s](%s, %s)", s.Runtime("Wrap"), s.Plain(face), text, name)
}

// Constant spells a constant by its value.
func (s *Speller) Constant(v constant.Value, t types.Type) string {
	basic, _ := t.Underlying().(*types.Basic)
	text := v.ExactString()
	switch {
	case basic.Info()&types.IsComplex != 0:
		f, _ := constant.Float64Val(constant.Real(v))
		imaginary, _ := constant.Float64Val(constant.Imag(v))
		text = fmt.Sprint(complex(f, imaginary))
	case basic.Info()&types.IsFloat != 0:
		f, _ := constant.Float64Val(constant.ToFloat(v))
		if text = strconv.FormatFloat(f, 'g', -1, 64); !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
	case basic.Info()&types.IsInteger != 0:
		text = constant.ToInt(v).ExactString()
	}
	if natural := slices.Contains([]types.BasicKind{types.Int, types.Float64, types.Bool, types.String}, basic.Kind()); t != basic || !natural && basic.Info()&types.IsUntyped == 0 {
		return s.Plain(t) + "(" + text + ")"
	}
	if text[0] == '-' {
		return "(" + text + ")"
	}
	return text
}

// Copied reports whether a function cannot be called by its own name.
func (s *Speller) Copied(in *analysis.Instance) bool {
	hidden := in.Named.Object() == nil || !s.Accessible(ir.Origin(in.Named).Object())
	if in.Rule.Kind != analysis.Code {
		return in.Refusal != "" || in.Rule.Kind == analysis.Opaque && hidden
	}
	return in.Translated || hidden || slices.ContainsFunc(in.Interface(), func(p Place) bool { return s.Hides(p.Type) }) || slices.ContainsFunc(in.Named.TypeArgs(), s.Hides)
}

// Declared spells the name of a function, with its type arguments.
func (s *Speller) Declared(in *analysis.Instance) string {
	var args []string
	for _, t := range in.Named.TypeArgs() {
		if in.Rule.Kind != analysis.Returns { // or else they follow from the argument
			args = append(args, s.Plain(t))
		}
	}
	return s.Qualify(ir.Origin(in.Named).Object()) + bracketed(args)
}
