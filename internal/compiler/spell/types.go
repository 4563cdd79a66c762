package spell

import (
	"fmt"
	"go/types"
	"maps"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// Place is where a value is, which decides its representation.
type Place = analysis.Place

// Speller spells the code of one model.
type Speller struct {
	*File
	A *analysis.Analysis
	// Resuming selects genrt.Num and genrt.Boxes, in place of T and genrt.Run.
	Resuming bool
	// Flipping, with Resuming, selects float64 in place of genrt.Num. That needs no boxes.
	Flipping bool
	// Original spells the model's own function.
	Original string

	prefix     string
	defined    map[string]string
	ids, reals *typeutil.Map
}

// Runner spells the type of package genrt that runs code which resumes.
func (s *Speller) Runner() string {
	if s.Flipping {
		return s.Runtime("Flipper")
	} else if s.A.Boundaries {
		return s.Runtime("Tape")
	}
	return s.Runtime("Machine")
}

// Boxes reports whether the code keeps numbers in boxes.
func (s *Speller) Boxes() bool { return s.A.Boxes && !s.Flipping }

// NewSpeller returns a Speller whose declarations have names that start with prefix.
func NewSpeller(f *File, a *analysis.Analysis, prefix string) *Speller {
	return &Speller{File: f, A: a, prefix: Lower(prefix), defined: map[string]string{}, ids: new(typeutil.Map), reals: new(typeutil.Map)}
}

// Unspellable is the panic for something that the generated file has no way to say.
type Unspellable string

// Named claims a package-level name for the model.
func (s *Speller) Named(hint string) string { return s.Claim(s.prefix + Upper(hint)) }

// Define returns the name of the declaration with the given key, which write makes on first use.
func (s *Speller) Define(key, hint string, write func(name string) string) string {
	name, ok := s.defined[key]
	if !ok {
		name = s.Named(hint)
		s.defined[key] = name
		text := write(name)
		s.Declarations = append(s.Declarations, text)
	}
	return name
}

// Attempt runs f with a Speller for code that resumes. If that reports failure, what it has
// declared is taken back.
func (s *Speller) Attempt(f func(*Speller) bool) {
	trial, declared := *s, len(s.Declarations)
	if trial.Resuming, trial.defined = true, maps.Clone(s.defined); !f(&trial) {
		s.Declarations = s.Declarations[:declared]
	}
}

// For returns a Speller for another analysis of the model, which uses what s has declared so far.
func (s *Speller) For(a *analysis.Analysis) *Speller {
	other := *s
	other.A, other.defined = a, maps.Clone(s.defined)
	return &other
}

// key is equal for two places that are spelt alike.
func (s *Speller) key(p Place) string {
	if s.ids.At(p.Type) == nil {
		s.ids.Set(p.Type, s.ids.Len())
	}
	return fmt.Sprint(s.ids.At(p.Type), p.Pattern())
}

// Generic is the list of type parameters of translated code.
func (s *Speller) Generic() string {
	return fmt.Sprintf("[%s %s[%[1]s]]", s.T, s.Library("num", "Real"))
}

// Num spells the type of an active number.
func (s *Speller) Num() string {
	if s.Flipping {
		return s.Universal("float64")
	} else if s.Resuming {
		return s.Runtime("Num")
	}
	return s.T
}

// Plain spells a type as it is.
func (s *Speller) Plain(t types.Type) string { return s.Type(Place{Type: t}) }

// Type spells the type of a place.
func (s *Speller) Type(p Place) string {
	switch t := types.Unalias(p.Type).(type) {
	case *types.Named:
		if _, basic := t.Underlying().(*types.Basic); !basic || !p.Retyped() {
			return s.named(t, p)
		}
		return s.Num()
	case *types.Basic:
		if p.Retyped() {
			return s.Num()
		} else if t.Kind() == types.UnsafePointer {
			return s.Imported("unsafe", "unsafe") + ".Pointer"
		}
		return s.Universal(types.Default(t).String())
	case *types.Pointer:
		return "*" + s.Type(p.Part(0))
	case *types.Slice:
		return "[]" + s.Type(p.Part(0))
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.Type(p.Part(0)))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", s.Plain(t.Key()), s.Type(p.Part(0)))
	case *types.Chan:
		return [...]string{types.SendRecv: "chan (", types.SendOnly: "chan<- (", types.RecvOnly: "<-chan ("}[t.Dir()] + s.Type(p.Part(0)) + ")"
	case *types.Signature:
		return "func" + s.Signature(p.Parts(), t.Params().Len(), t.Variadic(), nil)
	case *types.Struct:
		return s.fields(t, p)
	case *types.Interface:
		var methods []string
		for m := range t.Methods() {
			if !s.Accessible(m) {
				panic(Unspellable(fmt.Sprintf("an interface with the unexported method %s cannot be copied from its package", m.FullName())))
			}
			methods = append(methods, m.Name()+strings.TrimPrefix(s.Plain(m.Signature()), "func"))
		}
		if methods == nil && s.home.Scope().Lookup("any") == nil {
			return "any"
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	}
	panic(Unspellable(fmt.Sprintf("the type %v has no spelling", p.Type)))
}

// named spells a named type. If it is retyped, it gets a generic twin. Methods become
// functions, so that has none.
func (s *Speller) named(t *types.Named, p Place) string {
	obj := t.Obj()
	switch {
	case p.Retyped():
		return s.Define("twin "+s.key(p), obj.Name(), func(name string) string {
			generic := *s
			generic.Resuming, generic.Flipping = false, false
			return fmt.Sprintf("// %s is %s with its input-dependent floats as %s.\ntype %[1]s[%[3]s %s] %s",
				name, obj.Name(), s.T, s.Plain(types.NewInterfaceType(nil, nil)), generic.Type(Place{Type: t.Underlying(), Node: p.Node}))
		}) + "[" + s.Num() + "]"
	case obj.Pkg() == nil:
		return s.Universal(obj.Name())
	case s.real(t):
		var args []string
		for arg := range t.TypeArgs().Types() {
			args = append(args, s.Plain(arg))
		}
		return s.Qualify(obj) + bracketed(args)
	}
	return s.mirror(t)
}

// bracketed spells a list of type arguments, which may be empty.
func bracketed(args []string) string {
	if args == nil {
		return ""
	}
	return "[" + strings.Join(args, ", ") + "]"
}

func (s *Speller) fields(t *types.Struct, p Place) string {
	var fields []string
	for i, part := range p.Parts() {
		field, text := t.Field(i), s.Type(part)
		// An embedded field whose type is spelt otherwise must keep its own name.
		if !field.Embedded() || p.Retyped() || !strings.HasSuffix("."+strings.TrimPrefix(text, "*"), "."+field.Name()) {
			text = field.Name() + " " + text
		}
		if tag := t.Tag(i); tag != "" && !p.Retyped() {
			text += " " + strconv.Quote(tag)
		}
		fields = append(fields, text)
	}
	if fields == nil {
		return "struct{}"
	}
	return "struct {\n" + strings.Join(fields, "\n") + "\n}"
}

// Signature spells n parameters and then the results, with names as far as they are given.
func (s *Speller) Signature(places []Place, n int, variadic bool, names []string) string {
	texts := make([]string, len(places))
	for i, p := range places {
		if texts[i] = s.Type(p); variadic && i == n-1 {
			texts[i] = "..." + s.Type(p.Part(0))
		}
		if i < len(names) {
			texts[i] = names[i] + " " + texts[i]
		}
	}
	return "(" + strings.Join(texts[:n], ", ") + ") (" + strings.Join(texts[n:], ", ") + ")"
}

// Universal spells a predeclared name, which the package may have taken for something else.
func (s *Speller) Universal(name string) string {
	switch {
	case s.home.Scope().Lookup(name) == nil:
		return name
	case name == "min" || name == "max" || name == "cap":
		return s.Runtime(Upper(name))
	}
	panic(Unspellable("the translation needs the built-in " + name + ", which the package declares anew; rename that"))
}
