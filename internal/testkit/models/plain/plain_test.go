package plain

import (
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestGolden(t *testing.T) {
	for _, c := range models.Golden() {
		e := must(New(c.Model, smooth.Options{Kernel: models.Kernels[c.Kernel], Sharpness: c.Sharpness}))
		r := must(e.Gradient(t.Context(), nil, c.X))
		approx.All(t, c.String(), append(r.Gradient, r.Value, must(e.Value(t.Context(), c.X)).Value), append(c.Gradient, c.Value, c.Value), 1e-11)
		approx.All(t, c.String()+" mean", must(e.MeanGradient(t.Context(), nil, c.X)).Gradient, c.MeanGradient, 1e-11)
		approx.All(t, c.String()+" Hessian", must(e.Hessian(t.Context(), c.X)).Hessian.RawSymmetric().Data[:len(c.X)], c.Hessian[0], 1e-9)
	}
}

func TestWorkloads(t *testing.T) {
	for _, w := range models.Workloads() {
		if w.Name == "wide" { // Its six comparisons update the result linearly, so each is smoothed by itself.
			w.Paths = 6 * 2
		}
		for _, workers := range []int{2, 1} {
			o, dst := smooth.Options{Sharpness: w.Sharpness, LocalRule: true, Workers: workers}, make([]float64, len(w.X))
			e := must(New(w.Name, o))
			r, want := must(e.Gradient(t.Context(), dst, w.X)), must(smooth.Gradient(models.Named[smooth.Number[float64]](w.Name), w.X, o))
			approx.All(t, w.Name, []float64{r.Value, float64(r.Paths)}, []float64{w.Value, float64(w.Paths)}, 1e-13)
			approx.All(t, w.Name, r.Gradient, want.Gradient, 1e-12)
			ctx := t.Context()
			if n := testing.AllocsPerRun(2, func() { must(e.Gradient(ctx, dst, w.X)) }); n != 0 && workers == 1 {
				t.Errorf("%s allocates %v times", w.Name, n)
			}
		}
	}
}
