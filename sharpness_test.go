package smooth_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/naive"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
)

// ownUnits has a factor on a comparison, a kink and a clause, and none on the last comparison.
func ownUnits[T num.Real[T]](x []T) T {
	y := logic.Sharpen(0.25, num.Max, x[0].Mul(x[1]), x[2])
	if logic.Sharpen(3, T.Less, y, x[0]) {
		y = y.Mul(x[2])
	}
	if logic.If(logic.And(logic.Sharpen(0.5, logic.Greater, x[1], x[2]), logic.Less(x[2], x[0]))) {
		y = y.AddConst(1)
	}
	return num.Abs(y)
}

func TestSharpen(t *testing.T) {
	matchPaths(t, inEveryType(ownUnits, ownUnits, ownUnits, ownUnits, ownUnits), []float64{0.5, 0.75, 0.4375}, 1.5, func(x []jet, above positive) []outcome {
		product := x[0].Times(x[1])
		paths := then(either(above(minus(x[2], product).Times(fixed(0.25))), x[2], product), func(y jet) []outcome {
			return either(above(minus(x[0], y).Times(fixed(3))), y.Times(x[2]), y)
		})
		return then(then(paths, func(y jet) []outcome {
			return either(above(minus(x[1], x[2]).Times(fixed(0.5))).Times(above(minus(x[0], x[2]))), y.Plus(fixed(1)), y)
		}), func(y jet) []outcome { return either(above(y), y, y.Negated()) })
	})
}

// learnt takes the factor x[2] for a part that nests factors, and has each kind of comparison.
func learnt[T num.Real[T]](x []T) T {
	y := logic.SharpenFunc(x[2], func(v []T) T {
		y := smooth.Expect(v, func(v []T) T { return logic.Sharpen(2, num.Min, v[0], v[1]) })
		if v[0].Equal(v[1]) {
			y = y.Mul(v[1])
		}
		return y.Add(logic.SharpenFunc(v[1], func(v []T) T { return logic.Probability(logic.Less(v[0], v[1])) }, v))
	}, x[:2])
	return y.Mul(num.Sign(x[0]))
}

func TestFactorThatIsAnInput(t *testing.T) {
	matchPaths(t, inEveryType(learnt, learnt, learnt, learnt, learnt), []float64{0.5, 0.75, 1.25}, 1.125, func(x []jet, above positive) []outcome {
		gap := minus(x[1], x[0]).Times(x[2])
		return then(then(either(above(gap.Times(fixed(2))), x[0], x[1]), func(y jet) []outcome {
			return either(above(gap).Times(above(gap.Negated())), y.Times(x[1]), y)
		}), func(y jet) []outcome {
			y = y.Plus(above(gap.Times(x[1])))
			return either(above(x[0]), y, y.Negated())
		})
	})
}

func TestSharpnessInput(t *testing.T) {
	x := []float64{0.3, -0.2, 7}
	at := naive.Variables(x)
	above := positiveUnder("logistic", 0.5)
	var want jet
	for _, p := range then(either(above(minus(at[1], at[0]).Times(at[2])), at[1], at[0]), func(y jet) []outcome {
		return either(above(y.Times(at[2]).Times(fixed(0.1))), at[0].Times(y), fixed(2))
	}) {
		want = want.Plus(p.weight.Times(p.value))
	}
	for _, workers := range []int{1, 2} {
		e := must(smooth.New(func(x []number) number {
			if y := num.Max(x[0], x[1]); len(x) == 2 && logic.Sharpen(0.1, number.Greater, y, constant(0)) {
				return x[0].Mul(y)
			}
			return constant(2)
		}, smooth.Options{Sharpness: 0.5, Workers: workers})).WithSharpnessInput()
		approx.All(t, "gradient", parts(must(e.Gradient(t.Context(), nil, x))), want.Parts()[:4], 1e-13)
		approx.All(t, "Hessian", parts(must(e.Hessian(t.Context(), x))), want.Parts(), 1e-13)

		_, err := e.Value(t.Context(), []float64{0, 0, -1})
		wantError(t, err, smooth.ErrInput, "factor on the sharpness is -1")
		_, err = e.Value(t.Context(), nil)
		wantError(t, err, smooth.ErrInput, "x is empty")
		approx.Equal(t, "after errors", must(e.Value(t.Context(), x)).Value, want.Parts()[0], 1e-13)
		approx.All(t, "crisp", parts(must(e.Gradient(t.Context(), nil, []float64{0.3, -0.2, math.Inf(1)}))), []float64{0.09, 0.6, 0, 0}, 1e-15)
	}
}

// The product of the sharpness, the factor and the distance is formed in float64.
func TestHugeFactorInFloat16(t *testing.T) {
	r := must(smooth.Gradient(func(x []half) half { return logic.Sharpen(1e9, num.Max, x[0], x[1]) }, halves(1000, 1001), smooth.Options{Sharpness: 1e-9}))
	approx.Equal(t, "value", r.Value, 1000+logistic(1), 1e-12)
}

func TestAPanicEndsItsFactor(t *testing.T) {
	e := must(smooth.New(func(x []number) number {
		y := num.Sign(x[1])
		return y.Mul(logic.SharpenFunc(constant(4), func(x []number) number {
			if x[0].Less(constant(0)) {
				panic("negative")
			}
			return x[0]
		}, x))
	}, smooth.Options{DropInvalid: true}))
	for range 2 {
		r := must(e.Value(t.Context(), []float64{0.5, 1}))
		approx.All(t, "value and dropped", []float64{r.Value, r.Dropped}, []float64{0.5 * (2*logistic(1) - 1), logistic(-2)}, 1e-15)
	}
}

func TestConstantFactorsAllocateNothing(t *testing.T) {
	e := must(smooth.New(func(x []number) number {
		return logic.Sharpen(2, num.Max, logic.Sharpen(3, num.Min, x[0], x[1]), x[2])
	}, smooth.Options{}))
	x, dst := []float64{1, 2, 3}, make([]float64, 3)
	if n := testing.AllocsPerRun(5, func() { must(e.Gradient(t.Context(), dst, x)) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func ExampleEvaluator_WithSharpnessInput() {
	step := func(x []smooth.Number[float64]) smooth.Number[float64] { return num.Sign(x[0]) }
	e, _ := smooth.New(step, smooth.Options{})
	r, err := e.WithSharpnessInput().Gradient(context.Background(), nil, []float64{0.3, 2})
	fmt.Printf("%.4f in x, %.4f in the sharpness, %v\n", r.Gradient[0], r.Gradient[1], err)
	// Output: 0.9151 in x, 0.1373 in the sharpness, <nil>
}
