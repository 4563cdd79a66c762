package corpus

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// written pairs translations with what one would write for the library, whose own tests have the closed forms.
func written[T num.Real[T]]() map[string][2]func([]T) T {
	c := num.Const[T]
	under := func(factor float64, f func([]T) T) func([]T) T {
		return func(x []T) T { return logic.SharpenFunc(c(factor), f, x) }
	}
	sinc := func(v T) T { // by its series, which is right at 0
		sum := c(1)
		for k := 20.0; k > 0; k-- {
			sum = sum.Mul(v).Mul(v).MulConst(-1 / (2 * k * (2*k + 1))).AddConst(1)
		}
		return sum
	}
	return map[string][2]func([]T) T{
		"Sharpened": {SharpenedSmooth[T], func(x []T) T {
			y := under(2, func(x []T) T { return num.Abs(x[0]) })(x)
			y = under(0.5, func(x []T) T {
				if x[1].GreaterEq(y) {
					return num.Min(num.Min(y, x[2]), num.Max(x[0], x[1]))
				}
				return y
			})(x)
			if !logic.Sharpen(2, T.Equal, x[2], x[1]) {
				y = y.Mul(num.Max(x[2], c(0.5)))
			}
			if x[0].Float64() > 0 {
				return y.AddConst(1)
			}
			return y
		}},
		"SlowSharpenedValue": {SlowSharpenedValueSmooth[T], func(x []T) T { return num.Max(logic.Sharpen(4, num.Max, x[0], x[1]), x[2]) }},
		"Rounded": {RoundedSmooth[T], under(5, func(x []T) T {
			y := math.Floor(10 * x[2].Float64())
			switch int(num.Trunc(x[0]).Float64()) % 3 {
			case 0:
				return num.Ceil(x[1]).Mul(x[0]).AddConst(y)
			case 1:
				return num.Round(x[1].Mul(x[2])).AddConst(y)
			}
			return num.Round(x[1]).Mul(num.Trunc(x[2])).AddConst(y)
		})},
		"Wrapped": {WrappedSmooth[T], under(4, func(x []T) T {
			whole, period := num.Trunc(x[0]), x[2].Mul(x[2]).AddConst(1)
			y := x[1].Sub(period.Mul(num.Trunc(x[1].Div(period)))).Mul(x[0].Sub(whole))
			return y.Add(whole.Mul(x[2].Sub(num.Round(x[2].MulConst(0.5)).MulConst(2))))
		})},
		"LookedUp": {LookedUpSmooth[T], func(x []T) T {
			moving := []T{c(-1), x[1], c(0.25), x[1].Add(x[2].Mul(x[2])), c(2)}
			return x[0].MulConst(float64(num.Search(moving, x[0]))).AddConst(float64(num.Search(num.Reals[T](knots...), x[2]) * num.Search(moving, c(0.1))))
		}},
		"LookedUpInOtherTypes": {LookedUpInOtherTypesSmooth[T], under(0.5, func(x []T) T {
			i := num.Search(num.Reals[T](-0.5, 0, 0.75), x[0])
			return x[2].MulConst(float64(i + max(i-1, 0) + num.Search([]num.F64{0, 1}, num.F64(x[1].Float64()))))
		})},
		"Best": {BestSmooth[T], func(x []T) T {
			return c([]float64{1, 4, 9}[num.ArgMax([]T{x[0], c(0), x[1].Mul(x[2])})] * float64(1+num.ArgMin(x)))
		}},
		"SlowContained": {SlowContainedSmooth[T], func(x []T) T { return x[2] }},
		"Solved": {SolvedSmooth[T], func(x []T) T {
			y := num.Cbrt(x[0].AddConst(20).Add(x[1].Mul(x[1]).MulConst(2)).Sub(num.Max(x[2], c(0)))).MulConst(2)
			return y.Mul(sinc(x[0])).Add(num.Exp(x[1]).MulConst(3)).AddConst(math.Sin(1))
		}},
		"SlowSolvedByValue": {SlowSolvedByValueSmooth[T], func(x []T) T { return sinc(x[0]).Mul(sinc(x[1])).Mul(x[2]) }},
	}
}

type (
	order1[T num.Real[T]] = reverse.Var[T]
	order2[T num.Real[T]] = reverse.Var[reverse.Var[T]]
)

// toSecondOrder returns the value, the gradient and the Hessian.
func toSecondOrder[T num.Real[T]](f func([]order2[T]) order2[T], x []T) []T {
	first, rows := reverse.Jacobian(func(x []order1[T]) []order1[T] {
		y, g := reverse.Gradient(f, x)
		return slices.Insert(g, 0, y)
	}, x)
	return append(first, slices.Concat(rows[1:]...)...)
}

func TestDirectivesMeanWhatTheLibraryDoes(t *testing.T) {
	o, config := smooth.Options{Sharpness: 3}, trace.Config{Sharpness: 3}
	for _, s := range subjects {
		pair, ok := written[fused]()[s.name]
		for _, x := range [][]float64{{0.3, -0.4, 0.8}, {1.2, 0.5, -0.6}, {0, 0, 0}, {0.25, 0.25, 0.5}} {
			if !ok {
				break
			}
			r := must(smooth.Hessian(pair[1], x, o))
			want := slices.Concat([]float64{r.Value}, r.Gradient, r.Hessian.RawSymmetric().Data)
			r = must(smooth.Hessian(pair[0], x, o))
			agree(t, s.name+" at the front door", slices.Concat([]float64{r.Value}, r.Gradient, r.Hessian.RawSymmetric().Data), want, 1e-10)
			for _, workers := range []int{1, 2} {
				r = must(must(s.maker(smooth.Options{Sharpness: 3, Workers: workers})).Gradient(t.Context(), nil, x))
				agree(t, s.name+" resumed", slices.Insert(r.Gradient, 0, r.Value), want[:4], 1e-11)
			}
			sampling := smooth.Options{Sharpness: 3, Samples: 200}
			r, sampled := must(must(s.maker(sampling)).Gradient(t.Context(), nil, x)), must(smooth.Gradient(pair[0], x, sampling))
			agree(t, s.name+" sampled", append(r.Gradient, r.Value), append(sampled.Gradient, sampled.Value), 1e-11)

			agree(t, s.name+" under AD", num.Float64s(toSecondOrder(func(x []order2[num.F64]) order2[num.F64] {
				y, _, err := trace.Run(written[trace.Smooth[order2[num.F64]]]()[s.name][0], x, config)
				return must(y, err)
			}, num.Reals[num.F64](x...))), want, 1e-10)
			var means [2][]float64
			for i, f := range written[order2[trace.Smooth[num.F64]]]()[s.name] {
				y, _, err := trace.RunVector(func(x []trace.Smooth[num.F64]) []trace.Smooth[num.F64] { return toSecondOrder(f, x) }, num.Reals[num.F64](x...), config)
				means[i] = num.Float64s(must(y, err))
			}
			agree(t, s.name+" around AD", means[0], means[1], 1e-10)
		}
	}
}

func TestLookupsKeepTheirTiesWhenCrisp(t *testing.T) {
	for _, s := range subjects {
		if strings.HasPrefix(s.name, "LookedUp") || s.name == "Best" || s.name == "Wrapped" || s.name == "Rounded" {
			e := must(s.maker(smooth.Options{Sharpness: math.Inf(1)}))
			for _, x := range [][]float64{{0, 0, 0}, {0.25, -1, 0}, {2, 2, 1}, {-0.5, 1.5, -0.25}, {0.75, 2.5, 3}} {
				want := s.original(slices.Clone(x))
				agree(t, s.name, []float64{must(e.Value(t.Context(), x)).Value, must(smooth.Value(s.generic, x, e.Options())).Value}, []float64{want, want}, 0)
			}
		}
	}
}

func TestDerivativesThatAreMissing(t *testing.T) {
	e := must(NewXLogX(smooth.Options{}))
	r := must(e.Gradient(t.Context(), nil, []float64{2}))
	agree(t, "x·log x", append(r.Gradient, r.Value, must(e.Value(t.Context(), []float64{0})).Value), []float64{1 + math.Ln2, 2 * math.Ln2, 0}, 1e-15)
	r = must(smooth.Gradient(XLogXSmooth, []float32{2}, smooth.Options{}))
	agree(t, "in float32", []float64{r.Value}, []float64{float64(float32(2 * math.Ln2))}, 0)

	says := func(err, target error, words string) {
		t.Helper()
		if !errors.Is(err, target) || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
	_, err := e.Gradient(t.Context(), nil, []float64{0})
	says(err, smooth.ErrNotFinite, "XLogX(0) has an infinite slope")
	_, err = e.Hessian(t.Context(), []float64{2})
	says(err, smooth.ErrNotFinite, "XLogX has no derivative of order 2")
	_, err = must(NewSumOfTwo(smooth.Options{})).Gradient(t.Context(), nil, []float64{1, 2})
	says(err, smooth.ErrInput, "lengths [1], but its arguments need [2]")
}
