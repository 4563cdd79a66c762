package smooth_test

import (
	"math"
	"slices"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// A verifier holds one of the routes to a case's numbers to the oracle's.
type verifier func(route string, got, want []float64)

func atTheFrontDoor[F num.Float](c models.Case, verify verifier) {
	f, x, o := models.Named[smooth.Number[F]](c.Model), smooth.Inputs[F](c.X...), optionsOf(c)
	first, second := must(smooth.Gradient(f, x, o)), must(smooth.Hessian(f, x, o))
	verify("Value", []float64{must(smooth.Value(f, x, o)).Value, first.Value, second.Value}, []float64{c.Value, c.Value, c.Value})
	verify("Gradient", first.Gradient, c.Gradient)
	verify("MeanGradient", must(smooth.MeanGradient(f, x, o)).Gradient, c.MeanGradient)
	var hessian []float64
	for i := range x {
		for j := range x {
			hessian = append(hessian, second.Hessian.At(i, j))
		}
	}
	verify("Hessian", hessian, slices.Concat(c.Hessian...))
	verify("Pruned", []float64{first.Pruned, second.Pruned}, []float64{0, 0})
}

func smoothedOver[T num.Real[T]](c models.Case, f func([]trace.Smooth[T]) []trace.Smooth[T], x []T) []T {
	y, _, err := trace.RunVector(f, x, trace.Config{Kernel: models.Kernels[c.Kernel], Sharpness: c.Sharpness})
	return must(y, err)
}

func smoothingOf[T num.Real[T]](c models.Case) func([]T) T {
	f := models.Named[trace.Smooth[T]](c.Model)
	return func(x []T) T {
		return smoothedOver(c, func(x []trace.Smooth[T]) []trace.Smooth[T] { return []trace.Smooth[T]{f(x)} }, x)[0]
	}
}

func inBothNestings[T num.Real[T]](c models.Case, verify verifier) {
	x := num.Reals[T](c.X...)
	verify("Smooth", []float64{smoothingOf[T](c)(x).Float64()}, []float64{c.Value})

	gradient, hessian := forward.Jacobian(func(x []forward.Dual[T]) []forward.Dual[T] {
		_, g := reverse.Gradient(smoothingOf[reverse.Var[forward.Dual[T]]](c), x)
		return g
	}, x)
	verify("Smooth[Var[Dual]] gradient", num.Float64s(gradient), c.Gradient)
	verify("Smooth[Var[Dual]] Hessian", num.Float64s(slices.Concat(hessian...)), slices.Concat(c.Hessian...))
	gradient, hessian = reverse.Jacobian(func(x []reverse.Var[T]) []reverse.Var[T] {
		_, g := forward.Gradient(smoothingOf[forward.Dual[reverse.Var[T]]](c), x)
		return g
	}, x)
	verify("Smooth[Dual[Var]] gradient", num.Float64s(gradient), c.Gradient)
	verify("Smooth[Dual[Var]] Hessian", num.Float64s(slices.Concat(hessian...)), slices.Concat(c.Hessian...))

	type smoothed = trace.Smooth[T]
	type dual = forward.Dual[smoothed]
	means := num.Float64s(smoothedOver(c, func(x []smoothed) []smoothed {
		g, h := forward.Jacobian(func(x []dual) []dual {
			_, g := reverse.Gradient(models.Named[reverse.Var[dual]](c.Model), x)
			return g
		}, x)
		return append(g, slices.Concat(h...)...)
	}, x))
	verify("Var[Dual[Smooth]] gradient", means[:len(x)], c.MeanGradient)
	verify("Var[Dual[Smooth]] Hessian", means[len(x):], slices.Concat(c.MeanHessian...))
}

// holds reports whether T has a case's point exactly, and its answers with all their digits.
func holds[T num.Real[T]](c models.Case) bool {
	answers := slices.Concat([]float64{c.Value}, c.Gradient, slices.Concat(c.Hessian...))
	return slices.Equal(num.Float64s(num.Reals[T](c.X...)), c.X) && !slices.ContainsFunc(answers, func(v float64) bool {
		return num.Const[T](v*num.Epsilon[T]()).Float64() == 0 || math.IsInf(num.Const[T](4*v).Float64(), 0)
	})
}

// matchTheOracle allows 16 roundings of T, or 1e-13, which is what package math gives for Gamma.
func matchTheOracle[T num.Real[T]](t *testing.T, leastSpecial int, routes ...func(models.Case, verifier)) {
	t.Helper()
	tolerance := max(16*num.Epsilon[T](), 1e-13)
	run := func(c models.Case, size func(want []float64, i int) float64) {
		for _, route := range routes {
			route(c, func(what string, got, want []float64) {
				for i := range want {
					if !(math.Abs(got[i]-want[i]) <= tolerance*size(want, i)) {
						t.Errorf("%v in %T: %s is %v, want %v", c, *new(T), what, got, want)
						return
					}
				}
			})
		}
	}
	for _, c := range models.Compact() {
		run(c, func(want []float64, _ int) float64 { return max(1, slices.Max(want), -slices.Min(want)) })
	}
	special := slices.DeleteFunc(models.Special(), func(c models.Case) bool { return !holds[T](c) })
	for _, c := range special {
		run(c, func(want []float64, i int) float64 { return math.Abs(want[i]) })
	}
	if len(special) < leastSpecial {
		t.Errorf("%T holds %d special cases, want at least %d", *new(T), len(special), leastSpecial)
	}
}

func TestCompactKernelsAndSpecialFunctionsMatchTheOracle(t *testing.T) {
	matchTheOracle[num.F64](t, 59, atTheFrontDoor[float64], inBothNestings[num.F64])
	matchTheOracle[num.F32](t, 30, atTheFrontDoor[float32], inBothNestings[num.F32])
	matchTheOracle[num.F16](t, 25, atTheFrontDoor[float16.Float16], inBothNestings[num.F16])
	matchTheOracle[num.BF16](t, 30, inBothNestings[num.BF16])
}
