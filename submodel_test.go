package smooth_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// Each model below takes the function that runs its sub-models. With inPlace it
// is plain enumeration, which gives the truth.
type runner[T num.Real[T]] func(x []T, f func([]T) T) T

func inPlace[T num.Real[T]](x []T, f func([]T) T) T { return f(slices.Clone(x)) }

// sumOfParts has splits before, between and after sub-models that nest, overwrite
// their argument and read numbers from outside.
func sumOfParts[T num.Real[T]](seed uint64, expect runner[T]) func([]T) T {
	part := randprog.Model[T](randprog.New(seed))
	return func(x []T) T {
		scale := num.Max(x[0].Mul(x[1]), x[2])
		y := expect(x, func(x []T) T {
			x[1] = num.Abs(x[1]).Mul(scale)
			return expect(x, part).Mul(x[1]).Add(scale)
		})
		y = y.Mul(num.Sign(x[1])).Add(expect([]T{scale}, func(v []T) T { return num.Min(v[0], x[0]) }))
		return y.Mul(num.Abs(x[2]))
	}
}

// inventory reorders x[1] below the level x[0], and meets a demand of 1 or 2.
func inventory[T num.Real[T]](folded bool, n int) func([]T) T {
	step := func(t int, x, stock []T) T {
		if stock[0].Less(x[0]) {
			stock[0] = stock[0].Add(x[1])
		}
		if x[2].Greater(num.Const[T](math.Sin(float64(t)))) {
			stock[0] = stock[0].AddConst(-1)
		}
		stock[0] = stock[0].AddConst(-1)
		return smooth.Expect(stock, func(s []T) T { return s[0].Mul(s[0]) })
	}
	return func(x []T) (total T) {
		stock := []T{num.Abs(x[1])}
		if folded {
			return smooth.Fold(x, stock, n, step).Mul(num.Sign(x[0]))
		}
		for t := range n {
			total = total.Add(step(t, x, stock))
		}
		return total.Mul(num.Sign(x[0]))
	}
}

type (
	dualVar     = reverse.Var[forward.Dual[num.F64]]
	secondOrder = trace.Smooth[dualVar]
	smoothedVar = reverse.Var[trace.Smooth[num.F64]]
)

// matchEnumeration holds a model, on three number types, to plain.
func matchEnumeration(t *testing.T, x []float64, plain, f func([]number) number, outside func([]secondOrder) secondOrder, inside func([]smoothedVar) smoothedVar) {
	t.Helper()
	o := smooth.Options{Sharpness: 1.5}
	want, mean := must(smooth.Hessian(plain, x, o)), must(smooth.MeanGradient(plain, x, o)).Gradient
	for o.Workers = range 3 {
		r := must(smooth.Gradient(f, x, o))
		approx.All(t, "Gradient", append(r.Gradient, r.Value, must(smooth.Value(f, x, o)).Value), append(slices.Clone(want.Gradient), want.Value, want.Value), 1e-11)
		approx.All(t, "MeanGradient", must(smooth.MeanGradient(f, x, o)).Gradient, mean, 1e-11)
	}
	approx.All(t, "Hessian", must(smooth.Hessian(f, x, o)).Hessian.RawSymmetric().Data, want.Hessian.RawSymmetric().Data, 1e-10)
	approx.Equal(t, "crisp", must(smooth.Value(f, x, smooth.Options{Sharpness: math.Inf(1)})).Value, must(smooth.Value(plain, x, smooth.Options{Sharpness: math.Inf(1)})).Value, 1e-14)

	_, rows := forward.Jacobian(func(x []forward.Dual[num.F64]) []forward.Dual[num.F64] {
		_, g := reverse.Gradient(traced(outside, o.Sharpness), x)
		return g
	}, num.Reals[num.F64](x...))
	approx.All(t, "Smooth[Var[Dual]]", num.Float64s(slices.Concat(rows...)), want.Hessian.RawSymmetric().Data, 1e-10)
	approx.Equal(t, "Var[Smooth]", traced(func(x []trace.Smooth[num.F64]) trace.Smooth[num.F64] {
		_, g := reverse.Gradient(inside, x)
		return g[1]
	}, o.Sharpness)(num.Reals[num.F64](x...)).Float64(), mean[1], 1e-11)
}

func TestExpectMatchesEnumeration(t *testing.T) {
	for seed := range uint64(12) {
		matchEnumeration(t, randprog.New(seed).X, sumOfParts(seed, inPlace[number]), sumOfParts(seed, smooth.Expect[number]),
			sumOfParts(seed, smooth.Expect[secondOrder]), sumOfParts(seed, smooth.Expect[smoothedVar]))
	}
}

func TestFoldMatchesEnumeration(t *testing.T) {
	// With x[1] = 1 or 2, states that differ only in their derivatives meet.
	for _, x := range [][]float64{{0.5, 1, 0.1}, {-0.25, 2, 0}, {1, 1.375, -0.3}} {
		matchEnumeration(t, x, inventory[number](false, 4), inventory[number](true, 4), inventory[secondOrder](true, 4), inventory[smoothedVar](true, 4))
	}
	approx.Equal(t, "F64", inventory[num.F64](true, 9)([]num.F64{1, 2, 0}).Float64(), inventory[num.F64](false, 9)([]num.F64{1, 2, 0}).Float64(), 0)
}

func TestFoldKeepsSecondDerivativesApart(t *testing.T) {
	r := must(smooth.Hessian(func(x []number) number {
		return smooth.Fold(x, []number{{}}, 2, func(t int, x, s []number) number {
			if t == 1 {
				return s[0]
			}
			s[0] = x[0].Mul(x[0]).Mul(num.Sign(x[1]).AddConst(2))
			return number{}
		})
	}, []float64{0, 0}, smooth.Options{}))
	approx.Equal(t, "the mean of 2 and 6", r.Hessian.At(0, 0), 4, 0)
}

func TestLargeModels(t *testing.T) {
	x, o := models.Wave(2001, 0, 1), smooth.Options{Sharpness: 2}
	r := must(smooth.Gradient(models.Count, x, o))
	value, gradient := models.CountTruth(x, 2)
	approx.All(t, "count", append(r.Gradient, r.Value, float64(r.Paths)), append(gradient, value, 4002), 1e-12)

	x = x[:201]
	value, gradient = models.QuorumTruth(x, 2)
	r = must(smooth.Gradient(models.Quorum, x, o))
	approx.All(t, "quorum", append(r.Gradient, r.Value), append(gradient, value), 1e-12)
	approx.Equal(t, "quorum in F32", traced(models.Quorum[trace.Smooth[num.F32]], 2)(num.Reals[num.F32](x...)).Float64(), value, 1e-3)

	o.MaxStates = 4000
	must(smooth.Gradient(inventory[number](true, 40), []float64{0.5, 1.5, 0}, o))
	_, g := reverse.Gradient(traced(inventory[trace.Smooth[reverse.Var[num.F64]]](true, 25), 2), []num.F64{0.5, 1.5, 0})
	approx.All(t, "inventory", num.Float64s(g), must(smooth.Gradient(inventory[number](true, 25), []float64{0.5, 1.5, 0}, o)).Gradient, 1e-10)
}

func TestFaultsOfSubModels(t *testing.T) {
	fails := func(f func([]number) number, x ...float64) error {
		_, err := smooth.Gradient(f, x, smooth.Options{MaxStates: 100, MaxPaths: 100})
		return err
	}
	root := func(x []number) number { return smooth.Expect(x, guardedRoot) }
	wantError(t, fails(root, -1), smooth.ErrInvalidPath, guardLine)
	approx.Equal(t, "dropped", must(smooth.Value(root, []float64{-1}, smooth.Options{DropInvalid: true})).Value, 7, 0)
	line := below(2)
	wantError(t, fails(func(x []number) number {
		return smooth.Expect([]number{num.Abs(x[0])}, func(x []number) number { return num.Log(x[0]) })
	}, 1), smooth.ErrInvalidPath, "flipping", line)
	wantError(t, fails(func(x []number) number { return smooth.Expect(x, positives) }, make([]float64, 9)...), smooth.ErrTooManyPaths, "defence_test.go", "Expect", "Fold", "Samples")
	wantError(t, fails(func(x []number) (leak number) {
		smooth.Expect(x, func(x []number) number { leak = x[0].Neg(); return leak })
		return leak
	}, 1), smooth.ErrStaleNumber)

	fold := func(n int, step func(x, s []number)) func([]number) number {
		return func(x []number) number {
			return smooth.Fold(x, []number{{}}, n, func(_ int, x, s []number) number { step(x, s); return s[0] })
		}
	}
	wantError(t, fails(fold(20, func(x, s []number) { s[0] = s[0].MulConst(3).Add(num.Sign(x[0])) }), 0), smooth.ErrTooManyStates, "MaxStates", "submodel_test.go")
	wantError(t, fails(fold(1, func(x, _ []number) { x[0] = x[0].Neg() }), 1), smooth.ErrInput, "changed x")
	wantError(t, fails(fold(-1, nil), 1), smooth.ErrInput, "-1")
}

func ExampleExpect() {
	type T = smooth.Number[float64]
	sign := func(x []T) T { return num.Sign(x[0]) }
	whole, _ := smooth.Value(func(x []T) T { s := sign(x); return s.Mul(s) }, []float64{0}, smooth.Options{})
	apart, _ := smooth.Value(func(x []T) T { s := smooth.Expect(x, sign); return s.Mul(s) }, []float64{0}, smooth.Options{})
	fmt.Println("compose, then smooth:", whole.Value)
	fmt.Println("smooth, then compose:", apart.Value)
	// Output:
	// compose, then smooth: 1
	// smooth, then compose: 0
}

func ExampleFold() {
	type T = smooth.Number[float64]
	// The number of times that the sign changes along x.
	switches := func(x []T) T {
		return smooth.Fold(x, []T{num.Const[T](1)}, len(x), func(t int, x, last []T) T {
			sign := num.Sign(x[t])
			changed := num.Abs(sign.Sub(last[0])).MulConst(0.5)
			last[0] = sign
			return changed
		})
	}
	res, err := smooth.Value(switches, make([]float64, 1000), smooth.Options{})
	fmt.Println(res.Value, err)
	// Output: 500 <nil>
}
