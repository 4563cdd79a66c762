package smooth_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
)

var roundings = []func(float64) float64{math.Floor, math.Ceil, math.Trunc, math.Round, math.RoundToEven}

func rounding[T num.Real[T]](mode int) func(T) T {
	return []func(T) T{num.Floor[T], num.Ceil[T], num.Trunc[T], num.Round[T], num.RoundToEven[T]}[mode]
}

// cells returns the integers that v plus one draw rounds to. Each rounding is constant between halves.
func cells(mode int, v jet, above positive) (all []outcome) {
	for edge := -80.0; edge < 80; edge += 0.5 {
		all = append(all, outcome{minus(above(minus(v, fixed(edge))), above(minus(v, fixed(edge+0.5)))), fixed(roundings[mode](edge + 0.25))})
	}
	return all
}

// lots rounds a product, and goes on to compare the integer, crisply and then not.
func lots[T num.Real[T]](mode int) func([]T) T {
	return func(x []T) T {
		k := rounding[T](mode)(x[0].Mul(x[1]))
		if k.Greater(num.Const[T](1)) {
			k = k.MulConst(0.5)
		}
		return num.Max(k, x[2]).Mul(x[0])
	}
}

func TestRounding(t *testing.T) {
	for mode := range roundings {
		m := everyType{lots[number](mode), lots[smooth.Number[float32]](mode), lots[half](mode), lots[aroundTwice](mode), lots[withinTwice](mode)}
		for _, x := range [][]float64{{1.5, 1.375, 0.75}, {-0.5, 0.75, -0.25}, {2, -1.25, -2}, {1, 1, 0.5}} {
			matchPaths(t, m, x, 0.875, func(x []jet, above positive) []outcome {
				return then(cells(mode, x[0].Times(x[1]), above), func(k jet) []outcome {
					if k.Parts()[0] > 1 {
						k = k.Times(fixed(0.5))
					}
					return either(above(minus(x[2], k)), x[2].Times(x[0]), k.Times(x[0]))
				})
			}, "arctan")
		}
	}
}

func roundsSharply[T num.Real[T]](x []T) T {
	return logic.SharpenFunc(x[1], func(x []T) T { return num.Round(x[0]).Mul(x[2]) }, x)
}

func TestRoundingUnderAFactor(t *testing.T) {
	m := inEveryType(roundsSharply, roundsSharply, roundsSharply, roundsSharply, roundsSharply)
	matchPaths(t, m, []float64{2.375, 3, 0.5}, 0.5, func(x []jet, above positive) []outcome {
		return then(cells(3, x[0], func(d jet) jet { return above(d.Times(x[1])) }), func(k jet) []outcome { return []outcome{{fixed(1), k.Times(x[2])}} })
	}, "arctan")
}

func TestTheFirstPathRoundsAsPackageMathDoes(t *testing.T) {
	for mode, crisply := range roundings {
		for _, h := range []float64{2, math.Inf(1)} {
			e := must(smooth.New(func(x []number) number { return rounding[number](mode)(x[0]) }, smooth.Options{Sharpness: h}))
			for _, v := range []float64{0, math.Copysign(0, -1), 0.5, -0.5, 1, -1, 2.5, -3.5, -1e-300, 0.49999999999999994, 0x1p52 - 0.5, -1e300} {
				must(e.Paths(t.Context(), []float64{v}, func(p smooth.Path) bool {
					if got := p.Values[0]; math.Float64bits(got) != math.Float64bits(crisply(v)) {
						t.Errorf("mode %d at sharpness %v rounds %v to %v, want %v", mode, h, v, got, crisply(v))
					}
					return false
				}))
			}
		}
		for _, v := range []float64{math.NaN(), math.Inf(-1), -2.5} {
			approx.Equal(t, "a plain number", rounding[num.F64](mode)(num.F64(v)).Float64(), crisply(v), 0)
		}
	}
}

// Under wide noise the mean of the floor is x - 1/2, with the slope 1, wherever x is.
func TestWideNoiseStraightensTheStaircase(t *testing.T) {
	floor := func(x []number) number { return num.Floor(x[0]) }
	for _, x := range []float64{0.3, -1e6 + 0.3} {
		r := must(smooth.Gradient(floor, []float64{x}, smooth.Options{Sharpness: 0.01}))
		approx.All(t, "float64", parts(r), []float64{x - 0.5, 1}, 1e-8)
	}
	r := must(smooth.Gradient(func(x []half) half { return num.Floor(x[0]).AddConst(-1500) }, halves(1500), smooth.Options{Kernel: kernel.Uniform{}, Sharpness: 0.4}))
	approx.All(t, "float16, which has no halves there", parts(r), []float64{-0.5, 1}, 1e-14)

	_, err := smooth.Gradient(floor, []float64{0.3}, smooth.Options{Kernel: kernel.Arctan{}, MaxPaths: 5000})
	wantError(t, err, smooth.ErrTooManyPaths, "pick_test.go")
	_, err = smooth.Value(floor, []float64{0.3}, smooth.Options{Sharpness: 1e-20, Samples: 10})
	wantError(t, err, smooth.ErrOption, "too wide")
}

// tariff looks x[0] up in a table whose entries are constants, inputs and an infinity.
func tariff[T num.Real[T]](x []T) T {
	table := []T{num.Const[T](-1), x[1], num.Const[T](0.5), num.Const[T](0.5), x[1].Mul(x[2]), num.Const[T](math.Inf(1))}
	return x[0].MulConst(float64(num.Search(table, x[0]))).Add(x[2])
}

func TestSearch(t *testing.T) {
	for _, x := range [][]float64{{0.375, 0.25, 3}, {0.5, 0.125, 5}, {-1.25, 0.25, 3}, {4, 0.25, 3}} {
		matchPaths(t, inEveryType(tariff, tariff, tariff, tariff, tariff), x, 1.125, func(x []jet, above positive) (all []outcome) {
			before := fixed(0)
			for i, cut := range []jet{fixed(-1), x[1], fixed(0.5), fixed(0.5), x[1].Times(x[2]), fixed(1e30)} {
				all, before = append(all, outcome{minus(above(minus(cut, x[0])), before), x[0].Times(fixed(float64(i))).Plus(x[2])}), above(minus(cut, x[0]))
			}
			return all
		})
	}
}

// Whatever the table's order, the weights are those of searching it for x plus the noise.
func TestSearchInDisorder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		table := make([]float64, rng.IntN(9))
		for i := range table {
			table[i] = float64(rng.IntN(9)) / 4
		}
		x, want := float64(rng.IntN(17))/8, 0.0
		for edge := -40.0; edge < 40; edge += 0.25 {
			want += (logistic(2*(edge+0.25-x)) - logistic(2*(edge-x))) * float64(sort.SearchFloat64s(table, edge+0.125))
		}
		model := func(x []number) number { return constant(float64(num.Search(num.Reals[number](table...), x[0]))) }
		approx.Equal(t, "smoothed", must(smooth.Value(model, []float64{x}, smooth.Options{Sharpness: 2})).Value, want, 1e-13)
		approx.Equal(t, "crisp", must(smooth.Value(model, []float64{x}, smooth.Options{Sharpness: math.Inf(1)})).Value, float64(sort.SearchFloat64s(table, x)), 0)
	}
}

func spread[T num.Real[T]](x []T) T { return x[num.ArgMax(x)].MulConst(float64(1 + num.ArgMin(x[:2]))) }

func TestArgMax(t *testing.T) {
	for _, x := range [][]float64{{0.25, 0.5, 0.375}, {0, 0, 0}} {
		matchPaths(t, inEveryType(spread, spread, spread, spread, spread), x, 1.5, func(x []jet, above positive) []outcome {
			return then(then(either(above(minus(x[1], x[0])), x[1], x[0]), func(best jet) []outcome {
				return either(above(minus(x[2], best)), x[2], best)
			}), func(best jet) []outcome { return either(above(minus(x[0], x[1])), best.Times(fixed(2)), best) })
		})
	}
	if got := []int{num.ArgMax([]num.F64{1, 3, 3}), num.ArgMin([]num.F64{1, 1, 3}), num.ArgMax[num.F64](nil)}; !slices.Equal(got, []int{1, 0, -1}) {
		t.Errorf("at ties and with no element: %v", got)
	}
}
