package corpus

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/smoothad/smooth"
)

func TestBothBackEndsFailAlike(t *testing.T) {
	wide := func(x []fused) fused { return WideSmooth(x, 200) }
	newWide := func(o smooth.Options) (*smooth.Evaluator[float64], error) { return NewWide(200, o) }
	for _, c := range []struct {
		subject
		x       []float64
		options smooth.Options
		want    error
	}{
		{subject{"faults.go:7", nil, GuardedSmooth[fused], NewGuarded}, []float64{-1}, smooth.Options{}, smooth.ErrInvalidPath},
		{subject{"takes 1 inputs", nil, GuardedSmooth[fused], NewGuarded}, []float64{1, 2}, smooth.Options{}, smooth.ErrInput},
		{subject{"faults.go:17", nil, IndexedSmooth[fused], NewIndexed}, []float64{1, -1}, smooth.Options{}, smooth.ErrInvalidPath},
		{subject{"faults.go:20", nil, IndexedSmooth[fused], NewIndexed}, []float64{1, 1}, smooth.Options{Workers: 2}, smooth.ErrInvalidPath},
		{subject{"faults.go:25", nil, EndlessSmooth[fused], NewEndless}, []float64{0}, smooth.Options{MaxComparisons: 1e5}, smooth.ErrTooManyComparisons},
		{subject{"MaxTape", nil, IdleSmooth[fused], NewIdle}, []float64{0}, smooth.Options{MaxTape: 1e5}, smooth.ErrTapeFull},
		{subject{"faults.go:44", nil, wide, newWide}, []float64{0}, smooth.Options{MaxPaths: 1e4}, smooth.ErrTooManyPaths},
		{subject{"x[1]", nil, SingularSmooth[fused], NewSingular}, []float64{1, 0}, smooth.Options{}, smooth.ErrNotFinite},
	} {
		_, got := must(c.maker(c.options)).Gradient(t.Context(), nil, c.x)
		_, want := smooth.Gradient(c.generic, c.x, c.options)
		if !errors.Is(got, c.want) || got.Error() != want.Error() || !strings.Contains(got.Error(), c.name) {
			t.Errorf("%s: got %v, and the generic model %v", c.name, got, want)
		}
	}

	r := must(must(NewGuarded(smooth.Options{DropInvalid: true})).Gradient(t.Context(), nil, []float64{-1}))
	agree(t, "dropped", []float64{r.Value, r.Dropped}, []float64{7, 1 / (1 + math.E)}, 1e-15)
	agree(t, "0·∞", must(must(NewSingular(smooth.Options{})).Gradient(t.Context(), nil, []float64{0, 4})).Gradient, []float64{0, 0.25}, 0)

	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := must(newWide(smooth.Options{MaxPaths: math.MaxInt})).Gradient(ctx, nil, []float64{0}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("cancelled: %v", err)
	}
}
