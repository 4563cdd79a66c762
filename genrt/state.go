package genrt

import (
	"cmp"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/merge"
	"github.com/smoothad/smooth/num"
)

// State collects the cells of a loop's state.
type State[T num.Real[T]] merge.State[T]

// Variable names what the next cells are reached from. Bit k of ways says that they matter after a turn that returns k.
func (s *State[T]) Variable(name string, ways uint64) { (*merge.State[T])(s).Variable(name, ways) }

// Field gives a closer name to the next cells.
func (s *State[T]) Field(name string) { (*merge.State[T])(s).Field(name) }

// Used says that a line uses the next cells other than linearly.
func (s *State[T]) Used(where string) { (*merge.State[T])(s).Used(where) }

// Beyond runs visit for cells that always matter, since other code may reach them too.
func (s *State[T]) Beyond(visit func()) { (*merge.State[T])(s).Beyond(visit) }

// Number lists a number that paths must agree in.
func (s *State[T]) Number(at *T) { (*merge.State[T])(s).Number(at, false) }

// Mean lists a number in which all that follows is linear.
func (s *State[T]) Mean(at *T) { (*merge.State[T])(s).Number(at, true) }

// PlainCell lists a value that has no pointers in it.
func PlainCell[T num.Real[T], E any](s *State[T], at *E) {
	(*merge.State[T])(s).Plain(unsafe.Pointer(at), unsafe.Sizeof(*at))
}

// TextCell lists a string.
func TextCell[T num.Real[T], S ~string](s *State[T], at *S) { merge.Text((*merge.State[T])(s), at) }

// ReferenceCell lists a pointer, a slice, a map, a function or an interface. visit lists the cells that it leads to
// now, unless it is nil. named says that those tell which memory that is.
func ReferenceCell[T num.Real[T], E any](s *State[T], at *E, named bool, visit func()) {
	merge.Reference((*merge.State[T])(s), at, named, visit)
}

// TableCell lists the entries of a map. E is T, or has no pointers in it.
func TableCell[T num.Real[T], M ~map[K]E, K cmp.Ordered, E any](s *State[T], m M) {
	merge.Table((*merge.State[T])(s), m)
}

// GeneratorCell lists the position of a Rand or a Source.
func GeneratorCell[T num.Real[T], G any](s *State[T], g G) { merge.Generator((*merge.State[T])(s), g) }

// captures are the addresses of what a function value has captured, with the number of its code.
type captures struct {
	code      int
	addresses []any
}

// Capturing returns the function f, and notes for Capture which code it has, and the addresses of what it captures.
func Capturing[T num.Real[T], F any](r *Run[T], f F, code int, addresses ...any) F {
	if r.captures == nil {
		r.captures = map[unsafe.Pointer]captures{}
	}
	r.captures[Cast[unsafe.Pointer](f)] = captures{code, addresses}
	return f
}

// Capture returns one of those addresses, or nil if f has other code.
func Capture[E any, T num.Real[T], F any](r *Run[T], f F, code, i int) *E {
	if c := r.captures[Cast[unsafe.Pointer](f)]; c.code == code {
		return c.addresses[i].(*E)
	}
	return nil
}
