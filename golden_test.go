package smooth_test

import (
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
)

type number = smooth.Number[float64]

func constant(c float64) number { return num.Const[number](c) }

// must panics on an error, which fails the test with its stack.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func optionsOf(c models.Case) smooth.Options {
	return smooth.Options{Kernel: models.Kernels[c.Kernel], Sharpness: c.Sharpness}
}

func TestGolden(t *testing.T) {
	cases := models.Golden()
	if len(cases) != 90 {
		t.Fatalf("%d cases, want 90", len(cases))
	}
	for _, c := range cases {
		t.Run(c.String(), func(t *testing.T) {
			f, o := models.Named[number](c.Model), optionsOf(c)
			approx.Equal(t, "Value", must(smooth.Value(f, c.X, o)).Value, c.Value, 1e-11)
			r := must(smooth.Gradient(f, c.X, o))
			approx.Equal(t, "Gradient's value", r.Value, c.Value, 1e-11)
			approx.All(t, "Gradient", r.Gradient, c.Gradient, 1e-11)
			approx.All(t, "MeanGradient", must(smooth.MeanGradient(f, c.X, o)).Gradient, c.MeanGradient, 1e-11)
			r = must(smooth.Hessian(f, c.X, o))
			approx.All(t, "Hessian's gradient", r.Gradient, c.Gradient, 1e-11)
			for i, row := range c.Hessian {
				for j, want := range row {
					approx.Equal(t, "Hessian", r.Hessian.At(i, j), want, 1e-9)
				}
			}
			r = must(smooth.Jacobian(func(x []number) []number { return []number{x[0], f(x)} }, c.X, o))
			approx.All(t, "Values", r.Values, []float64{c.X[0], c.Value}, 1e-11)
			approx.All(t, "Jacobian", r.Jacobian.RawRowView(1), c.Gradient, 1e-11)
		})
	}
}

// goldenAt checks the precision F, and returns the number of paths run.
func goldenAt[F num.Float](t *testing.T, valueTol, gradientTol float64) (paths int) {
	t.Helper()
	for _, c := range models.Golden() {
		r := must(smooth.Gradient(models.Named[smooth.Number[F]](c.Model), smooth.Inputs[F](c.X...), optionsOf(c)))
		approx.Equal(t, c.String()+" value", r.Value, c.Value, valueTol)
		approx.All(t, c.String()+" gradient", r.Gradient, c.Gradient, gradientTol)
		paths += r.Paths
	}
	return paths
}

func TestLowerPrecisionsMatchAndRunFewerPaths(t *testing.T) {
	p64, p32, p16 := goldenAt[float64](t, 1e-11, 1e-11), goldenAt[float32](t, 2e-6, 2e-5), goldenAt[float16.Float16](t, 2e-2, 1e-1)
	if p16 >= p32 || p32 >= p64 {
		t.Errorf("paths in float16, 32 and 64 = %d, %d, %d, want them rising", p16, p32, p64)
	}
	t.Log("paths in float16, 32 and 64:", p16, p32, p64)
}

func TestWorkloads(t *testing.T) {
	for _, w := range models.Workloads() {
		r := must(smooth.Gradient(models.Named[number](w.Name), w.X, smooth.Options{Sharpness: w.Sharpness, LocalRule: true}))
		approx.Equal(t, w.Name, r.Value, w.Value, 1e-13)
		if r.Paths != w.Paths {
			t.Errorf("%s has %d paths, want %d", w.Name, r.Paths, w.Paths)
		}
	}
}
