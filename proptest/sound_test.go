package proptest_test

import (
	"flag"
	"math"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

var seeds = flag.Uint64("seeds", 1, "how many seeds to check each written model with")

func constant[T num.Real[T]](v float64) T { return num.Const[T](v) }

func unary[T num.Real[T]](f func(T) T) func([]T) T {
	return func(x []T) T { return f(x[0]) }
}

// above pays if x is above a threshold.
func above[T num.Real[T]](x T, threshold, pay float64) T {
	if x.Greater(constant[T](threshold)) {
		return constant[T](pay)
	}
	return constant[T](0)
}

func tariff[T num.Real[T]](x T) T {
	if x.Less(constant[T](1)) {
		return constant[T](0)
	}
	return above(x, 2, 20).AddConst(10)
}

func stairs[T num.Real[T]](x T) (total T) {
	for k := 0.0; k < 30 && x.Greater(constant[T](k)); k++ {
		total = total.AddConst(1)
	}
	return total
}

func power[T num.Real[T]](p float64) func([]T) T {
	return unary(func(x T) T { return num.Pow(x, constant[T](p)) })
}

// through adds a large number and takes it away, which leaves x with few digits.
func through[T num.Real[T]](x T, large float64) T { return x.AddConst(large).AddConst(-large) }

// grows pays if adding the step raises x. It does not where x is too large for that.
func grows[T num.Real[T]](x, step T) T { return above(x.Add(step).Sub(x), 0, 1) }

func softplus[T num.Real[T]](x T) T { return num.Log(num.Exp(x.Neg()).AddConst(1)) }

func sharp(h float64) smooth.Options { return smooth.Options{Sharpness: h} }

func claims(p ...proptest.Property) []proptest.Property { return p }

var (
	crisp  = sharp(math.Inf(1))
	cube   = proptest.Cube
	rising = claims(proptest.Increasing(0))
	rotate = proptest.Symmetric("a rotation", func(x []float64) { x[0], x[1], x[2] = x[1], x[2], x[0] })
	// nothing is what a residual claims.
	nothing = claims(proptest.Bounded(0, 0), proptest.Increasing(0), proptest.Decreasing(0), proptest.Symmetric("a halving", func(x []float64) { x[0] = (x[0] + 1) / 2 }))
)

type written[T num.Real[T]] struct {
	name    string
	model   func([]T) T
	box     proptest.Box
	options smooth.Options
	claims  []proptest.Property
}

func soundModels[T num.Real[T]]() []written[T] {
	return []written[T]{
		{"a rare event", func(x []T) T { return above(x[0], 4.99, 1e6) }, cube(1, -5, 5), sharp(2000), claims(proptest.Bounded(0, 1e6), proptest.Increasing(0))},
		{"an event outside the box", func(x []T) T { return above(x[0], 3, 1) }, cube(1, -3, 2.2), sharp(40), rising},
		{"two rare events", func(x []T) T { return above(x[0], 2.8, 1).Mul(above(x[1], 2.9, 1e-9)) }, cube(2, -3, 3), sharp(50), rising},
		{"a rare event with a growing payoff", unary(func(x T) T { return above(x, 9, 1).Mul(num.Exp(x.Neg())) }), cube(1, -5, 8.1), sharp(40), nil},
		{"a rare event, coarsely pruned", func(x []T) T { return above(x[0], 2.9, 1) }, cube(1, -3, 2.85), smooth.Options{Sharpness: 100, Epsilon: 1e-3}, rising},
		{"a rare probability", func(x []T) T { return logic.Probability(logic.Greater(x[0], constant[T](8))) }, cube(1, -3, 3), sharp(100), rising},
		{"a probability all but 1", func(x []T) T { return logic.Probability(logic.Less(x[0], constant[T](8))).AddConst(-1) }, cube(1, -3, 5), sharp(10), claims(proptest.Decreasing(0))},
		{"a rare sub-model, magnified", func(x []T) T {
			return num.Expm1(smooth.Expect(x, func(x []T) T { return above(x[0], 1.5, 1) }).MulConst(9))
		}, cube(1, -2, 2), smooth.Options{Sharpness: 30, Epsilon: 1e-4}, rising},
		{"a fold", func(x []T) T {
			return smooth.Fold(x, make([]T, 1), 6, func(_ int, x, count []T) T {
				count[0] = count[0].Add(above(x[0].Sub(count[0]), 0, 1))
				return count[0]
			})
		}, cube(1, -2, 6), smooth.Options{Sharpness: 8, Epsilon: 1e-3}, rising},
		{"a sum of steps, pruned unevenly", func(x []T) T { return above(x[0], 0, 1).Add(above(x[1], 0, 1)).Add(above(x[2], 0, 1)) },
			cube(3, -2, 2), smooth.Options{Sharpness: 4, Epsilon: 0.01}, claims(rotate, proptest.Increasing(0), proptest.Increasing(2))},

		{"max + min - sum", func(x []T) T { return num.Max(x[0], x[1]).Add(num.Min(x[0], x[1])).Sub(x[0]).Sub(x[1]) }, cube(2, -1e6, 1e6), sharp(10), nothing},
		{"max + min - sum, scaled", func(x []T) T {
			return num.Max(x[0], x[1]).Add(num.Min(x[0], x[1])).Sub(x[0]).Sub(x[1]).MulConst(7e11)
		}, cube(2, -2, 2), sharp(5), nil},
		{"a sum in two orders", func(x []T) T { return x[0].Add(x[1]).Add(x[2]).Sub(x[2].Add(x[1]).Add(x[0])).MulConst(0.3) }, cube(3, -3, 3), sharp(1), nothing},
		{"a residual and a faint slope", func(x []T) T { return x[0].Add(x[1]).Sub(x[0]).Sub(x[1]).Add(x[0].MulConst(1e-13)) }, cube(2, -3, 3), sharp(1), rising},
		{"a third, thrice", unary(func(x T) T { return x.Div(constant[T](3)).MulConst(3).Sub(x).MulConst(0.7) }), cube(1, -3, 3), sharp(1), nothing},
		{"an arcsine undone", unary(func(x T) T { return num.Sin(num.Asin(x)).Sub(x).MulConst(1e3) }), cube(1, -0.9, 0.9), sharp(1), nothing},
		{"put-call parity", func(x []T) T {
			gain := num.Exp(x[0]).MulConst(1e9).AddConst(-1e9)
			return num.Max(gain, constant[T](0)).Sub(num.Max(gain.Neg(), constant[T](0))).Sub(num.Expm1(x[0]).MulConst(1e9))
		}, cube(1, -1, 1), sharp(1e-7), nothing},
		{"sin² + cos² - 1", unary(func(x T) T {
			return num.Sin(x).Mul(num.Sin(x)).Add(num.Cos(x).Mul(num.Cos(x))).AddConst(-1).MulConst(3e20)
		}), cube(1, -3, 3), sharp(1), nothing},
		{"exp(log x) - x", unary(func(x T) T { return num.Exp(num.Log(x)).Sub(x) }), cube(1, 0.5, 1e4), sharp(1), nothing},
		{"a squared residual", func(x []T) T { r := x[0].Mul(x[1]).Div(x[1]).Sub(x[0]); return r.Mul(r) }, cube(2, 0.5, 3), sharp(1), nothing},
		{"a residual with a slope of rounding", unary(func(x T) T { return x.MulConst(0.1).MulConst(3).Sub(x.MulConst(0.3)).MulConst(1e15) }), cube(1, -3, 3), sharp(1), nothing},
		{"a residual of large terms", unary(func(x T) T { return through(x, 1e10).Sub(x) }), cube(1, -3, 3), sharp(1), nothing},
		{"a small difference of large terms", unary(func(x T) T { return num.Sin(through(x, 1e12)).Add(x) }), cube(1, -3, 3), sharp(1), rising},
		{"a distance with few digits", unary(func(x T) T { return above(through(x, 1e10), 0.3, 1) }), cube(1, -3, 3), sharp(1e5), rising},
		{"a distance that loses its last digit", unary(func(x T) T { return grows(x, constant[T](1e-8)) }), cube(1, 1, 1e9), sharp(1e18), nil},
		{"a distance whose last digit changes seldom", unary(func(x T) T { return grows(x, constant[T](1e-5)) }), cube(1, 1e7, 1e9), sharp(1e5), nil},
		{"a sub-model that loses a small input", func(x []T) T {
			return smooth.Expect(x, func(x []T) T { return grows(x[0], x[1]) })
		}, proptest.Box{Min: []float64{0.1, 4e-17}, Max: []float64{3, 5e-17}}, sharp(1e18), nil},
		{"an expanded power at its root", unary(func(x T) T {
			return x.AddConst(-4).Mul(x).AddConst(6).Mul(x).AddConst(-4).Mul(x).AddConst(1)
		}), cube(1, 0.9999, 1.0001), sharp(1), claims(proptest.Bounded(0, 1))},
		{"a softplus far out", unary(func(x T) T { return softplus(x).MulConst(1000) }), cube(1, 25, 50), sharp(1), claims(proptest.Decreasing(0))},
		{"x(1 - tanh x)", unary(func(x T) T { return x.Mul(num.Tanh(x).Neg().AddConst(1)) }), cube(1, 0, 40), sharp(1), nil},
		{"x(1 - tanh x) far out", unary(func(x T) T { return x.Mul(num.Tanh(x).Neg().AddConst(1)) }), cube(1, 14, 40), sharp(1), claims(proptest.Decreasing(0))},
		{"1 - cos x near 0", unary(func(x T) T { return num.Cos(x).Neg().AddConst(1) }), cube(1, -1e-7, 1e-7), sharp(1), nil},
		{"a hyperbola less its asymptote", unary(func(x T) T { return num.Sqrt(x.Mul(x).AddConst(1)).Sub(x) }), cube(1, 1e5, 1e9), sharp(1), claims(proptest.Decreasing(0))},
		{"a large offset", unary(func(x T) T { return tariff(x).AddConst(1e15) }), cube(1, 0, 3), sharp(10), rising},
		{"opposite payoffs", unary(func(x T) T { return num.Sign(x).MulConst(1e12) }), cube(1, -1e-12, 1e-12), sharp(1), rising},
		{"values that underflow", unary(func(x T) T { return above(x, 0, 1e-310) }), cube(1, -3, 3), sharp(10), rising},
		{"values that underflow float16", unary(func(x T) T { return above(x, 0, 1e-9) }), cube(1, -3, 3), sharp(10), rising},
		{"values near overflow", unary(func(x T) T { return above(x, 0, 1e300) }), cube(1, -3, 3), sharp(10), rising},

		{"a wide box", unary(tariff[T]), cube(1, -1e12, 1e12), sharp(1e4), rising},
		{"the widest box", unary(tariff[T]), cube(1, -1e300, 1e300), sharp(1), rising},
		{"a wave in a wide box", func(x []T) T { return num.Sin(x[0].Mul(x[1])) }, cube(2, -1e9, 1e9), sharp(1), nil},
		{"fine smooth stairs under a large value", func(x []T) T {
			stair := num.Tanh(num.Sin(x[0]).MulConst(1e4)).Mul(num.Asin(num.Cos(x[0]).MulConst(1 - 1e-9)))
			return x[0].MulConst(1.001).Add(stair).Add(x[1].MulConst(1e3))
		}, cube(2, 1e6, 1e7), sharp(1), nil},
		{"a narrow box far from 0", unary(func(x T) T { return above(x, 1e9+0.5, 1) }), cube(1, 1e9, 1e9+1), sharp(1e3), rising},
		{"a box of tiny distances", unary(num.Sign[T]), cube(1, 1e-299, 1e-296), sharp(1), rising},
		{"a box of few floats", unary(num.Exp[T]), cube(1, 1, 1+1e-15), sharp(1), rising},
		{"a box of one point", unary(tariff[T]), cube(1, 1, 1), sharp(1), rising},
		{"a step narrower than a float", unary(func(x T) T { return above(x.Mul(x), 2, 1) }), cube(1, 0, 3), sharp(1e30), rising},
		{"a circle in a wide box", func(x []T) T { return above(x[0].Mul(x[0]).Add(x[1].Mul(x[1])), 3e17, 1) }, cube(2, -1e9, 1e9), sharp(1), nil},
		{"sharp stairs", unary(stairs[T]), cube(1, 0, 30), sharp(1e6), rising},

		{"crisp stairs", unary(stairs[T]), cube(1, 0, 30), crisp, claims(proptest.Increasing(0), proptest.Bounded(0, 30))},
		{"a crisp ramp from its kink", unary(func(x T) T { return num.Max(x, constant[T](0)) }), cube(1, 0, 3), crisp, rising},
		{"a crisp special case", unary(func(x T) T {
			if x.Equal(constant[T](0)) {
				return constant[T](0)
			}
			return x
		}), cube(1, -1, 1), crisp, rising},
		{"a crisp clause", func(x []T) T { return logic.Probability(logic.Less(x[0], x[1])) }, cube(2, -1, 1), crisp, claims(proptest.Decreasing(0))},
		{"a crisp sum", func(x []T) T { return above(x[0].Add(x[1]).Add(x[2]), 0.7, 1) }, cube(3, -1, 1), crisp, claims(rotate)},
		{"a number against itself", unary(func(x T) T { return num.Max(x, x).Add(logic.Probability(logic.Less(x, x))) }), cube(1, -1, 1), sharp(1e15), rising},

		{"a comparison with its own sharpness", func(x []T) T {
			return logic.Sharpen(1e3, num.Max, x[0], x[1]).Add(logic.Sharpen(1e-2, num.Min, x[0], x[1])).Add(logic.Sharpen(1e6, num.Max, x[0], x[0]))
		}, cube(2, -3, 3), sharp(2), nil},
		{"a sharpness that is an input", func(x []T) T {
			return logic.SharpenFunc(x[1], func(x []T) T {
				return logic.Probability(logic.Less(x[0], constant[T](1))).Add(num.Abs(x[0]))
			}, x[:1])
		}, cube(2, 0.5, 3), sharp(2), nil},
		{"a smoothed floor", unary(func(x T) T { return num.Floor(x).Mul(x) }), cube(1, -3, 3), smooth.Options{Sharpness: 8, Epsilon: 1e-3}, nil},
		{"a table", func(x []T) T {
			table := []T{constant[T](-1), constant[T](0.1), x[1].AddConst(4)}
			return x[0].MulConst(float64(num.Search(table, x[0])))
		}, cube(2, -3, 3), sharp(3), nil},
		{"a sum over data", func(x []T) (sum T) {
			for k := range 20 {
				sum = sum.Add(smooth.Expect(x, func(x []T) T {
					return num.Abs(x[0].MulConst(float64(k) / 10).Add(x[1]).AddConst(-math.Sin(float64(k))))
				}))
			}
			return sum
		}, cube(2, -3, 3), sharp(5), nil},
		{"a mean that is compared", func(x []T) T {
			return above(smooth.Expect(x, func(x []T) T { return num.Max(x[0], x[1]) }).MulConst(1e-3), 7e-4, 1)
		}, cube(2, -3, 3), sharp(1e4), nil},

		{"x^1.5", power[T](1.5), cube(1, 0, 1e-3), sharp(1), rising},
		{"x^1.001", power[T](1.001), cube(1, 0, 3), sharp(1), rising},
		{"x^40", power[T](40), cube(1, -3, 3), sharp(1), nil},
		{"x^0.1 just off 0", power[T](0.1), cube(1, 1e-200, 1), sharp(1), rising},
		{"1/x just off 0", power[T](-1), cube(1, 1e-100, 1), sharp(1), claims(proptest.Decreasing(0))},
		{"a power at the upper edge", unary(func(x T) T { return num.Pow(x.Neg().AddConst(1), constant[T](1.1)) }), cube(1, 0, 1), sharp(1), nil},
		{"a vertical tangent", unary(func(x T) T { return num.Cbrt(x.Mul(x).AddConst(-2)) }), cube(1, 0, 3), sharp(1), rising},
		{"a cone", func(x []T) T { return num.Hypot(x[0], x[1]) }, cube(2, 0, 1), sharp(1), rising},
		{"a crisp kink", unary(func(x T) T { return x.MulConst(math.Copysign(1, x.Float64())) }), cube(1, -1, 2), sharp(1), nil},
		{"a solver that stops crisply", unary(func(x T) T {
			y := constant[T](1)
			for math.Abs(y.Mul(y).Sub(x).Float64()) > 1e-10 {
				y = y.Add(x.Div(y)).MulConst(0.5)
			}
			return y
		}), cube(1, 0.1, 9), sharp(1), nil},
		{"a guard whose other side is dropped", unary(func(x T) T {
			if x.Greater(constant[T](0)) {
				return num.Pow(x, constant[T](1.5))
			}
			return constant[T](0)
		}), cube(1, -1, 1), smooth.Options{Sharpness: 5, DropInvalid: true}, rising},
	}
}

func check(w written[number], seed uint64, kernel int, trials int) proptest.Report {
	o := w.options
	o.Kernel = kernels[kernel%len(kernels)]
	return proptest.Model(w.model, w.box, proptest.Config{Seed: seed, Trials: trials, Options: o}, w.claims...)
}

func TestAwkwardSoundModelsPass(t *testing.T) {
	for i, w := range soundModels[number]() {
		t.Run(w.name, func(t *testing.T) {
			for seed := range *seeds {
				check(w, seed, i+int(seed), 4**trials).Test(t)
			}
		})
	}
}
