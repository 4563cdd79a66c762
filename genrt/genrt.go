// Package genrt supports the files that smooth gen writes. It is not for direct
// use: it checks little, and its names are kept only so that those files go on
// building.
package genrt

import (
	"math/rand/v2"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// New is smooth.New for a model that also has code which resumes. Each call of
// resume returns that code with buffers of its own.
func New(f func([]smooth.Number[float64]) smooth.Number[float64], resume func() func(*Machine), o smooth.Options) (*smooth.Evaluator[float64], error) {
	e, err := fused.New(fused.Scalar(f).Resuming(func() func(*fused.Machine) {
		code := resume()
		return func(m *fused.Machine) { code((*Machine)(m)) }
	}), fused.Options(o))
	return (*smooth.Evaluator[float64])(e), err
}

// Inputs fails the run unless a model with want scalar inputs was given that many.
func Inputs(got, want int) {
	if got != want {
		fault.Raise("%w: the model takes %d inputs, but x has %d", fault.ErrInput, want, got)
	}
}

// Function returns the function of package num with the given name, as its value
// and first partials at (x, y). A partial that is not wanted is 0.
func Function(name string) func(x, y float64, wantX, wantY bool) (v, dx, dy float64) {
	return elem.Linearizer(elementary.Named(name))
}

// Divisor returns b for the partial in b of a/b, where a includes any factors of the quotient. If
// float64 might lose that partial it is NaN, and the gradient is computed again with care.
func Divisor(a, b float64) float64 { return elem.Divisor(a, b) }

// Anchor returns one of the inputs, by which Separate finds their walk.
func Anchor[T num.Real[T]](x []T) T { return submodel.Anchor(x) }

// Separate is smooth.Expect for a body that may draw from r, unless that is nil.
// linear says that the result enters the output linearly.
func Separate[T num.Real[T]](anchor T, r *rand.Rand, linear bool, body func() T) T {
	return submodel.Separate(anchor, r, linear, body)
}

// Fail ends the path with the error that the model returned.
func Fail(err error) { panic(fault.Returned{Err: err, Text: err.Error()}) }
