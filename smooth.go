package smooth

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

// Number is the [num.Real] that this package runs models on: trace.Smooth and
// reverse.Var fused for speed, and rounded to F. Go infers it, so a generic
// model never names it. One that depends on an input is valid only in the run
// of the model that made it, on that run's goroutine. It prints as a float does.
type Number[F num.Float] = fused.Number[F]

// Result is a smoothed value with whatever derivatives were asked for.
type Result struct {
	// Value is the smoothed result of a model with one result.
	Value float64
	// Values are the smoothed results of a model that returns a slice. Jacobian
	// sets them for any model.
	Values []float64

	Gradient []float64
	// Jacobian has a row for each result. It is nil if it would be empty.
	Jacobian *mat.Dense
	// Hessian is nil if there are no inputs.
	Hessian *mat.SymDense

	// Paths is the number of paths added up, with those of sub-models that split.
	Paths int
	// Pruned is the weight of the sides left out as too light, capped at 1.
	// Value is within Pruned × (max f - min f) of the unpruned value.
	Pruned float64
	// Dropped is the weight of the sides left out by Options.DropInvalid,
	// capped at 1.
	Dropped float64

	// StdErr and GradientStdErr are the standard errors of a sampled Value and
	// Gradient. From one sample they are +Inf. For a model that returns a slice,
	// StdErr is the largest of ValuesStdErr.
	StdErr         float64
	GradientStdErr []float64
	// ValuesStdErr and JacobianStdErr are those of sampled Values and Jacobian,
	// entry by entry. They are nil if nothing was sampled.
	ValuesStdErr   []float64
	JacobianStdErr *mat.Dense

	// Note is empty unless the inputs look like a mistake: float16 inputs that are
	// all 0 or positive subnormals, as []float16.Float16{1, 2} is. See [Inputs].
	// An error of such a call says the same.
	Note string
}

// Value returns the smoothed value of f at x. Make float16
// inputs with [Inputs]: a literal such as []float16.Float16{1, 2} gives bits.
func Value[F num.Float](f func([]Number[F]) Number[F], x []F, o Options) (Result, error) {
	return once(fused.Scalar(f), fused.Value, x, o)
}

// Gradient returns the smoothed value and its gradient, ∇ Σ κ·f over the paths'
// weights κ and results f. It sees jumps. Make float16 inputs with [Inputs].
func Gradient[F num.Float](f func([]Number[F]) Number[F], x []F, o Options) (Result, error) {
	return once(fused.Scalar(f), fused.Gradient, x, o)
}

// MeanGradient returns the smoothed value and, as Gradient, the smoothing of
// the derivative, Σ κ·∇f. It rounds off kinks but is zero on a step.
func MeanGradient[F num.Float](f func([]Number[F]) Number[F], x []F, o Options) (Result, error) {
	return once(fused.Scalar(f), fused.MeanGradient, x, o)
}

// Hessian returns the smoothed value with its gradient and Hessian.
func Hessian[F num.Float](f func([]Number[F]) Number[F], x []F, o Options) (Result, error) {
	return once(fused.Scalar(f), fused.Hessian, x, o)
}

// Jacobian returns the smoothed Values of f and their Jacobian. f must return
// the same number of results on every path.
func Jacobian[F num.Float](f func([]Number[F]) []Number[F], x []F, o Options) (Result, error) {
	return once(fused.Vector(f), fused.Jacobian, x, o)
}

func once[F num.Float](m fused.Model, job fused.Job, x []F, o Options) (r Result, err error) {
	e, err := newEvaluator[F](m, o)
	if err == nil {
		err = e.evaluate(context.Background(), job, nil, x, &r)
	}
	return r, err
}
