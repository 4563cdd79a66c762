// Package hook is how package logic and the sub-model functions reach the walk
// behind a number, whatever types are nested around it.
package hook

import "github.com/smoothad/smooth/internal/elem"

// Smoother is a handle on a walk. Its methods are reached through this package
// alone, so it can grow without breaking users' number types.
type Smoother[T any] interface{ walk() Walk[T] }

// Walk is what a smoothing number type implements.
type Walk[T any] interface {
	Guard[T]
	// Below returns the weight of x < y as a function of x and y. ok is false
	// at infinite sharpness.
	Below() (f elem.Func, ok bool)
	// Vet fails the path if a NaN or an overflow would spoil a comparison of a with b.
	Vet(a, b T)
	// Branch decides a condition that has the weights p and q, and reports the distance d. If
	// that splits the path, Weigh must follow with those weights as numbers.
	Branch(p, q, d float64, crisp bool) (side, split bool)
	Weigh(p, q T, side bool)
	// Explore walks the paths of a sub-model within the current run. They are
	// pruned as if the first comparison were reached with the given weight.
	Explore(weight float64, sub Sub[T])
	// MaxStates is the limit on a fold.
	MaxStates() int
	// Plan returns that of the evaluation, and Abort ends the walk.
	Plan() *Plan
	Abort(err error)
	// Pause starts a part of the run that a replay may leave out, if it finds the outcome in memo.
	// Either way, resume ends it.
	Pause() (memo *any, replaying bool, resume func())
	// Sharpness returns what comparisons are now weighed with, and SetSharpness changes that.
	Sharpness() Sharpness[T]
	SetSharpness(Sharpness[T])
	// Identical reports whether a and b are copies of one number, and not merely equal.
	Identical(a, b T) bool
}

// Sub is a sub-model with what collects its paths.
type Sub[T any] interface {
	// Start forgets any paths collected so far.
	Start()
	// Run runs the sub-model, and returns a result that must be finite.
	Run() T
	// Collect takes the last run as a path with the given weight.
	Collect(weight T)
}

// Collapser is a Walk that has a faster way to the mean of a sub-model.
type Collapser[T any] interface {
	// Collapse returns the smoothed value of body, or false if Explore must do it.
	Collapse(body func() T, mode Mode) (T, bool)
	// Sampling reports whether the current run follows one random path.
	Sampling() bool
}

// Mode says what a Collapser may assume.
type Mode struct {
	// Linear is set if the result enters the output linearly, so that an
	// unbiased estimate will do.
	Linear bool
	// Pure is set if the body need not run when its result is known.
	Pure bool
}

// Handle makes a Smoother of a Walk. It costs no allocation if W is a pointer.
type Handle[T any, W Walk[T]] struct{ W W }

func (h Handle[T, W]) walk() Walk[T] { return h.W }

// Open returns the walk behind s, which must not be nil.
func Open[T any](s Smoother[T]) Walk[T] { return s.walk() }

// WalkOf returns the walk that smooths a comparison of a with b, or nil.
func WalkOf[T interface{ Smoother() Smoother[T] }](a, b T) Walk[T] {
	s := a.Smoother()
	if s == nil {
		if s = b.Smoother(); s == nil {
			return nil
		}
	}
	return s.walk()
}

// Lift presents a walk over U as a walk over T.
func Lift[T, U any](s Smoother[U], constant func(U) T, value func(T) U) Smoother[T] {
	if s == nil {
		return nil
	}
	return Handle[T, *lifted[T, U]]{&lifted[T, U]{Open(s), constant, value}}
}

type lifted[T, U any] struct {
	Walk[U]
	constant func(U) T
	value    func(T) U
}

func (l *lifted[T, U]) Vet(a, b T) { l.Walk.Vet(l.value(a), l.value(b)) }

func (l *lifted[T, U]) Identical(a, b T) bool { return l.Walk.Identical(l.value(a), l.value(b)) }

func (l *lifted[T, U]) Weigh(p, q T, side bool) { l.Walk.Weigh(l.value(p), l.value(q), side) }

func (l *lifted[T, U]) Explore(weight float64, sub Sub[T]) {
	l.Walk.Explore(weight, liftedSub[T, U]{sub, l.constant, l.value})
}

type liftedSub[T, U any] struct {
	Sub[T]
	constant func(U) T
	value    func(T) U
}

func (s liftedSub[T, U]) Run() U { return s.value(s.Sub.Run()) }

func (s liftedSub[T, U]) Collect(weight U) { s.Sub.Collect(s.constant(weight)) }
