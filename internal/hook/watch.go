package hook

// Guard is the part of a Walk that follows a translation's result. It ends the walk with
// walk.ErrComposed where a number that it watches is used other than linearly.
type Guard[T any] interface {
	// Unit returns the constant 1, whose products are watched. A nested type multiplies by it, so
	// that its derivatives are watched too. Their Float64 may be read, since such types must.
	Unit() T
	// Watches reports whether v depends on a result that is watched.
	Watches(v T) bool
}

// Watcher is a Walk with no type nested around its own, so that it needs no Unit.
type Watcher[T any] interface {
	// Watch returns y, watched. Reading its Float64 is a use.
	Watch(y T) T
}

func (l *lifted[T, U]) Unit() T { return l.constant(l.Walk.Unit()) }

func (l *lifted[T, U]) Watches(v T) bool { return l.Walk.Watches(l.value(v)) }
