// Package hook is how package logic and the sub-model functions reach the walk
// behind a number, whatever types are nested around it.
package hook

import "github.com/smoothad/smooth/internal/elem"

// Smoother is a handle on a walk. Its methods are reached through this package
// alone, so it can grow without breaking users' number types.
type Smoother[T any] interface{ walk() Walk[T] }

// Walk is what a smoothing number type implements.
type Walk[T any] interface {
	// Below returns the weight of x < y as a function of x and y. ok is false
	// at infinite sharpness.
	Below() (f elem.Func, ok bool)
	// Branch decides a condition that has the weights p and q.
	Branch(p, q T, crisp bool) bool
}

// Handle makes a Smoother of a Walk. It costs no allocation if W is a pointer.
type Handle[T any, W Walk[T]] struct{ W W }

func (h Handle[T, W]) walk() Walk[T] { return h.W }

// Open returns the walk behind s, which must not be nil.
func Open[T any](s Smoother[T]) Walk[T] { return s.walk() }

// Lift presents a walk over U as a walk over T.
func Lift[T, U any](s Smoother[U], constant func(U) T, value func(T) U) Smoother[T] {
	if s == nil {
		return nil
	}
	return Handle[T, *lifted[T, U]]{&lifted[T, U]{Open(s), constant, value}}
}

type lifted[T, U any] struct {
	inner    Walk[U]
	constant func(U) T
	value    func(T) U
}

func (l *lifted[T, U]) Below() (elem.Func, bool) { return l.inner.Below() }

func (l *lifted[T, U]) Branch(p, q T, crisp bool) bool {
	return l.inner.Branch(l.value(p), l.value(q), crisp)
}
