package trace_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

type (
	f64      = num.F64
	smoothed = trace.Smooth[f64]
)

func configOf(c models.Case) trace.Config {
	return trace.Config{Kernel: models.Kernels[c.Kernel], Sharpness: c.Sharpness}
}

// smoothing returns the smoothed model of a case as a function over T.
func smoothing[T num.Real[T]](t *testing.T, c models.Case) func([]T) T {
	return func(x []T) T {
		y, _, err := trace.Run(models.Named[trace.Smooth[T]](c.Model), x, configOf(c))
		if err != nil {
			t.Fatal(err)
		}
		return y
	}
}

func TestDerivativeOfTheSmoothing(t *testing.T) {
	for _, c := range models.Golden() {
		x, want := num.Reals[f64](c.X...), append([]float64{c.Value}, c.Gradient...)
		y, g := forward.Gradient(smoothing[forward.Dual[f64]](t, c), x)
		approx.All(t, c.String()+" Smooth[Dual]", num.Float64s(append([]f64{y}, g...)), want, 1e-11)
		y, g = reverse.Gradient(smoothing[reverse.Var[f64]](t, c), x)
		approx.All(t, c.String()+" Smooth[Var]", num.Float64s(append([]f64{y}, g...)), want, 1e-11)

		_, forwardOverReverse := forward.Jacobian(func(x []forward.Dual[f64]) []forward.Dual[f64] {
			_, g := reverse.Gradient(smoothing[reverse.Var[forward.Dual[f64]]](t, c), x)
			return g
		}, x)
		_, reverseOverForward := reverse.Jacobian(func(x []reverse.Var[f64]) []reverse.Var[f64] {
			_, g := forward.Gradient(smoothing[forward.Dual[reverse.Var[f64]]](t, c), x)
			return g
		}, x)
		for i, row := range c.Hessian {
			approx.All(t, c.String()+" Smooth[Var[Dual]]", num.Float64s(forwardOverReverse[i]), row, 1e-9)
			approx.All(t, c.String()+" Smooth[Dual[Var]]", num.Float64s(reverseOverForward[i]), row, 1e-9)
		}
	}
}

func TestSmoothingOfTheDerivative(t *testing.T) {
	for _, c := range models.Golden() {
		for name, gradient := range map[string]func([]smoothed) (smoothed, []smoothed){
			"Dual[Smooth]": func(x []smoothed) (smoothed, []smoothed) {
				return forward.Gradient(models.Named[forward.Dual[smoothed]](c.Model), x)
			},
			"Var[Smooth]": func(x []smoothed) (smoothed, []smoothed) {
				return reverse.Gradient(models.Named[reverse.Var[smoothed]](c.Model), x)
			},
		} {
			got, _, err := trace.RunVector(func(x []smoothed) []smoothed {
				y, g := gradient(x)
				return append(g, y)
			}, num.Reals[f64](c.X...), configOf(c))
			if err != nil {
				t.Fatal(err)
			}
			approx.All(t, c.String()+" "+name, num.Float64s(got), append(c.MeanGradient, c.Value), 1e-11)
		}
	}
}

func TestLowerPrecisions(t *testing.T) {
	for _, c := range models.Golden() {
		approx.Equal(t, c.String()+" F32", smoothing[num.F32](t, c)(num.Reals[num.F32](c.X...)).Float64(), c.Value, 2e-6)
		approx.Equal(t, c.String()+" F16", smoothing[num.F16](t, c)(num.Reals[num.F16](c.X...)).Float64(), c.Value, 2e-2)
	}
}

func TestErrorsAreThoseOfTheFrontDoor(t *testing.T) {
	_, _, err := trace.Run(models.Step, []f64{1, 1}, trace.Config{Sharpness: -1})
	if !errors.Is(err, smooth.ErrOption) {
		t.Errorf("negative sharpness: %v", err)
	}
	_, _, err = trace.Run(models.Step, []f64{1, f64(math.NaN())}, trace.Config{})
	if !errors.Is(err, smooth.ErrInput) {
		t.Errorf("NaN input: %v", err)
	}
}

func ExampleRun() {
	// AD around the smoothing sees the jump of Sign.
	_, slope := forward.Derivative(func(x forward.Dual[num.F64]) forward.Dual[num.F64] {
		y, _, _ := trace.Run(func(x []trace.Smooth[forward.Dual[num.F64]]) trace.Smooth[forward.Dual[num.F64]] {
			return num.Sign(x[0])
		}, []forward.Dual[num.F64]{x}, trace.Config{Sharpness: 10})
		return y
	}, 0)
	fmt.Println(slope)
	// Output: 5
}

func ExamplePaths() {
	ramp := func(x []trace.Smooth[num.F64]) trace.Smooth[num.F64] {
		return num.Max(x[0], trace.Smooth[num.F64]{})
	}
	stats, err := trace.Paths(ramp, []num.F64{1}, trace.Config{}, func(p trace.Path[num.F64]) bool {
		d := p.Decisions[0]
		fmt.Printf("%s: distance %v, taken %v, weight %.3f, value %v\n", filepath.Base(d.File), d.Distance, d.Taken, p.Weight, p.Value)
		return true
	})
	fmt.Println(stats.Paths, err)
	// Output:
	// nesting_test.go: distance 1, taken false, weight 0.731, value 1
	// nesting_test.go: distance 1, taken true, weight 0.269, value 0
	// 2 <nil>
}

func ExampleConst() {
	// The payout is differentiated, but it is no input of the smoothing.
	fmt.Println(forward.Derivative(func(payout forward.Dual[num.F64]) forward.Dual[num.F64] {
		y, _, _ := trace.Run(func(x []trace.Smooth[forward.Dual[num.F64]]) trace.Smooth[forward.Dual[num.F64]] {
			return num.Sign(x[0]).AddConst(2).Mul(num.Abs(trace.Const(payout)))
		}, make([]forward.Dual[num.F64], 1), trace.Config{})
		return y
	}, 3))
	// Output: 6 2
}
