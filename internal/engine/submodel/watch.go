package submodel

import (
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Watch returns y, which is a mean that stands for its paths. If the rest of the run uses it other
// than linearly, the walk ends with walk.ErrComposed. anchor is a number of that walk.
func Watch[T num.Real[T]](anchor, y T) T {
	s := anchor.Smoother()
	if s == nil || y.Smoother() == nil {
		return y
	}
	w := hook.Open(s)
	plan := w.Plan()
	if plan.Composed {
		return y
	}
	plan.Watched = true
	if own, ok := w.(hook.Watcher[T]); ok {
		return own.Watch(y)
	}
	return y.Mul(w.Unit())
}

// NeedPaths says that no mean may stand for the paths of the given numbers.
func NeedPaths[T any](w hook.Walk[T], numbers ...T) {
	for _, v := range numbers {
		if w.Watches(v) {
			w.Abort(walk.ErrComposed)
		}
	}
}
