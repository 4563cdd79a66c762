package merge

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/rewind"
	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// other is a cell that has pointers in it. What it saves has a type that only it knows.
type other interface {
	save() any
	restore(saved any)
	appendKey(key []byte) []byte
	// follow lists what it leads to.
	follow()
	// target returns where it holds an address, if the cells that it leads to say which memory that is.
	target() *unsafe.Pointer
	// lasts reports whether what it holds has a meaning in another run of the model.
	lasts() bool
}

func (s *State[T]) add(at unsafe.Pointer, cell other) {
	if s.isNew(at) {
		s.others = append(s.others, otherCell{s.role, cell})
		s.follow(len(s.others) - 1)
	}
}

// value saves a cell by copying it.
type value[E any] struct{ at *E }

func (v value[E]) save() any { return new(*v.at) }

func (v value[E]) restore(saved any) { *v.at = *saved.(*E) }

// reference is a pointer, a slice, a map, a function or an interface.
type reference[E any] struct {
	value[E]
	visit func()
	// named is set if the cells that it leads to say which memory that is. Otherwise its address does.
	named bool
}

// Reference lists a cell that refers to other memory. visit lists the cells that it leads to now, unless it is nil.
func Reference[T num.Real[T], E any](s *State[T], at *E, named bool, visit func()) {
	s.add(unsafe.Pointer(at), reference[E]{value[E]{at}, visit, named})
}

func (r reference[E]) follow() {
	if r.visit != nil {
		r.visit()
	}
}

func (r reference[E]) target() *unsafe.Pointer {
	if !r.named {
		return nil
	}
	return (*unsafe.Pointer)(unsafe.Pointer(r.at))
}

func (r reference[E]) isNil() bool { return *(*unsafe.Pointer)(unsafe.Pointer(r.at)) == nil }

func (r reference[E]) lasts() bool { return r.named || r.isNil() }

func (r reference[E]) appendKey(key []byte) []byte {
	if !r.named || r.isNil() {
		return append(append(key, 0), bytesOf(r.at)...)
	}
	return append(append(key, 1), bytesOf(r.at)[unsafe.Sizeof(uintptr(0)):]...) // the length and capacity of a slice
}

// leaf is for a cell that leads to no other.
type leaf struct{}

func (leaf) follow() {}

func (leaf) target() *unsafe.Pointer { return nil }

func (leaf) lasts() bool { return true }

type text[S ~string] struct {
	value[S]
	leaf
}

// Text lists a string.
func Text[T num.Real[T], S ~string](s *State[T], at *S) {
	s.add(unsafe.Pointer(at), text[S]{value: value[S]{at}})
}

func (t text[S]) appendKey(key []byte) []byte {
	return append(binary.AppendUvarint(key, uint64(len(*t.at))), *t.at...)
}

// table is the entries of a map.
type table[T num.Real[T], K cmp.Ordered, E any] struct {
	entries map[K]E
	leaf
}

// Table lists the entries of a map. E is T, or has no pointers in it.
func Table[T num.Real[T], M ~map[K]E, K cmp.Ordered, E any](s *State[T], m M) {
	if m != nil {
		s.add(*(*unsafe.Pointer)(unsafe.Pointer(&m)), table[T, K, E]{entries: m})
	}
}

func (t table[T, K, E]) save() any { return maps.Clone(t.entries) }

func (t table[T, K, E]) restore(saved any) {
	clear(t.entries)
	maps.Copy(t.entries, saved.(map[K]E))
}

func (t table[T, K, E]) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(t.entries)))
	for _, k := range slices.Sorted(maps.Keys(t.entries)) {
		key = fmt.Appendf(key, "%#v;", k)
		if number, ok := any(new(t.entries[k])).(*T); ok {
			key = hook.AppendKey(key, number)
		} else {
			key = append(key, bytesOf(new(t.entries[k]))...)
		}
	}
	return key
}

// Generator lists the position of a Rand or a Source of either package rand.
func Generator[T num.Real[T], G any](s *State[T], g G) {
	if r, ok := any(g).(*rand.Rand); ok && r != nil {
		if recording, ok := scenario.SourceOf(r).(*rewind.Recording); ok {
			s.Plain(unsafe.Pointer(&recording.At), unsafe.Sizeof(recording.At))
			return
		}
	}
	if !scenario.Memory(g, s.Plain) {
		s.refuse()
	}
}
