package genrt

import (
	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/num"
)

// Watch returns y, the result of a translation in which means stand for paths. If the caller
// uses it other than linearly, the evaluation starts again without those means.
func Watch[T num.Real[T]](anchor, y T) T { return submodel.Watch(anchor, y) }

// WatchAll is Watch for several results. It leaves y as it is, since that may be the caller's memory.
func WatchAll[T num.Real[T]](anchor T, y []T) []T {
	if len(y) == 0 || anchor.Smoother() == nil {
		return y
	}
	watched := make([]T, len(y))
	for i, v := range y {
		watched[i] = Watch(anchor, v)
	}
	return watched
}
