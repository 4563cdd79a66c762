package scenario

import (
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"unsafe"
)

// Memory shows to visit all that changes when g, a Rand or a Source of either package rand, is drawn from.
// That has no pointers in it. It reports false for a source of an unknown kind.
func Memory(g any, visit func(at unsafe.Pointer, size uintptr)) bool {
	v := reflect.ValueOf(g)
	if g == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return true
	}
	switch g := g.(type) {
	case *rand.Rand:
		return Memory(SourceOf(g), visit)
	case *oldrand.Rand:
		parts := partsOf(g)
		visit(unsafe.Pointer(&parts.readVal), unsafe.Sizeof(parts.readVal)+unsafe.Sizeof(parts.readPos))
		return Memory(parts.src, visit)
	case *oldSource:
		return Memory(g.source, visit)
	case *oldSource64:
		return Memory(g.source, visit)
	case *cursor:
		visit(unsafe.Pointer(&g.position), unsafe.Sizeof(g.position))
		return true
	case *rand.PCG, *rand.ChaCha8:
	default:
		if old, ok := g.(oldrand.Source); !ok || !masks(old) {
			return false
		}
	}
	visit(v.UnsafePointer(), v.Type().Elem().Size())
	return true
}

// Recorded reports whether g is such a generator, and each run reads a recording in its place.
func Recorded(g any) bool {
	if source, ok := g.(rand.Source); ok && masterOf(source) != nil {
		return true
	}
	old, ok := g.(oldrand.Source)
	return ok && oldMasterOf(old) != nil
}
