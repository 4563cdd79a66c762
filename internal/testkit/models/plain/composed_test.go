package plain

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

type (
	number = smooth.Number[float64]
	traced = trace.Smooth[num.F64]
)

// fewPaths ends a walk soon if it has lost its separation.
const fewPaths = 2000

func TestCompositionsAtTheFrontDoor(t *testing.T) {
	for _, c := range trials[number](1000) {
		for _, o := range []smooth.Options{{}, {Workers: 2}, {DropInvalid: true}} {
			o.MaxPaths = fewPaths
			t.Run(c.name, func(t *testing.T) {
				e := must(smooth.New(c.model, o))
				r := must(e.Gradient(t.Context(), nil, point))
				approx.All(t, "gradient", append(r.Gradient, r.Value), append(c.Gradient, c.Value), 1e-11)
				approx.Equal(t, "value", must(e.Value(t.Context(), point)).Value, c.Value, 1e-11)
				approx.All(t, "mean gradient", must(e.MeanGradient(t.Context(), nil, point)).Gradient, c.MeanGradient, 1e-11)
				approx.All(t, "Hessian", must(e.Hessian(t.Context(), point)).Hessian.RawSymmetric().Data[:3], c.Hessian[:3], 1e-10)
			})
		}
	}
}

func TestCompositionsInFloat32(t *testing.T) {
	for _, c := range trials[smooth.Number[float32]](40) {
		r := must(smooth.Gradient(c.model, smooth.Inputs[float32](point...), smooth.Options{MaxPaths: fewPaths}))
		approx.All(t, c.name, append(r.Gradient, r.Value), append(c.Gradient, c.Value), 1e-4)
	}
}

// A tiny result has the walk repeated with care.
func TestCompositionsInACarefulWalk(t *testing.T) {
	const tiny = 0x1p-700
	for _, c := range trials[number](40) {
		r := must(smooth.Gradient(func(x []number) number { return c.model(x).MulConst(tiny) }, point, smooth.Options{MaxPaths: fewPaths}))
		approx.All(t, c.name, []float64{r.Value / tiny, r.Gradient[0] / tiny}, []float64{c.Value, c.Gradient[0]}, 1e-11)
	}
}

func TestSampledCompositionsAreUnbiased(t *testing.T) {
	for i, c := range trials[number](20) {
		r := must(smooth.Gradient(c.model, point, smooth.Options{Samples: 2000, Seed: 1, Workers: 1 + i%2, MaxPaths: fewPaths}))
		got, want, stdErr := append(r.Gradient, r.Value), append(c.Gradient, c.Value), append(r.GradientStdErr, r.StdErr)
		for k := range got {
			if math.Abs(got[k]-want[k]) > 4*stdErr[k]+1e-9 {
				t.Errorf("%s: %v ± %v, want %v", c.name, got[k], stdErr[k], want[k])
			}
		}
	}
}

func TestListedPathsOfCompositionsAddUp(t *testing.T) {
	for _, c := range trials[number](40) {
		var sum, weight float64
		must(must(smooth.New(c.model, smooth.Options{MaxPaths: fewPaths})).Paths(t.Context(), point, func(p smooth.Path) bool {
			sum, weight = sum+p.Weight*p.Values[0], weight+p.Weight
			return true
		}))
		approx.All(t, c.name, []float64{sum, weight}, []float64{c.Value, 1}, 1e-11)
	}
	for _, c := range trials[traced](40) {
		var sum num.F64
		must(trace.Paths(c.model, num.Reals[num.F64](point...), trace.Config{MaxPaths: fewPaths}, func(p trace.Path[num.F64]) bool {
			sum += p.Weight * p.Value
			return true
		}))
		approx.Equal(t, c.name, float64(sum), c.Value, 1e-11)
	}
}

func TestPathsBeforeTheFirstCallAreListedOnce(t *testing.T) {
	// The first path has the weight 1/2, and the count on the others has the mean square 3/2.
	model := func(x []number) number {
		if x[0].GreaterEq(number{}) {
			return x[0].AddConst(10)
		}
		return square(CountSmooth(x))
	}
	var sum, paths float64
	must(must(smooth.New(model, smooth.Options{})).Paths(t.Context(), []float64{0, 0}, func(p smooth.Path) bool {
		sum, paths = sum+p.Weight*p.Values[0], paths+1
		return true
	}))
	approx.All(t, "sum and paths", []float64{sum, paths}, []float64{5.75, 5}, 1e-14)
}

func run[T num.Real[T]](f func([]trace.Smooth[T]) []trace.Smooth[T], x []T) []T {
	y, _, err := trace.RunVector(f, x, trace.Config{MaxPaths: fewPaths})
	return must(y, err)
}

func TestCompositionsUnderNestedTypes(t *testing.T) {
	x := num.Reals[num.F64](point...)
	for _, c := range trials[trace.Smooth[reverse.Var[num.F64]]](40) {
		value, gradient := reverse.Gradient(func(x []reverse.Var[num.F64]) reverse.Var[num.F64] {
			y, _, err := trace.Run(c.model, x, trace.Config{MaxPaths: fewPaths})
			return must(y, err)
		}, x)
		approx.All(t, c.name+" in reverse", num.Float64s(append(gradient, value)), append(c.Gradient, c.Value), 1e-11)
	}
	for _, c := range trials[forward.Dual[traced]](40) {
		got := run(func(x []traced) []traced {
			value, slope := forward.Derivative(func(v forward.Dual[traced]) forward.Dual[traced] {
				return c.model([]forward.Dual[traced]{v, forward.Const(x[1]), forward.Const(x[2])})
			}, x[0])
			return []traced{value, slope}
		}, x)
		approx.All(t, c.name+" around forward", num.Float64s(got), []float64{c.Value, c.MeanGradient[0]}, 1e-11)
	}
	for _, c := range trials[reverse.Var[traced]](40) {
		got := run(func(x []traced) []traced {
			value, gradient := reverse.Gradient(c.model, x)
			return append(gradient, value)
		}, x)
		approx.All(t, c.name+" around reverse", num.Float64s(got), append(c.MeanGradient, c.Value), 1e-11)
	}
	for _, c := range trials[reverse.Var[number]](40) {
		r := must(smooth.Value(func(x []number) number {
			_, gradient := reverse.Gradient(c.model, x)
			return gradient[0]
		}, point, smooth.Options{MaxPaths: fewPaths}))
		approx.Equal(t, c.name+" at the front door", r.Value, c.MeanGradient[0], 1e-11)
	}
}

// At 0 the slope of Fee in its last input counts two fair coins, whose mean square is 3/2.
func TestTheSlopeOfATranslationIsWatchedToo(t *testing.T) {
	x := []float64{0, 0, 1}
	got := run(func(x []traced) []traced {
		_, gradient := forward.Gradient(func(v []forward.Dual[traced]) forward.Dual[traced] {
			return FeeSmooth([]forward.Dual[traced]{forward.Const(x[0]), forward.Const(x[1]), v[0]})
		}, x[2:])
		return []traced{square(gradient[0])}
	}, num.Reals[num.F64](x...))
	r := must(smooth.Value(func(x []number) number {
		_, gradient := reverse.Gradient(FeeSmooth, x)
		return square(gradient[2])
	}, x, smooth.Options{}))
	approx.All(t, "forward and reverse", []float64{float64(got[0]), r.Value}, []float64{1.5, 1.5}, 1e-14)
}

// crisplyAll is 1 if all its inputs are counted.
func crisplyAll[T num.Real[T]](x []T) T {
	return num.Const[T](choose(CountSmooth(x).Float64() > float64(len(x))-0.5, 1.0, 0))
}

func floored[T num.Real[T]](x []T) T { return num.Floor(CountSmooth(x).Add(x[0])) }

func sharpened[T num.Real[T]](x []T) T {
	return logic.SharpenFunc(CountSmooth(x).AddConst(1), func(x []T) T { return num.Sign(x[0].AddConst(1)) }, x)
}

// At 0 the count of two inputs is 0, 1 or 2, with the weights 1/4, 1/2 and 1/4.
func TestOtherUsesOfACount(t *testing.T) {
	x := []float64{0, 0}
	for _, c := range []struct {
		name   string
		front  func([]number) number
		traced func([]traced) traced
		want   float64
	}{
		{"Float64", crisplyAll[number], crisplyAll[traced], 0.25},
		{"Floor", floored[number], floored[traced], 0.5}, // by symmetry, 1/2 below each count
		{"factor", sharpened[number], sharpened[traced], math.Tanh(0.5)/4 + math.Tanh(1)/2 + math.Tanh(1.5)/4},
	} {
		y, _, err := trace.Run(c.traced, num.Reals[num.F64](x...), trace.Config{})
		approx.All(t, c.name, []float64{must(smooth.Value(c.front, x, smooth.Options{})).Value, float64(must(y, err))}, []float64{c.want, c.want}, 1e-12)
	}
}

func TestEachResultOfAVectorIsWatched(t *testing.T) {
	product := composition[number]{twin: func(x []jet, y, _ func([]jet) jet) jet {
		v := y(x)
		return v.Times(x[0].Plus(v.Negated()))
	}}.with(nil, fewLevels)
	r := must(smooth.Jacobian(func(x []number) []number {
		y := PayoutsSmooth(x, fewLevels)
		return []number{y[0], y[0].Mul(y[1])}
	}, point, smooth.Options{}))
	approx.All(t, "product", append(slices.Clone(r.Jacobian.RawRowView(1)), r.Values[1]), append(product.Gradient, product.Value), 1e-12)

	direct := linear[number]()[0].with(nil, manyLevels)
	r = must(smooth.Jacobian(func(x []number) []number { return PayoutsSmooth(x, manyLevels) }, point, smooth.Options{MaxPaths: fewPaths}))
	approx.All(t, "direct", append(slices.Clone(r.Jacobian.RawRowView(0)), r.Values...), append(direct.Gradient, direct.Value, point[0]-direct.Value), 1e-11)
}

func TestAResultMayBeReadAfterItsRun(t *testing.T) {
	var kept number
	e := must(smooth.New(func(x []number) number { kept = CountSmooth(x); return kept }, smooth.Options{}))
	x := make([]float64, 100)
	must(e.Paths(t.Context(), x, func(smooth.Path) bool { return kept.Float64() == 50 }))
	approx.Equal(t, "the count", kept.Float64(), 50, 0)
}

func TestTooManyComposedPathsSayWhy(t *testing.T) {
	e := must(smooth.New(func(x []number) number { return square(CountSmooth(x)) }, smooth.Options{MaxPaths: 100}))
	_, walked := e.Value(t.Context(), make([]float64, 40))
	_, listed := e.Paths(t.Context(), make([]float64, 40), func(smooth.Path) bool { return true })
	for _, err := range []error{walked, listed} {
		if !errors.Is(err, smooth.ErrTooManyPaths) || !strings.Contains(err.Error(), "other than linearly") {
			t.Errorf("got %v", err)
		}
	}
}

func crisplyScaled[T num.Real[T]](x []T) T { return crisplyAll(x).Mul(x[0]) }

func TestProptestAgreesWithItselfOnCompositions(t *testing.T) {
	grid, c := proptest.Grid{Precisions: []int{64}}, proptest.Config{Trials: 3}
	grid.Model(crisplyScaled, crisplyScaled, crisplyScaled, crisplyScaled, proptest.Cube(2, -1, 1), c).Test(t)
	grid.Model(CountSmooth, CountSmooth, CountSmooth, CountSmooth, proptest.Cube(30, -1, 1), c).Test(t)
}
