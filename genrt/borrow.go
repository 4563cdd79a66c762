package genrt

import (
	"bytes"
	"reflect"
	"strings"
	"sync"
	"unsafe"
)

// Show replaces each box that the values hold or refer to by its bare value, for code
// that prints them. The function that it returns puts the boxes back.
func (r *Run[T]) Show(values ...any) (restore func()) {
	return show(values, func(v float64) float64 { return r.Unbox(v).Float64() }, func(v float32) float32 { return float32(r.Unbox32(v).Float64()) })
}

// Show is Run.Show.
func (b *Boxes) Show(values ...any) (restore func()) {
	return show(values, func(v float64) float64 { return b.Unbox(v).V }, func(v float32) float32 { return v })
}

func show(values []any, bare func(float64) float64, bare32 func(float32) float32) (restore func()) {
	var undo []func()
	w := walker{seen: map[visited]bool{}}
	w.float = func(v reflect.Value) {
		switch at := v.Addr().UnsafePointer(); {
		case v.Float() == v.Float():
		case v.Kind() == reflect.Float64:
			undo = append(undo, swap((*float64)(at), bare(*(*float64)(at))))
		default:
			undo = append(undo, swap((*float32)(at), bare32(*(*float32)(at))))
		}
	}
	w.table = func(m reflect.Value, entries []entry) {
		for _, e := range entries {
			if e.changed {
				m.SetMapIndex(e.key, e.value)
				undo = append(undo, func() { m.SetMapIndex(e.key, e.was) })
			}
		}
	}
	w.changes = func() int { return len(undo) }
	w.walk(reflect.ValueOf(&values).Elem())
	return func() { runAll(undo) }
}

// swap sets a float that is a NaN, unless it is to stay one, and returns what undoes that.
func swap[F float32 | float64](place *F, to F) func() {
	was := *place
	if to != to {
		return func() {}
	}
	*place = to
	return func() { *place = was }
}

func runAll(list []func()) {
	for _, f := range list {
		f()
	}
}

// Borrow lends a run all the memory that the pointers lead to, which belongs to the
// program around the model. The function that it returns gives that back as it was,
// so every path starts alike, and no box outlives its run. Runs take turns by the lock.
func Borrow(lock *sync.Mutex, pointers ...any) (giveBack func()) {
	lock.Lock()
	var undo []func()
	w := walker{seen: map[visited]bool{}}
	w.block = func(s reflect.Value) {
		kept := reflect.MakeSlice(s.Type(), s.Len(), s.Len())
		reflect.Copy(kept, s)
		undo = append(undo, func() {
			// Others may be reading what has not changed, and it may be in read-only memory.
			if !bytes.Equal(bytesOf(s), bytesOf(kept)) {
				reflect.Copy(s, kept)
			}
		})
	}
	w.table = func(m reflect.Value, entries []entry) {
		undo = append(undo, func() {
			same := m.Len() == len(entries)
			for i := 0; same && i < len(entries); i++ {
				now := m.MapIndex(entries[i].key)
				same = now.IsValid() && bytes.Equal(bytesOf(alone(placed(now))), bytesOf(alone(entries[i].value)))
			}
			if !same {
				m.Clear()
				for _, e := range entries {
					m.SetMapIndex(e.key, e.value)
				}
			}
		})
	}
	w.walk(reflect.ValueOf(&pointers).Elem())
	return func() {
		runAll(undo)
		lock.Unlock()
	}
}

func bytesOf(s reflect.Value) []byte {
	return unsafe.Slice((*byte)(s.UnsafePointer()), s.Len()*int(s.Type().Elem().Size()))
}

// alone returns the slice whose one element is v.
func alone(v reflect.Value) reflect.Value {
	return reflect.SliceAt(v.Type(), v.Addr().UnsafePointer(), 1)
}

// placed returns an addressable copy of v.
func placed(v reflect.Value) reflect.Value {
	place := reflect.New(v.Type()).Elem()
	place.Set(v)
	return place
}

// walker visits all the memory that a value leads to, unexported fields included.
type walker struct {
	seen map[visited]bool
	// block gets, as a slice, each stretch of memory that a pointer or a slice refers to.
	block func(reflect.Value)
	// float gets each float, and changes counts those that it has changed.
	float   func(reflect.Value)
	changes func() int
	// table gets each map, after copies of its values have been visited.
	table func(reflect.Value, []entry)
}

type visited struct {
	at     unsafe.Pointer
	length int
	typ    reflect.Type
}

type entry struct {
	key, value, was reflect.Value
	changed         bool
}

// system reports whether t belongs to a package whose state others use meanwhile, such
// as a file or a logger. A Once is part of the state that it guards.
func system(t reflect.Type) bool {
	first, _, _ := strings.Cut(t.PkgPath(), "/")
	return strings.Contains(" os log net io bufio time context reflect testing sync ", " "+first+" ") &&
		t != reflect.TypeFor[sync.Once]() && t.PkgPath() != "sync/atomic"
}

func (w *walker) first(v reflect.Value, length int) bool {
	key := visited{v.UnsafePointer(), length, v.Type()}
	was := w.seen[key]
	w.seen[key] = true
	return !was && !v.IsNil()
}

// walk takes an addressable value.
func (w *walker) walk(v reflect.Value) {
	if v.Kind() == reflect.Struct && system(v.Type()) {
		return
	}
	v = reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem() // which may be set
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		if w.float != nil {
			w.float(v)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			w.walk(v.Field(i))
		}
	case reflect.Array:
		w.elements(v)
	case reflect.Pointer:
		if w.first(v, 1) && !system(v.Type().Elem()) {
			w.stretch(alone(v.Elem()))
		}
	case reflect.Slice:
		if w.first(v, v.Cap()) {
			w.stretch(v.Slice(0, v.Cap()))
		}
	case reflect.Interface:
		w.dynamic(v)
	case reflect.Map:
		if w.first(v, 0) {
			w.entries(v)
		}
	}
}

func (w *walker) stretch(s reflect.Value) {
	if w.block != nil {
		w.block(s)
	}
	w.elements(s)
}

func (w *walker) elements(v reflect.Value) {
	kind := v.Type().Elem().Kind()
	if kind == reflect.String || kind <= reflect.Complex128 && (w.float == nil || kind < reflect.Float32) {
		return
	}
	for i := range v.Len() {
		w.walk(v.Index(i))
	}
}

// dynamic visits what an interface holds. That is the interface's second word itself if it
// has the shape of a pointer, and otherwise where that word points.
func (w *walker) dynamic(v reflect.Value) {
	if v.IsNil() {
		return
	}
	held := placed(v.Elem())
	word := (*[2]unsafe.Pointer)(v.Addr().UnsafePointer())[1]
	if held.Type().Size() != unsafe.Sizeof(word) || *(*uintptr)(held.Addr().UnsafePointer()) != uintptr(word) {
		held = reflect.NewAt(held.Type(), word).Elem()
	}
	w.walk(held)
}

func (w *walker) entries(m reflect.Value) {
	var entries []entry
	for key, value := range m.Seq2() {
		e := entry{key: key, value: placed(value), was: value}
		if w.changes == nil {
			w.walk(e.value)
		} else {
			before := w.changes()
			w.walk(e.value)
			e.changed = w.changes() > before
		}
		w.walk(placed(key))
		entries = append(entries, e)
	}
	w.table(m, entries)
}
