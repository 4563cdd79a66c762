package corpus

import (
	"math"
	"testing"

	"github.com/smoothad/smooth"
)

// hingeMean returns the mean of d·σ(d) over the distances of Many, and its two derivatives.
func hingeMean(a float64, n int) []float64 {
	mean := make([]float64, 3)
	for i := range n {
		d := a - math.Sin(float64(i))
		p, q := 1/(1+math.Exp(-d)), 1/(1+math.Exp(d))
		for k, term := range []float64{d * p, p + d*p*q, p * q * (2 + d*(q-p))} {
			mean[k] += term / float64(n)
		}
	}
	return mean
}

func TestManyStoredTerms(t *testing.T) {
	ctx, x, dst := t.Context(), []float64{0.2}, make([]float64, 1)
	r := must(must(NewMany(1000, smooth.Options{})).Hessian(ctx, x))
	agree(t, "the Hessian", []float64{r.Value, r.Gradient[0], r.Hessian.At(0, 0)}, hingeMean(x[0], 1000), 1e-12)
	r = must(smooth.Gradient(func(x []fused) fused { return ManySmooth(x, 1000) }, x, smooth.Options{}))
	agree(t, "the generic translation", []float64{r.Value, r.Gradient[0]}, hingeMean(x[0], 1000)[:2], 1e-12)

	const n = 1_000_000
	e := must(NewMany(n, smooth.Options{}))
	r = must(e.Gradient(ctx, dst, x))
	agree(t, "the Evaluator", []float64{r.Value, r.Gradient[0]}, hingeMean(x[0], n)[:2], 1e-10)
	if allocations := testing.AllocsPerRun(1, func() { must(e.Gradient(ctx, dst, x)) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestStatesMergeWithinARegionThatStores(t *testing.T) {
	p, q := 1/(1+math.Exp(-0.3)), 1/(1+math.Exp(0.4))
	pairs := 2 * p * 59 * q * q
	r := must(must(NewPairs(smooth.Options{})).Gradient(t.Context(), nil, []float64{0.3, -0.4}))
	agree(t, "Pairs", append(r.Gradient, r.Value), []float64{pairs * (1 - p), pairs * 2 * (1 - q), pairs}, 1e-12)
}
