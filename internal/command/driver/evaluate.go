package driver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

func narrow[F num.Float](point []float64) ([]F, error) {
	x := smooth.Inputs[F](point...)
	for i, v := range point {
		if math.IsInf(fused.Widen(x[i]), 0) && !math.IsInf(v, 0) {
			return nil, fmt.Errorf("%w: x[%d] is %v, which is too large for this precision", smooth.ErrInput, i, v)
		}
	}
	return x, nil
}

func evaluate[F num.Float](ctx context.Context, e *smooth.Evaluator[F], point []float64, vector bool, job *Evaluate) (Evaluation, error) {
	x, err := narrow[F](point)
	if err != nil {
		return Evaluation{}, err
	}
	var r smooth.Result
	once := func() {
		switch {
		case job.ValueOnly:
			r, err = e.Value(ctx, x)
		case vector:
			r, err = e.Jacobian(ctx, x)
		default:
			r, err = e.Gradient(ctx, r.Gradient, x)
		}
	}
	var took time.Duration
	// The first call warms the buffers, so a quick one is timed again, in batches.
	for calls := 1; ; calls *= 4 {
		start := time.Now()
		for range calls {
			once()
		}
		if took = time.Since(start); err != nil || !job.Timed || took > 2*time.Millisecond {
			took /= time.Duration(calls)
			break
		}
	}
	result := evaluationOf(r, vector, took)
	if err == nil && job.WrtSharpness {
		result.SharpnessSlopes, result.SharpnessStdErrs, err = sharpnessSlopes(ctx, e, point, vector)
	}
	return result, fused.WithoutBitsNote(err)
}

// sharpnessSlopes returns each result's derivative in the sharpness, with its standard error if
// it is sampled. It takes a walk of its own, because one with a moving sharpness does not resume,
// and might change the last digits of the other results.
func sharpnessSlopes[F num.Float](ctx context.Context, e *smooth.Evaluator[F], point []float64, vector bool) (slopes, stdErrs []float64, err error) {
	// The extra input is a factor on the sharpness. Unlike the sharpness, 1 is exact in every precision.
	r, err := evaluate(ctx, e.WithSharpnessInput(), append(slices.Clip(point), 1), vector, &Evaluate{})
	if err != nil {
		return nil, nil, fmt.Errorf("the slope in the sharpness: %w", err)
	}
	last := func(rows [][]float64) (column []float64) {
		for _, row := range rows {
			column = append(column, row[len(point)]/e.Options().Sharpness+0) // with no -0
		}
		return column
	}
	return last(r.Gradients), last(r.GradientStdErrs), nil
}

// evaluationOf gives a model with one result the form of one with several.
func evaluationOf(r smooth.Result, vector bool, took time.Duration) Evaluation {
	e := Evaluation{Paths: r.Paths, Pruned: r.Pruned, Dropped: r.Dropped, Time: took}
	if vector {
		e.Values, e.Gradients, e.StdErrs, e.GradientStdErrs = r.Values, rows(r.Jacobian), r.ValuesStdErr, rows(r.JacobianStdErr)
		return e
	}
	if e.Values, e.Gradients = []float64{r.Value}, [][]float64{r.Gradient}; r.GradientStdErr != nil {
		e.StdErrs, e.GradientStdErrs = []float64{r.StdErr}, [][]float64{r.GradientStdErr}
	}
	return e
}

func rows(m *mat.Dense) (all [][]float64) {
	for k := 0; m != nil && k < m.RawMatrix().Rows; k++ {
		all = append(all, m.RawRowView(k))
	}
	return all
}
