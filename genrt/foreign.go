package genrt

import (
	"cmp"
	"fmt"
	"reflect"
	"sync"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/fault"
)

// Code that is copied from another package needs types that it cannot name, and fields
// that it cannot reach. It uses mirrors: types of its own with the same layout.

// Cast returns v as a type with the same layout.
func Cast[To, From any](v From) To { return *(*To)(unsafe.Pointer(&v)) }

// Mirrors panics unless the two types have the same layout. Generated files call it as
// the program starts, since a type may have changed after they were written.
func Mirrors[Mirror, Real any]() bool {
	if original := reflect.TypeFor[Real](); !alike(reflect.TypeFor[Mirror](), original, map[reflect.Type]bool{}) {
		panic(fmt.Sprintf("smooth: the type %v has changed since its models were translated; run smooth gen", original))
	}
	return true
}

func alike(a, b reflect.Type, seen map[reflect.Type]bool) bool {
	if a == b || seen[a] {
		return true
	}
	if seen[a] = true; a.Kind() != b.Kind() || a.Size() != b.Size() {
		return false
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return alike(a.Elem(), b.Elem(), seen)
	case reflect.Struct:
		same := a.NumField() == b.NumField()
		for i := 0; same && i < a.NumField(); i++ {
			same = a.Field(i).Name == b.Field(i).Name && alike(a.Field(i).Type, b.Field(i).Type, seen)
		}
		return same
	}
	return true
}

// nameOf spells a type as package go/types does.
func nameOf(t reflect.Type) string {
	switch {
	case t.PkgPath() != "":
		return t.PkgPath() + "." + t.Name()
	case t.Kind() == reflect.Pointer:
		return "*" + nameOf(t.Elem())
	case t.Kind() == reflect.Slice:
		return "[]" + nameOf(t.Elem())
	}
	return t.String()
}

// Go keeps these two for the packages that link to them; see go.dev/issue/67401.

//go:linkname typelinks reflect.typelinks
func typelinks() (sections []unsafe.Pointer, offsets [][]int32)

//go:linkname rtypeOff reflect.rtypeOff
func rtypeOff(section unsafe.Pointer, offset int32) unsafe.Pointer

// linked holds by their names the program's pointer types, and the types that they point
// to. Among them is every type that has methods.
var linked = sync.OnceValue(func() map[string]reflect.Type {
	all := map[string]reflect.Type{}
	sections, offsets := typelinks()
	for i, section := range sections {
		for _, offset := range offsets[i] {
			if t := reflect.TypeOf(Cast[any]([2]unsafe.Pointer{rtypeOff(section, offset)})); t.Kind() == reflect.Pointer {
				all[nameOf(t)], all[nameOf(t.Elem())] = t, t.Elem()
			}
		}
	}
	return all
})

// Keep has the linker keep a function, and so the types that it puts in interfaces.
func Keep(f any) bool { return reflect.ValueOf(f).IsValid() }

// Wrap returns an interface that holds the mirror v as the type with the given name.
func Wrap[I, Mirror any](v Mirror, name string) I {
	var held any = v
	if t := linked()[name]; t != nil && alike(reflect.TypeFor[Mirror](), t, map[reflect.Type]bool{}) {
		held = reflect.NewAt(t, unsafe.Pointer(&v)).Elem().Interface()
	}
	face, ok := held.(I)
	if !ok {
		Refuse("the type " + name + " is not as it was when the model was translated, or cannot be found")
	}
	return face
}

// Assert is v.(T) with its second result, for the type with the given name.
func Assert[Mirror any](v any, name string) (mirror Mirror, ok bool) {
	if mirror, ok = v.(Mirror); ok || v == nil || nameOf(reflect.TypeOf(v)) != name {
		return mirror, ok
	}
	if !alike(reflect.TypeFor[Mirror](), reflect.TypeOf(v), map[reflect.Type]bool{}) {
		Refuse("the type " + name + " is not as it was when the model was translated")
	}
	return *(*Mirror)(placed(reflect.ValueOf(v)).Addr().UnsafePointer()), true
}

// Must ends an assertion that has one result.
func Must[T any](v T, ok bool) T {
	if !ok {
		panic("interface conversion: the interface does not hold the type asserted")
	}
	return v
}

// OK ends an assertion that is only a test.
func OK[T any](_ T, ok bool) bool { return ok }

// Is reports whether v.(T) succeeds.
func Is[T any](v any) bool {
	_, ok := v.(T)
	return ok
}

// Min stands in for the built-in function, where a package has taken its name.
func Min[E cmp.Ordered](a E, rest ...E) E {
	for _, b := range rest {
		a = min(a, b)
	}
	return a
}

// Max is like Min.
func Max[E cmp.Ordered](a E, rest ...E) E {
	for _, b := range rest {
		a = max(a, b)
	}
	return a
}

// Cap is like Min.
func Cap[S ~[]E, E any](s S) int { return cap(s) }

// Refuse fails the run because it has come to something that has no translation.
func Refuse(why string) {
	fault.Raise("%w: %s; smooth estimate takes the model as it is", fault.ErrInput, why)
}
