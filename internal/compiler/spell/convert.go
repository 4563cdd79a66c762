package spell

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// Operand is an expression, with the place that gives its representation.
type Operand struct {
	Text string
	Place
	Constant    constant.Value
	Addressable bool
}

// Active reports whether o is a number that may depend on an input.
func (o Operand) Active() bool {
	_, basic := o.Type.Underlying().(*types.Basic)
	return basic && o.Varies(o.Type)
}

// Primary returns the text in a form that a selector or an index may follow.
func (o Operand) Primary() string {
	if strings.ContainsAny(o.Text[:1], "*&<") {
		return "(" + o.Text + ")"
	}
	return o.Text
}

// IsSingle reports whether t is a float32.
func IsSingle(t types.Type) bool { return t.Underlying() == types.Typ[types.Float32] }

// Numeric returns an active number of the type t.
func Numeric(text string, t types.Type) Operand {
	return Operand{Text: text, Place: Place{Type: t, Node: analysis.Number}}
}

// as converts text from one basic type to another, unless they are the same.
func (s *Speller) as(to, from types.Type, text string) string {
	if types.Identical(to, types.Default(from)) {
		return text
	}
	return s.Plain(to) + "(" + text + ")"
}

// boxing spells the method that boxes or unboxes a t.
func (s *Speller) boxing(method string, t types.Type) string {
	if !IsSingle(t) {
		return s.Run + "." + method
	} else if s.Resuming {
		panic(Unspellable("it keeps a float32 in a box"))
	}
	return s.Run + "." + method + "32"
}

// Bare spells a number as a float64 without derivatives.
func (s *Speller) Bare(o Operand) string {
	switch {
	case o.Active() && s.Flipping:
		return s.Number(o)
	case o.Active() && s.Resuming:
		return s.Number(o) + ".V"
	case o.Active():
		return s.Number(o) + ".Float64()"
	case !analysis.IsFloat(o.Type) && !token.IsIdentifier(o.Text), o.Constant != nil && IsSingle(o.Type): // which would take the type around it
		return s.Universal("float64") + "(" + s.Plain(o.Type) + "(" + o.Text + "))"
	}
	return s.as(types.Typ[types.Float64], o.Type, o.Text)
}

// Number spells a number as an active one.
func (s *Speller) Number(o Operand) string {
	switch {
	case o.Retyped():
		return o.Primary()
	case s.Flipping:
		text, float := s.Bare(Operand{Text: o.Text, Place: Place{Type: o.Type}, Constant: o.Constant}), s.Universal("float64")
		if text == o.Text { // which may be a constant, or have an operator
			text = float + "(" + text + ")"
		}
		return text
	case o.Active():
		return s.boxing("Unbox", o.Type) + "(" + s.as(o.Type.Underlying(), o.Type, o.Text) + ")"
	case s.Resuming:
		return "(" + s.Num() + "{V: " + s.Bare(o) + "})"
	}
	return s.Library("num", "Const") + "[" + s.T + "](" + s.Bare(o) + ")"
}

// Convert spells o as a value for a place that it flows to. What it refers to is the
// same there, so only the value itself may need copying.
func (s *Speller) Convert(o Operand, to Place) string {
	if to.Type == nil || o.Type == types.Typ[types.UntypedNil] {
		return o.Text
	}
	switch _, basic := to.Type.Underlying().(*types.Basic); {
	case types.IsInterface(to.Type) && !types.IsInterface(o.Type):
		return s.wrap(s.Convert(o, Place{Type: o.Type, Node: analysis.Boxed}), o.Type, to.Type)
	case basic && to.Retyped():
		return s.Number(o)
	case basic && o.Retyped() && s.Flipping:
		return s.as(to.Type, types.Typ[types.Float64], o.Text)
	case basic && o.Retyped():
		return s.as(to.Type, to.Type.Underlying(), s.boxing("Box", to.Type)+"("+o.Text+")")
	case analysis.IsAggregate(to.Type) && o.Pattern() != to.Pattern():
		return s.copy(o, to)
	}
	return o.Text
}

// Elements spells the slice o as one whose elements can be copied into the slice to. It
// reports whether that is a new slice.
func (s *Speller) Elements(o Operand, to Place) (text string, copied bool) {
	if _, slice := o.Type.Underlying().(*types.Slice); !slice || s.Type(o.Part(0)) == s.Type(to.Part(0)) {
		return o.Text, false
	}
	return s.copy(o, to), true
}

// copy spells a call of a function that copies a struct, an array or a slice part by part.
func (s *Speller) copy(o Operand, to Place) string {
	// Whether a float that is not retyped needs unboxing is not part of its pattern.
	from := o.Place
	key := fmt.Sprint("copy ", s.key(from), " ", s.key(to), s.Resuming, s.Flipping, boxedParts(from))
	declared, called := s.helper()
	return s.Define(key, "copy"+Upper(Word(to.Type)), func(name string) string {
		v, r := s.Local("v"), s.Local("r")
		return fmt.Sprintf("// %s copies %s into another representation.\nfunc %[1]s%[3]s%[2]s %[4]s) (%s %s) {\n%s\nreturn %[5]s\n}", name, v, declared, s.Type(from), r, s.Type(to),
			s.copyParts(Operand{Text: v, Place: from, Addressable: true}, Operand{Text: r, Place: to, Addressable: true}))
	}) + called + o.Text + ")"
}

// helper returns what follows the name of a generated function up to its own parameters, where it is
// declared and where it is called.
func (s *Speller) helper() (declared, called string) {
	declared, called, runType := s.Generic()+"(", "["+s.T+"](", "*"+s.Runtime("Run")+"["+s.T+"]"
	if s.Resuming {
		declared, called, runType = "(", "(", "*"+s.Runtime("Boxes")
	}
	if s.Boxes() {
		declared, called = declared+s.Run+" "+runType+", ", called+s.Run+", "
	}
	return declared, called
}

// Factor spells the factor on the sharpness.
func Factor(m analysis.Manner) string { return strconv.FormatFloat(m.Factor, 'g', -1, 64) }

func boxedParts(p Place) (text string) {
	for _, part := range p.Parts() {
		if text += fmt.Sprint(part.Varies(part.Type)); analysis.IsAggregate(part.Type) {
			text += boxedParts(part)
		}
	}
	return text
}

func (s *Speller) copyParts(v, r Operand) string {
	if fields, ok := r.Type.Underlying().(*types.Struct); ok {
		var lines []string
		for i := range fields.NumFields() {
			if fields.Field(i).Name() != "_" {
				lines = append(lines, s.Field(r, i).Text+" = "+s.Convert(s.Field(v, i), r.Part(i)))
			}
		}
		return strings.Join(lines, "\n")
	}
	i := s.Local("i")
	loop := fmt.Sprintf("for %s := range %s {\n%s[%[1]s] = %[4]s\n}", i, v.Text, r.Text, s.Convert(Operand{Text: v.Text + "[" + i + "]", Place: v.Part(0), Addressable: true}, r.Part(0)))
	if analysis.IsAggregate(r.Type) {
		return loop
	}
	return fmt.Sprintf("if %s != nil {\n%s = %s(%s, %s(%[1]s))\n}\n%[6]s", v.Text, r.Text, s.Universal("make"), s.Type(r.Place), s.Universal("len"), loop)
}
