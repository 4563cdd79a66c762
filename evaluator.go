package smooth

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

// Evaluator evaluates one model many times. It keeps its buffers, so Value and
// Gradient allocate nothing once warm, given a dst, one worker and no Samples. It stays
// usable after an error. Calls must not overlap; use [Evaluator.WithOptions]
// to get one for each goroutine.
type Evaluator[F num.Float] fused.Evaluator

// New returns an Evaluator of f. It refuses bad options.
func New[F num.Float](f func([]Number[F]) Number[F], o Options) (*Evaluator[F], error) {
	return newEvaluator[F](fused.Scalar(f), o)
}

// NewVector returns an Evaluator of a model with several results. It has a
// Value and a Jacobian, but no gradient or Hessian.
func NewVector[F num.Float](f func([]Number[F]) []Number[F], o Options) (*Evaluator[F], error) {
	return newEvaluator[F](fused.Vector(f), o)
}

func newEvaluator[F num.Float](m fused.Model, o Options) (*Evaluator[F], error) {
	core, err := fused.New(m, fused.Options(o))
	return (*Evaluator[F])(core), err
}

func (e *Evaluator[F]) core() *fused.Evaluator { return (*fused.Evaluator)(e) }

// Options returns the options that e was made with.
func (e *Evaluator[F]) Options() Options { return Options(e.core().Options()) }

// WithOptions returns a separate Evaluator of the same model.
func (e *Evaluator[F]) WithOptions(o Options) (*Evaluator[F], error) {
	return newEvaluator[F](e.core().Model(), o)
}

// Value is as the function [Value].
func (e *Evaluator[F]) Value(ctx context.Context, x []F) (r Result, err error) {
	err = e.evaluate(ctx, fused.Value, nil, x, &r)
	return r, err
}

// Gradient is as the function [Gradient]. It stores the gradient in dst, which
// must be as long as x, or nil to allocate. An error leaves dst as it was.
func (e *Evaluator[F]) Gradient(ctx context.Context, dst []float64, x []F) (r Result, err error) {
	err = e.evaluate(ctx, fused.Gradient, dst, x, &r)
	return r, err
}

// MeanGradient is as the function [MeanGradient], with dst as for Gradient.
func (e *Evaluator[F]) MeanGradient(ctx context.Context, dst []float64, x []F) (r Result, err error) {
	err = e.evaluate(ctx, fused.MeanGradient, dst, x, &r)
	return r, err
}

// Hessian is as the function [Hessian].
func (e *Evaluator[F]) Hessian(ctx context.Context, x []F) (r Result, err error) {
	err = e.evaluate(ctx, fused.Hessian, nil, x, &r)
	return r, err
}

// Jacobian is as the function [Jacobian]. A model with one result has one row.
func (e *Evaluator[F]) Jacobian(ctx context.Context, x []F) (r Result, err error) {
	err = e.evaluate(ctx, fused.Jacobian, nil, x, &r)
	return r, err
}

func (e *Evaluator[F]) evaluate(ctx context.Context, job fused.Job, dst []float64, x []F, r *Result) error {
	core, n := e.core(), len(x)
	if dst != nil && len(dst) != n {
		return fmt.Errorf("%w: dst has length %d, but x has length %d", ErrInput, len(dst), n)
	}
	if core.Vector() && job != fused.Value && job != fused.Jacobian {
		return fmt.Errorf("%w: the model returns a slice, so it has no gradient; use Jacobian", ErrInput)
	}
	if err := fused.Acquire(core, x); err != nil {
		return err
	}
	defer core.Release()
	if err := core.Evaluate(ctx, job); err != nil {
		return fused.WithBitsNote(err, x)
	}
	if fused.LooksLikeBits(x) {
		r.Note = fused.BitsNote
	}

	stats := core.Stats()
	values, derivatives, hessian := core.Totals()
	r.Paths, r.Pruned, r.Dropped = stats.Paths, stats.Pruned, stats.Dropped
	if !core.Vector() {
		r.Value = values[0]
	}
	if core.Vector() || job == fused.Jacobian {
		r.Values = slices.Clone(values)
	}
	switch {
	case job == fused.Value:
	case job != fused.Jacobian:
		r.Gradient = append(dst[:0], derivatives...)
	case len(derivatives) > 0:
		r.Jacobian = mat.NewDense(len(values), n, slices.Clone(derivatives))
	}
	if errs := core.StdErrs(); len(errs) > 0 {
		r.setStdErrs(errs[:len(values)], errs[len(values):])
	}
	if len(hessian) > 0 {
		r.Hessian = mat.NewSymDense(n, slices.Clone(hessian))
	}
	return nil
}

// setStdErrs gives each result that r holds its standard errors.
func (r *Result) setStdErrs(values, derivatives []float64) {
	r.StdErr = slices.Max(values)
	if r.Values != nil {
		r.ValuesStdErr = slices.Clone(values)
	}
	if r.Gradient != nil {
		r.GradientStdErr = slices.Clone(derivatives)
	}
	if r.Jacobian != nil {
		r.JacobianStdErr = mat.NewDense(len(values), len(derivatives)/len(values), slices.Clone(derivatives))
	}
}

// Path is one way through a model.
type Path struct {
	// Decisions are its comparisons of input-dependent numbers, in order.
	Decisions []trace.Decision
	Weight    float64
	// Values holds the model's result, or results, on this path.
	Values []float64
}

// Paths calls visit for each path at x, the original program's first, until
// visit returns false. The Result holds the smoothed value and the statistics
// of the paths visited. Workers and Samples play no part.
//
// If the model calls a translation with separated loops, the tree is walked once
// beforehand, to learn whether its result is used linearly.
func (e *Evaluator[F]) Paths(ctx context.Context, x []F, visit func(Path) bool) (Result, error) {
	if err := fused.Acquire(e.core(), x); err != nil {
		return Result{}, err
	}
	defer e.core().Release()
	var sums []float64
	stats, err := e.core().List(ctx, func(decisions []trace.Decision, weight float64, values []float64) bool {
		sums = append(sums, make([]float64, max(len(values)-len(sums), 0))...)
		for k, y := range values {
			sums[k] += weight * y
		}
		return visit(Path{decisions, weight, values})
	})
	if err != nil {
		return Result{}, fused.WithBitsNote(err, x)
	}
	r := Result{Values: sums, Paths: stats.Paths, Pruned: stats.Pruned, Dropped: stats.Dropped}
	if fused.LooksLikeBits(x) {
		r.Note = fused.BitsNote
	}
	if !e.core().Vector() {
		r.Value, r.Values = sums[0], nil
	}
	return r, nil
}
