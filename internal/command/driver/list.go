package driver

import (
	"cmp"
	"context"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

func list[F num.Float](ctx context.Context, e *smooth.Evaluator[F], job *List) (reply Reply, err error) {
	x, err := narrow[F](job.X)
	if err != nil {
		return reply, err
	}
	// This refuses a huge tree far sooner than listing it would.
	(*fused.Evaluator)(e).NeverMerge()
	if _, err := e.Value(ctx, x); err != nil {
		return reply, fused.WithoutBitsNote(err)
	}
	var kept []Listed
	trim := func() {
		slices.SortStableFunc(kept, func(a, b Listed) int { return cmp.Compare(b.Weight, a.Weight) })
		kept = kept[:min(len(kept), job.Most)]
	}
	index := 0
	r, err := e.Paths(ctx, x, func(p smooth.Path) bool {
		if kept = append(kept, Listed{index, p}); len(kept)/2 > job.Most {
			trim()
		}
		index++
		return true
	})
	trim()
	slices.SortFunc(kept, func(a, b Listed) int { return a.Index - b.Index })
	if r.Values == nil {
		r.Values = []float64{r.Value}
	}
	return Reply{Paths: kept, Omitted: index - len(kept), Evaluations: []Evaluation{{Values: r.Values, Paths: r.Paths, Pruned: r.Pruned, Dropped: r.Dropped}}}, fused.WithoutBitsNote(err)
}
