package logic

import (
	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Sharpen returns compare(a, b) under factor times the model's sharpness, for a comparison that has
// units of its own. compare is such as [Less], T.Less or num.Max.
//
// The factor must be positive, and +Inf makes the comparison crisp. Nested factors multiply.
func Sharpen[T num.Real[T], R any](factor float64, compare func(a, b T) R, a, b T) R {
	if walk := hook.WalkOf(a, b); walk != nil {
		defer walk.SetSharpness(hook.Sharpen(walk, factor))
	}
	return compare(a, b)
}

// SharpenFunc returns f(x), with all that f compares under factor times the model's sharpness.
// The factor is a number of the model. If it is an input, the gradient has the derivative in it.
//
// The smoothing is found through x and factor, so f must get its numbers from x.
func SharpenFunc[T num.Real[T], R any](factor T, f func(x []T) R, x []T) R {
	if walk := hook.WalkOf(factor, submodel.Anchor(x)); walk != nil {
		defer walk.SetSharpness(hook.SharpenBy(walk, factor))
	}
	return f(x)
}
