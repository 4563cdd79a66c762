package smooth_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

var programs = flag.Uint64("programs", 2000, "how many random programs to check")

func traced[T num.Real[T]](f func([]trace.Smooth[T]) trace.Smooth[T], h float64) func([]T) T {
	return func(x []T) T {
		y, _, err := trace.Run(f, x, trace.Config{Sharpness: h})
		return must(y, err)
	}
}

func TestEveryEngineMatchesTheNaiveEnumerator(t *testing.T) {
	type (
		dual     = forward.Dual[num.F64]
		variable = reverse.Var[num.F64]
		smoothed = trace.Smooth[num.F64]
	)
	n, paths := *programs, 0
	if testing.Short() {
		n /= 20
	}
	for seed := range n {
		p := randprog.New(seed)
		want, f, x := p.Enumerate(), randprog.Model[number](p), num.Reals[num.F64](p.X...)
		paths += want.Paths
		first := func(what string, value float64, gradient, wantGradient []float64) {
			approx.All(t, what, append([]float64{value}, gradient...), append([]float64{want.Value}, wantGradient...), 1e-11)
		}

		o := smooth.Options{Sharpness: p.Sharpness, LocalRule: seed%2 == 0}
		r := must(smooth.Gradient(f, p.X, o))
		first("Gradient", r.Value, r.Gradient, want.Gradient)
		r = must(smooth.MeanGradient(f, p.X, o))
		first("MeanGradient", r.Value, r.Gradient, want.MeanGradient)
		r = must(smooth.Hessian(f, p.X, o))
		first("Hessian's gradient", r.Value, r.Gradient, want.Gradient)
		approx.All(t, "Hessian", r.Hessian.RawSymmetric().Data, want.Hessian, 1e-9)
		o.Workers = 2
		r = must(smooth.Gradient(f, p.X, o))
		first("two workers", r.Value, r.Gradient, want.Gradient)
		approx.Equal(t, "crisp", must(smooth.Value(f, p.X, smooth.Options{Sharpness: math.Inf(1)})).Value, randprog.Model[num.F64](p)(x).Float64(), 0)

		y, g := forward.Gradient(traced(randprog.Model[trace.Smooth[dual]](p), p.Sharpness), x)
		first("Smooth[Dual]", y.Float64(), num.Float64s(g), want.Gradient)
		y, g = reverse.Gradient(traced(randprog.Model[trace.Smooth[variable]](p), p.Sharpness), x)
		first("Smooth[Var]", y.Float64(), num.Float64s(g), want.Gradient)
		i := seed % randprog.Inputs
		approx.Equal(t, "Dual[Smooth]", traced(func(x []smoothed) smoothed {
			_, g := forward.Gradient(func(y []forward.Dual[smoothed]) forward.Dual[smoothed] {
				in := []forward.Dual[smoothed]{forward.Const(x[0]), forward.Const(x[1]), forward.Const(x[2])}
				in[i] = y[0]
				return randprog.Model[forward.Dual[smoothed]](p)(in)
			}, x[i:i+1])
			return g[0]
		}, p.Sharpness)(x).Float64(), want.MeanGradient[i], 1e-11)
		approx.Equal(t, "Var[Smooth]", traced(func(x []smoothed) smoothed {
			_, g := reverse.Gradient(randprog.Model[reverse.Var[smoothed]](p), x)
			return g[i]
		}, p.Sharpness)(x).Float64(), want.MeanGradient[i], 1e-11)

		if t.Failed() {
			t.Fatalf("at %v with sharpness %v:%s", p.X, p.Sharpness, p.Source(fmt.Sprint("Seed", seed)))
		}
	}
	t.Logf("%d programs with %d paths", n, paths)
}
