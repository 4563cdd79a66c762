package randgo

import (
	"fmt"
	"slices"
	"strings"
)

type kind int

const (
	float kind = iota
	integer
	label // a bool or a string, which only a machine writes and reads
	pointer
	link // a pointer from a struct to its own type, which may be nil
	array
	slice
	mapping // with the keys 0 and 1, or false and true
	record
	callable
	dynamic   // an interface, empty or not
	parameter // of a generic function
)

// arrayLength is also the greatest length of a slice.
const arrayLength = 3

// typ is a Go type with the promises that the generator keeps for it. Two of them
// may be spelled alike, but a value never passes from one to the other.
type typ struct {
	kind kind
	name string
	elem *typ

	frozen   bool // nothing is written through this pointer, slice or map
	boolKeys bool
	numeric  bool // the parameter is int or float64
	closed   bool // the record cannot be given more methods
	fields   []field
	methods  []*function
	members  []*typ     // what the interface may hold
	call     *signature // of a callable
	// construct makes a value of an opaque record, whose fields only its methods name.
	construct func() string

	derived []*typ
}

type field struct {
	name     string
	typ      *typ
	embedded bool
}

func (t *typ) String() string { return t.name }

func (t *typ) is(kinds ...kind) bool { return t != nil && slices.Contains(kinds, t.kind) }

// derive returns the one type of the given kind whose elements are t.
func (t *typ) derive(k kind, frozen bool) *typ {
	for _, d := range t.derived {
		if d.kind == k && d.frozen == frozen {
			return d
		}
	}
	prefix := map[kind]string{pointer: "*", link: "*", array: fmt.Sprintf("[%d]", arrayLength), slice: "[]", mapping: "map[int]"}[k]
	d := &typ{kind: k, name: prefix + t.name, elem: t, frozen: frozen}
	t.derived = append(t.derived, d)
	return d
}

func (t *typ) pointer() *typ { return t.derive(pointer, false) }

func (t *typ) slice() *typ { return t.derive(slice, false) }

// madeOf reports whether t is built by arrays and open records from types that pass the test.
func (t *typ) madeOf(test func(*typ) bool) bool {
	switch t.kind {
	case array:
		return t.elem.madeOf(test)
	case record:
		return t.construct == nil && !slices.ContainsFunc(t.fields, func(f field) bool { return !f.typ.madeOf(test) })
	}
	return test(t)
}

// hasZero reports whether the zero value keeps the promises of t.
func (t *typ) hasZero() bool {
	return t.madeOf(func(part *typ) bool { return part.is(float, integer, link) })
}

func (t *typ) isFlat() bool {
	return t.madeOf(func(part *typ) bool { return part.is(float, integer) })
}

// isImmutable reports whether a copy of a value gives no way to change the original.
func (t *typ) isImmutable() bool {
	return t.madeOf(func(part *typ) bool {
		return part.is(float, integer, callable) || part.frozen && part.elem.isImmutable()
	})
}

// definition spells the struct type of a record.
func (t *typ) definition() string {
	return "struct {\n" + join(t.fields, "\n", func(f field) string {
		if f.embedded {
			return f.typ.name
		}
		return f.name + " " + f.typ.name
	}) + "\n}"
}

func join[E any](items []E, separator string, spell func(E) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = spell(item)
	}
	return strings.Join(parts, separator)
}
