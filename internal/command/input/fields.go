package input

import (
	"reflect"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/deepvalue"
)

// field is one that a file may give for a struct.
type field struct {
	reflect.StructField
	names []string // its own, and those of its tags
	// A field that is absent from a file is an error, unless its tag allows that, or
	// it is private: a generator, hidden by a namesake, or unexported among exported ones.
	optional, private bool
}

// fieldsOf lists the fields of a struct, with those of the structs that it embeds. One
// that Go's selectors cannot reach by its name alone is known by its path.
func fieldsOf(t reflect.Type) (fields []field) {
	var add func(inner reflect.Type, index []int, path string)
	add = func(inner reflect.Type, index []int, path string) {
		for f := range inner.Fields() {
			f.Index = slices.Concat(index, f.Index)
			switch visible, _ := t.FieldByName(f.Name); {
			case f.Name == "_" || f.Type.PkgPath() == "sync":
			case f.Anonymous && f.Type.Kind() == reflect.Struct && !isScalar(f.Type) && f.Tag.Get("json") == "":
				add(f.Type, f.Index, path+f.Name+".")
			case slices.Equal(visible.Index, f.Index):
				fields = append(fields, newField(f))
			default:
				fields = append(fields, field{StructField: f, names: []string{path + f.Name}, private: true})
			}
		}
	}
	add(t, nil, "")
	if slices.ContainsFunc(fields, func(f field) bool { return f.IsExported() }) {
		for i := range fields {
			fields[i].private = fields[i].private || !fields[i].IsExported()
		}
	}
	return fields
}

func newField(f reflect.StructField) field {
	one := field{StructField: f, names: []string{f.Name}, private: slices.Contains([]string{"math/rand", "math/rand/v2", "context", "sync"}, packageOf(f.Type))}
	for _, key := range []string{"json", "csv"} {
		name, options, _ := strings.Cut(f.Tag.Get(key), ",")
		if one.optional = one.optional || name == "-" || strings.Contains(options, "omit"); name != "" && name != "-" {
			one.names = append(one.names, name)
		}
	}
	return one
}

func packageOf(t reflect.Type) string {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath()
}

// in returns the field within v, settable even if it is unexported.
func (f *field) in(v reflect.Value) reflect.Value { return deepvalue.Settable(v.FieldByIndex(f.Index)) }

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
