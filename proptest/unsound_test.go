package proptest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

// hidden pays if x is above a threshold, by a comparison that is not smoothed.
func hidden[T num.Real[T]](x T, threshold, pay float64) T {
	if x.Float64() > threshold {
		return constant[T](pay)
	}
	return constant[T](0)
}

func floor[T num.Real[T]](x T) T { return constant[T](math.Floor(x.Float64())) }

// off is x with a wrong slope.
func off[T num.Real[T]](x T, slope float64) T {
	return identityWithSlope(x, func(float64) float64 { return slope })
}

// unsoundModels are by the property that must fail. Most are a sound model with one
// fault, which must not hide behind what excuses that model.
func unsoundModels[T num.Real[T]]() map[string][]written[T] {
	return map[string][]written[T]{
		"finite differences": {
			{"a slope 0.03% off", unary(func(x T) T { return num.Sin(off(x, 1.0003)) }), cube(1, -3, 3), sharp(1), nil},
			{"under a large offset", unary(func(x T) T { return num.Sin(off(x, 1.01)).AddConst(1e9) }), cube(1, -3, 3), sharp(1), nil},
			{"in tiny values", unary(func(x T) T { return num.Sin(off(x, 1.01)).MulConst(1e-40) }), cube(1, -3, 3), sharp(1), nil},
			{"in a tiny box", unary(func(x T) T { return off(x, 1.01) }), cube(1, 0, 1e-30), sharp(1), nil},
			{"in a rare event", unary(func(x T) T { return above(off(x, 1.01), 2.9, 1) }), cube(1, -3, 3), sharp(100), nil},
			{"in a wide box", unary(func(x T) T { return tariff(off(x, 1.01)) }), cube(1, -1e9, 1e9), sharp(1000), nil},
			{"in a wave in a wide box", unary(func(x T) T { return num.Sin(off(x, 1.01)) }), cube(1, -1e9, 1e9), sharp(1), nil},
			{"in a small wave on a large value", unary(func(x T) T { return x.Add(num.Sin(off(x, 1.05))) }), cube(1, 1e7, 1e8), sharp(1), nil},
			{"at a lasting tie", unary(func(x T) T { return num.Sin(off(num.Max(x, x), 1.05)) }), cube(1, -3, 3), sharp(1e18), nil},
			{"in the crisp program", unary(func(x T) T { return tariff(x).Add(off(x, 1.01)) }), cube(1, 0, 3), crisp, nil},
			{"under pruning", unary(func(x T) T { return tariff(off(x, 1.01)) }), cube(1, 0, 3), smooth.Options{Sharpness: 5, Epsilon: 0.01}, nil},
			{"in a residual", unary(func(x T) T { return off(x, 1.001).Sub(x) }), cube(1, -3, 3), sharp(1), nil},
			{"beside large terms", unary(func(x T) T { return through(off(x, 1.01), 1e8) }), cube(1, -3, 3), sharp(1), nil},
			{"dropped beside large terms", unary(func(x T) T { return through(constant[T](x.Float64()), 1e4) }), cube(1, -3, 3), sharp(1), nil},
			{"dropped from a distance", func(x []T) T { return above(x[0].AddConst(x[1].Float64()), 0, 1) }, cube(2, -3, 3), sharp(1e6), nil},
			{"at a power's edge", unary(func(x T) T { return num.Pow(off(x, 1.01), constant[T](1.5)) }), cube(1, 0, 3), sharp(1), nil},
			{"in a weak input", func(x []T) T { return x[0].Add(off(x[1], 2).MulConst(1e-4)) }, cube(2, -3, 3), sharp(1), nil},
			{"in a weak input beside a wide one", func(x []T) T { return x[0].Add(off(x[1], 2)) }, proptest.Box{Min: []float64{0, 0}, Max: []float64{1e9, 1}}, sharp(1), nil},
			{"a function without a slope", unary(func(x T) T { return num.Call(num.NewFunc("bare", math.Sin), x) }), cube(1, -3, 3), sharp(1), nil},
			{"a slope that panics in part", unary(func(x T) T { return identityWithSlope(x, beyond(2.7, explode)) }), cube(1, -3, 3), sharp(1), nil},
			{"a slope that panics on a dropped path", unary(func(x T) T {
				if x.Less(constant[T](2)) {
					return identityWithSlope(x, beyond(2, explode))
				}
				return x
			}), cube(1, 0, 3), smooth.Options{DropInvalid: true}, nil},
			{"no slope at the edge", unary(num.Sqrt[T]), cube(1, 0, 3), sharp(1), nil},
		},
		"jumps": {
			{"a tiny step", unary(func(x T) T { return hidden(x, 0.3, 1e-20) }), cube(1, -3, 3), sharp(1), nil},
			{"a small step on a wave", unary(func(x T) T { return num.Sin(x).Add(hidden(x, 0.3, 1e-5)) }), cube(1, -3, 3), sharp(1), nil},
			{"a step at 0", unary(func(x T) T { return x.Add(hidden(x, 0, 1)) }), cube(1, -3, 3), sharp(1), nil},
			{"a step under a large offset", unary(func(x T) T { return x.Add(hidden(x, 0.3, 0.01)).AddConst(1e9) }), cube(1, -3, 3), sharp(1), nil},
			{"a rare step", unary(func(x T) T { return hidden(x, 2.999, 1) }), cube(1, -3, 3), sharp(1), nil},
			{"a step in a residual", unary(func(x T) T { return through(x, 1e4).Sub(x).Add(hidden(x, 0.3, 1e-8)) }), cube(1, -3, 3), sharp(1), nil},
			{"a step between sharp ones", unary(func(x T) T { return tariff(x).Add(hidden(x, 1.5, 0.01)) }), cube(1, -1e9, 1e9), sharp(1000), nil},
			{"a step on a line in a wide box", unary(func(x T) T { return x.Add(hidden(x, 1.5, 1)) }), cube(1, -1e9, 1e9), sharp(1), nil},
			{"a step smaller than pruning's", unary(func(x T) T { return tariff(x).Add(hidden(x, 1.3, 0.01)) }), cube(1, 0, 3), smooth.Options{Sharpness: 5, Epsilon: 0.01}, nil},
			{"a step beside one narrower than a float", unary(func(x T) T { return tariff(x).Add(hidden(x, 1.3, 1)) }), cube(1, 0, 3), sharp(1e30), nil},
			{"a window", unary(func(x T) T { return hidden(x, 0.3, 1).Sub(hidden(x, 0.45, 1)) }), cube(1, -3, 3), sharp(1), nil},
			{"rounding to cents", unary(func(x T) T { return floor(x.MulConst(100)).MulConst(0.01) }), cube(1, 0, 1000), sharp(1), nil},
			{"rounding that keeps the slope", unary(func(x T) T { return x.Add(floor(x)).AddConst(-x.Float64()) }), cube(1, -30, 30), sharp(1), nil},
			{"rounding before a comparison", unary(func(x T) T { return above(x.MulConst(0.01).Add(floor(x)), 0.5, 1) }), cube(1, -3, 3), sharp(1e4), nil},
			{"a small step in a distance", unary(func(x T) T { return above(hidden(x, 0.3, 1e-11), 0, 1) }), cube(1, -3, 3), sharp(1e18), nil},
			{"a step in a distance under a large offset", unary(func(x T) T { return above(hidden(x, 0.3, 1e-7), 0, 1).AddConst(1e9) }), cube(1, -3, 3), sharp(1e9), nil},
			{"a step beside a distance's last digit", unary(func(x T) T { return grows(x, constant[T](1e-8)).Add(hidden(x, 7e8, 0.01)) }), cube(1, 1, 1e9), sharp(1e18), nil},
			{"a sawtooth", unary(func(x T) T { return num.Mod(x, constant[T](1)) }), cube(1, 0, 1e6), sharp(1), nil},
			{"a square wave", unary(func(x T) T { return constant[T](math.Mod(math.Floor(x.Float64()), 2)) }), cube(1, 0, 1000), sharp(1), nil},
			{"an angle's cut", func(x []T) T { return num.Atan2(x[0], x[1]) }, proptest.Box{Min: []float64{-1, -2}, Max: []float64{1, -1}}, sharp(1), nil},
			{"a dropped side", unary(func(x T) T {
				if x.Greater(constant[T](0.3)) {
					return num.Pow(x.AddConst(-0.3), constant[T](1.5))
				}
				return constant[T](5)
			}), cube(1, -1, 1), smooth.Options{DropInvalid: true}, nil},
		},
		"lies in": {
			{"a rare event over its bound", unary(func(x T) T { return above(x, 2.9, 1+1e-9) }), cube(1, -3, 3), sharp(1e12), claims(proptest.Bounded(0, 1))},
			{"a residual that is not 0", unary(func(x T) T { return through(x, 10).Sub(x).AddConst(1e-11) }), cube(1, -3, 3), sharp(1), nothing[:1]},
			{"a tiny dip", unary(func(x T) T { return num.Max(x, constant[T](0)).MulConst(1e-30) }), cube(1, -3, 3), sharp(10), claims(proptest.Bounded(0, 1))},
			{"a NaN bound", unary(tariff[T]), cube(1, 0, 3), sharp(1), claims(proptest.Bounded(math.NaN(), 30))},
		},
		"never falls": {
			{"a crisp dip", unary(func(x T) T { return tariff(x).Sub(above(x, 1.5, 1e-6)) }), cube(1, 0, 3), crisp, rising},
			{"a dip under pruning", unary(func(x T) T { return tariff(x).Sub(above(x, 1.5, 0.01)) }), cube(1, 0, 3), smooth.Options{Sharpness: 1e5, Epsilon: 0.01}, rising},
		},
		"symmetric": {
			{"a crisp sum with a heavier term", func(x []T) T { return above(x[0].Add(x[1]).Add(x[2].MulConst(1.001)), 0.7, 1) }, cube(3, -1, 1), crisp, claims(rotate)},
			{"a slightly heavier term", func(x []T) T { return x[0].Add(x[1]).Add(x[2].MulConst(1 + 1e-8)) }, cube(3, -1, 1), sharp(1), claims(rotate)},
		},
	}
}

// caughtWithin100 reports whether a check of 100 points fails the property. A shorter
// check tries the first of the same points, and most faults show among those.
func caughtWithin100(property string, check func(trials int) proptest.Report) bool {
	return slices.ContainsFunc([]int{2, 8, 30, 100}, func(trials int) bool { return failed(check(trials), property) })
}

func TestFaultsDoNotHideBehindTolerances(t *testing.T) {
	for property, models := range unsoundModels[number]() {
		for i, w := range models {
			for seed := range *seeds {
				if !caughtWithin100(property, func(trials int) proptest.Report { return check(w, seed, i+int(seed), trials) }) {
					t.Errorf("%s passed %q with the seed %d", w.name, property, seed)
				}
			}
		}
	}
}
