// Package submodel smooths parts of a model by themselves, on any number type.
package submodel

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/rewind"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// Anchor returns a number of the lists that belongs to a walk, or else 0.
func Anchor[T num.Real[T]](lists ...[]T) (anchor T) {
	for _, list := range lists {
		for _, v := range list {
			if v.Smoother() != nil {
				return v
			}
		}
	}
	return anchor
}

// Expect is smooth.Expect.
func Expect[T num.Real[T]](x []T, f func([]T) T) T {
	argument := make([]T, len(x))
	return mean(Anchor(x), hook.Mode{Pure: true}, func() T {
		copy(argument, x)
		return f(argument)
	})
}

// Separate is Expect for generated code. body may draw from r, unless that is nil.
// If linear is set, the result must be the same as that of calling body in place.
func Separate[T num.Real[T]](anchor T, r *rand.Rand, linear bool, body func() T) T {
	s := anchor.Smoother()
	if r == nil || s == nil {
		return mean(anchor, hook.Mode{Linear: linear, Pure: true}, body)
	}
	if !linear {
		recording := rewind.Record(r)
		defer recording.End(r)
		return mean(anchor, hook.Mode{}, func() T {
			recording.At = 0
			return body()
		})
	}
	if c, ok := hook.Open(s).(hook.Collapser[T]); ok && c.Sampling() {
		return body()
	}
	start, even := rewind.MarkOf(r), true
	y := mean(anchor, hook.Mode{}, func() T {
		start.Back()
		y := body()
		even = start.Arrive()
		return y
	})
	if !even { // What follows sees other numbers on each path, so it is not separate.
		start.Back()
		return body()
	}
	start.End()
	return y
}

func mean[T num.Real[T]](anchor T, mode hook.Mode, body func() T) T {
	s := anchor.Smoother()
	if s == nil {
		return body()
	}
	walk := hook.Open(s)
	if c, ok := walk.(hook.Collapser[T]); ok {
		if y, ok := c.Collapse(body, mode); ok {
			return y
		}
	}
	sub := &average[T]{body: body}
	walk.Explore(1, sub)
	return finish(anchor, sub.sum.Total())
}

// finish rounds a mean to the precision. It depends on the inputs even if it had
// one constant path, or pruning would decide whether its comparisons are smoothed.
func finish[T num.Real[T]](anchor, mean T) T {
	var zero T
	return mean.Add(anchor.Apply(elementary.Zero, zero))
}

// average is the hook.Sub of Expect.
type average[T num.Real[T]] struct {
	body func() T
	last T
	sum  elementary.Sum[T]
}

func (a *average[T]) Start() { a.sum = elementary.Sum[T]{} }

func (a *average[T]) Run() T {
	a.last = a.body()
	return a.last
}

func (a *average[T]) Collect(weight T) { a.sum.Add(weight, a.last) }
