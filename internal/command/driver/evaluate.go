package driver

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

func narrow[F num.Float](point []float64) ([]F, error) {
	x := make([]F, len(point))
	for i, v := range point {
		if x[i] = fused.Narrow[F](v); math.IsInf(fused.Widen(x[i]), 0) && !math.IsInf(v, 0) {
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
	result := Evaluation{Values: r.Values, Paths: r.Paths, Pruned: r.Pruned, Dropped: r.Dropped, StdErr: r.StdErr, GradientStdErr: r.GradientStdErr, Time: took}
	if !vector {
		result.Values, result.Gradients = []float64{r.Value}, [][]float64{r.Gradient}
	}
	for k := 0; r.Jacobian != nil && k < len(r.Values); k++ {
		result.Gradients = append(result.Gradients, r.Jacobian.RawRowView(k))
	}
	return result, err
}
