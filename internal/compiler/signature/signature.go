// Package signature reads what a function's parameters mean to a model: which
// hold the inputs, which are random generators, and which are data.
package signature

import (
	"errors"
	"fmt"
	"go/types"
	"slices"
)

// Role is what a parameter, or a field of one, is for.
type Role int

// The roles.
const (
	Data      Role = iota
	Inputs         // a slice of all the inputs
	Input          // one of them
	Struct         // a struct, or a pointer to one, with some field that is not data
	Generator      // a *Rand or a Source of math/rand/v2
	// OldGenerator is one of math/rand.
	OldGenerator
	Context
)

// Part is a parameter, or a field of one whose role is Struct.
type Part struct {
	*types.Var
	Role   Role
	Fields []Part
	// Path selects a field, through the structs that embed it.
	Path string
	// foreign is set for an unexported field of another package, which can only be data.
	foreign bool
}

// Model is the form of a model.
type Model struct {
	// Params holds the receiver first, if there is one.
	Params []Part
	// Names are those of the inputs, or nil if they are a slice.
	Names []string
	// Vector is set if the result is a slice, and Fails if an error follows it.
	Vector, Fails, Variadic bool
}

// Read returns the form of a function that is declared in pkg. Its error completes
// a sentence about the function.
func Read(sig *types.Signature, pkg *types.Package) (*Model, error) {
	results := slices.Collect(sig.Results().Variables())
	m := &Model{Variadic: sig.Variadic()}
	if m.Fails = len(results) == 2 && types.Identical(results[1].Type(), types.Universe.Lookup("error").Type()); m.Fails {
		results = results[:1]
	}
	switch {
	case sig.TypeParams().Len()+sig.RecvTypeParams().Len() > 0:
		return nil, errors.New("is generic; make a model of a function that calls it with float64")
	case len(results) != 1 || !isFloat(results[0].Type()) && !isFloatSlice(results[0].Type()):
		return nil, errors.New("must return one float64 or one []float64 to be a model, with an error or without")
	}
	m.Vector = !isFloat(results[0].Type())

	for v := range sig.Params().Variables() {
		m.Params = append(m.Params, Part{Var: v, Role: supplied(v.Type())})
	}
	first := 0
	if sig.Recv() != nil {
		m.Params, first = slices.Insert(m.Params, 0, Part{Var: sig.Recv()}), 1
	}
	for i := range m.Params {
		m.Params[i].open(pkg)
	}
	if !m.findInputs(m.Params[first:]) && !m.findInputs(m.Params[:first]) {
		return nil, errors.New("has no input; a model takes a []float64 first, float64 parameters, or a struct with float64 fields")
	}
	for i := range m.Params {
		if p := &m.Params[i]; slices.ContainsFunc(p.Fields, func(f Part) bool { return f.Role != Data }) {
			p.Role = Struct
		} else {
			p.Fields = nil
		}
	}
	return m, nil
}

// findInputs takes a first parameter that is a slice; else those that are floats;
// else the first struct with floats, or slice.
func (m *Model) findInputs(params []Part) bool {
	if len(params) > 0 && params[0].Kind() != types.RecvVar {
		if isFloatSlice(params[0].Type()) {
			params[0].Role = Inputs
			return true
		}
		if m.takeFloats(params) {
			return true
		}
	}
	for i, p := range params {
		if isFloatSlice(p.Type()) {
			params[i].Role = Inputs
			return true
		}
		if m.takeFloats(p.Fields) {
			return true
		}
	}
	return false
}

func (m *Model) takeFloats(parts []Part) bool {
	for i, p := range parts {
		if isFloat(p.Type()) && !p.foreign {
			name := p.Name()
			if name == "" || name == "_" {
				name = fmt.Sprintf("x[%d]", len(m.Names))
			}
			parts[i].Role, m.Names = Input, append(m.Names, name)
		}
	}
	return m.Names != nil
}

// open lists the fields of a parameter that is a struct, or points to one.
func (p *Part) open(pkg *types.Package) {
	t := p.Type()
	if p.IsPointer() {
		t = t.Underlying().(*types.Pointer).Elem()
	}
	if p.Role == Data {
		p.Fields = fieldsOf(t, pkg, "")
	}
}

// fieldsOf takes an embedded struct apart if it has something besides data to offer.
func fieldsOf(t types.Type, pkg *types.Package, prefix string) (parts []Part) {
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	for f := range s.Fields() {
		part := Part{Var: f, Path: prefix + f.Name(), foreign: !f.Exported() && f.Pkg() != pkg}
		var inner []Part
		if !part.foreign {
			if part.Role = supplied(f.Type()); f.Embedded() {
				inner = fieldsOf(f.Type(), pkg, part.Path+".")
			}
		}
		switch {
		case f.Name() == "_" || packageOf(f.Type()) == "sync":
		case slices.ContainsFunc(inner, func(p Part) bool { return p.Role != Data || isFloat(p.Type()) && !p.foreign }):
			parts = append(parts, inner...)
		default:
			parts = append(parts, part)
		}
	}
	return parts
}

// IsPointer reports whether the part is a pointer.
func (p Part) IsPointer() bool {
	_, ok := p.Type().Underlying().(*types.Pointer)
	return ok
}

// IsEmpty reports whether the part is a receiver with nothing in it.
func (p Part) IsEmpty() bool {
	s, ok := p.Type().Underlying().(*types.Struct)
	return ok && s.NumFields() == 0 && p.Kind() == types.RecvVar
}

// Passed reports whether the generated XSmooth and NewX take this parameter. They
// take all but those that hold nothing except inputs, which come in x. The values in
// the input fields of a struct that is passed are ignored.
func (p Part) Passed() bool {
	if p.Role == Struct {
		return slices.ContainsFunc(p.Fields, Part.Passed)
	}
	return p.Role != Input && p.Role != Inputs
}

// Has reports whether the part or one of its fields has one of the roles.
func (p Part) Has(roles ...Role) bool {
	return slices.Contains(roles, p.Role) || slices.ContainsFunc(p.Fields, func(f Part) bool { return f.Has(roles...) })
}

// supplied returns the role of a type whose values the user does not give.
func supplied(t types.Type) Role {
	name := ""
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		name, t = "*", pointer.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		name += packageOf(t) + "." + named.Obj().Name()
	}
	switch name {
	case "*math/rand/v2.Rand", "math/rand/v2.Source":
		return Generator
	case "*math/rand.Rand", "math/rand.Source", "math/rand.Source64":
		return OldGenerator
	case "context.Context":
		return Context
	}
	return Data
}

func packageOf(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path()
	}
	return ""
}

func isFloat(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Kind() == types.Float64
}

func isFloatSlice(t types.Type) bool {
	s, ok := t.Underlying().(*types.Slice)
	return ok && isFloat(s.Elem())
}
