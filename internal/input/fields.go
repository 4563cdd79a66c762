package input

import (
	"reflect"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/deep"
)

// field is one that a file may give for a struct.
type field struct {
	reflect.StructField
	names []string // its own, and those of its tags
	// A field that is absent from a file is an error, unless its tag allows that, or
	// it is private: a generator, or unexported among exported ones.
	optional, private bool
}

// fieldsOf lists the fields of a struct, with those of the structs that it embeds.
func fieldsOf(t reflect.Type) (fields []field) {
	var within []int // an embedded field that is read whole
	for _, f := range reflect.VisibleFields(t) {
		if within != nil && len(f.Index) > len(within) && slices.Equal(f.Index[:len(within)], within) {
			continue
		}
		if f.Anonymous && f.Type.Kind() == reflect.Struct && !isScalar(f.Type) && packageOf(f.Type) != "sync" && f.Tag.Get("json") == "" {
			continue
		}
		if within = f.Index; f.Name == "_" || f.Type.PkgPath() == "sync" {
			continue
		}
		one := field{StructField: f, names: []string{f.Name}, private: slices.Contains([]string{"math/rand", "math/rand/v2", "context", "sync"}, packageOf(f.Type))}
		for _, key := range []string{"json", "csv"} {
			name, options, _ := strings.Cut(f.Tag.Get(key), ",")
			if one.optional = one.optional || name == "-" || strings.Contains(options, "omit"); name != "" && name != "-" {
				one.names = append(one.names, name)
			}
		}
		fields = append(fields, one)
	}
	if slices.ContainsFunc(fields, func(f field) bool { return f.IsExported() }) {
		for i := range fields {
			fields[i].private = fields[i].private || !fields[i].IsExported()
		}
	}
	return fields
}

func packageOf(t reflect.Type) string {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath()
}

// in returns the field within v, settable even if it is unexported.
func (f *field) in(v reflect.Value) reflect.Value { return deep.Settable(v.FieldByIndex(f.Index)) }

// likeness is that of the best of the field's names.
func (f *field) likeness(given string) (most int) {
	for _, name := range f.names {
		most = max(most, likeness(given, name))
	}
	return most
}

// fieldFor returns which field has the given name, or -1.
func fieldFor(given string, fields []field) int {
	i, tied := closest(len(fields), func(i int) int { return fields[i].likeness(given) })
	if tied {
		return -1
	}
	return i
}

// absent returns the names of the fields that were not given: those that are needed,
// and the private ones.
func absent(fields []field, given func(i int) bool) (needed, private []string) {
	for i, f := range fields {
		switch name := f.names[len(f.names)-1]; {
		case given(i) || f.optional:
		case f.private:
			private = append(private, name)
		default:
			needed = append(needed, name)
		}
	}
	return needed, private
}
