package smooth_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// tail is a function whose value and derivatives are moderate at a point, though some partial
// on the way leaves float64's range. The derivatives are its limits, or closed forms.
type tail[T num.Real[T]] struct {
	name              string
	f                 func(x T) T
	at, first, second float64
}

func tails[T num.Real[T]]() []tail[T] {
	c := num.Const[T]
	sigmoid := func(x T) T { return c(1).Div(num.Exp(x.Neg()).AddConst(1)) }
	viaExp := func(f func(T) T) func(T) T { return func(x T) T { return f(num.Exp(x)) } }
	logOf := func(f func(T) T) func(T) T { return func(x T) T { return num.Log(f(x)) } }
	// φ(38)/Φ(-38), by Laplace's continued fraction.
	mills := 38.0
	for k := 40.0; k > 0; k-- {
		mills = 38 + k/mills
	}
	return []tail[T]{
		{"log-sigmoid", logOf(sigmoid), -400, 1, 0},
		{"sigmoid past overflow", sigmoid, -800, 0, 0},
		{"Gumbel past overflow", viaExp(func(e T) T { return num.Exp(e.Neg()) }), 800, 0, 0},
		{"softplus", viaExp(func(e T) T { return num.Log(e.AddConst(1)) }), 400, 1, 0},
		{"Log1p", viaExp(num.Log1p[T]), 700, 1, 0},
		{"Log10", viaExp(num.Log10[T]), -700, math.Log10E, 0},
		{"Asinh", viaExp(func(e T) T { return num.Asinh(e.Neg()) }), 400, -1, 0},
		{"Acosh", viaExp(num.Acosh[T]), 400, 1, 0},
		{"Sqrt", logOf(viaExp(num.Sqrt[T])), -700, 0.5, 0},
		{"Cbrt", logOf(viaExp(num.Cbrt[T])), 700, 1.0 / 3, 0},
		{"Pow", logOf(viaExp(func(e T) T { return num.Pow(e, c(-3.5)) })), 170, -3.5, 0},
		{"Hypot", logOf(viaExp(func(e T) T { return num.Hypot(e, e.MulConst(2)) })), -700, 1, 0},
		{"Atan2", logOf(viaExp(func(e T) T { return num.Atan2(c(1), e) })), 400, -1, 0},
		{"Cosh", logOf(num.Cosh[T]), -700, -1, 0},
		{"Exp2", logOf(num.Exp2[T]), -1050, math.Ln2, 0},
		{"log CDF", logOf(func(x T) T { return num.Erfc(x.MulConst(-1 / math.Sqrt2)) }), -38, mills, mills * (38 - mills)},
		{"a ratio", viaExp(func(e T) T { return e.Div(e.AddConst(1)) }), 500, 0, 0},
		{"a product of small factors", logOf(func(x T) T { return x.MulConst(1e-160).Mul(x.MulConst(1e-140)) }), 2, 1, -0.5},
		{"a constant 0 under a root", func(x T) T { return x.Add(num.Sqrt(x.Mul(c(0)))).Add(num.Sqrt(x.MulConst(0))) }, 2, 1, 0},
		{"a constant 0 times a root", func(x T) T { return x.Add(c(0).Mul(num.Sqrt(x))) }, 0, 1, 0},
		{"an infinite bound", func(x T) T { return x.Add(num.Erf(c(math.Inf(1)).Sub(x).Div(x))) }, 2, 1, 0},
		{"an unused pole", func(x T) T { num.Log(x).Mul(x); return x.Mul(x) }, 0, 0, 2},
	}
}

func TestPartialsOutOfRangeLeaveTheDerivativesRight(t *testing.T) {
	type (
		dual     = forward.Dual[num.F64]
		variable = reverse.Var[num.F64]
	)
	for i, c := range tails[number]() {
		x, f := []float64{c.at}, func(x []number) number { return c.f(x[0]) }
		folded := func(x []number) number {
			return smooth.Fold(x, x, 1, func(_ int, _, state []number) number { return c.f(state[0]) })
		}
		nested := func(x []number) number {
			return smooth.Expect(x, func(x []number) number { return smooth.Expect(x, f) })
		}
		for how, r := range map[string]smooth.Result{
			"Gradient": must(smooth.Gradient(f, x, smooth.Options{})), "MeanGradient": must(smooth.MeanGradient(f, x, smooth.Options{})),
			"Samples": must(smooth.Gradient(f, x, smooth.Options{Samples: 300, Workers: 2})),
			"Expect":  must(smooth.Gradient(nested, x, smooth.Options{})), "Fold": must(smooth.Gradient(folded, x, smooth.Options{})),
		} {
			approx.Equal(t, c.name+" by "+how, r.Gradient[0], c.first, 1e-12)
		}
		r := must(smooth.Hessian(nested, x, smooth.Options{}))
		approx.All(t, c.name+" by Hessian", []float64{r.Gradient[0], r.Hessian.At(0, 0)}, []float64{c.first, c.second}, 1e-11)

		// The nested types take their partials at the rounded values, and below 2^-1022 those have few digits.
		tolerance := 1e-11
		if c.name == "log CDF" || c.name == "Exp2" {
			tolerance = 1e-4
		}
		first, second := forward.Derivative(func(x dual) dual {
			_, slope := reverse.Derivative(tails[reverse.Var[dual]]()[i].f, x)
			return slope
		}, num.F64(c.at))
		approx.All(t, c.name+" by Var[Dual]", []float64{first.Float64(), second.Float64()}, []float64{c.first, c.second}, tolerance)
		first, second = reverse.Derivative(func(x variable) variable {
			_, slope := forward.Derivative(tails[forward.Dual[variable]]()[i].f, x)
			return slope
		}, num.F64(c.at))
		approx.All(t, c.name+" by Dual[Var]", []float64{first.Float64(), second.Float64()}, []float64{c.first, c.second}, tolerance)
	}
}

// A second walk would make a common model a hundred times slower.
func TestASigmoidsTailNeedsNoSecondWalk(t *testing.T) {
	for _, x := range []float64{200, 400, 700, 800} {
		runs := 0
		r := must(smooth.Gradient(func(x []number) number {
			runs++
			return x[0].Add(constant(5).Div(num.Exp(x[0]).AddConst(1)))
		}, []float64{x}, smooth.Options{}))
		approx.All(t, "slope and runs", append(r.Gradient, float64(runs)), []float64{1, 1}, 0)
	}
}

func TestCurvatureSurvivesAnUnderflowAndALongSide(t *testing.T) {
	r := must(smooth.Hessian(func(x []number) number { return num.Hypot(num.Sin(x[0].Mul(x[0])), constant(0)) }, []float64{1e-200}, smooth.Options{}))
	approx.Equal(t, "the curvature of |sin x²|", r.Hessian.At(0, 0), 2, 1e-15)
	r = must(smooth.Hessian(func(x []number) number { return num.Hypot(x[0], constant(1)) }, []float64{1e9}, smooth.Options{}))
	approx.Equal(t, "x³ times the curvature of Hypot(x, 1)", 1e27*r.Hessian.At(0, 0), 1, 1e-15)
}

func TestATinyResultKeepsItsSlope(t *testing.T) {
	r := must(smooth.Gradient(func(x []number) number { return num.Pow(num.Exp(x[0]), constant(-3.5)) }, []float64{170}, smooth.Options{}))
	approx.Equal(t, "slope over value", r.Gradient[0]/r.Value, -3.5, 1e-12)
}

// An unused infinity sends any model to the careful tape.
func TestTheCarefulTapeMatchesTheNaiveEnumerator(t *testing.T) {
	for seed := range *programs / 10 {
		p := randprog.New(seed)
		want, model := p.Enumerate(), randprog.Model[number](p)
		f := func(x []number) number {
			num.Sqrt(x[0].AddConst(-x[0].Float64()))
			if seed%2 == 0 {
				return smooth.Expect(x, model)
			}
			return model(x)
		}
		o := smooth.Options{Sharpness: p.Sharpness, Workers: int(seed % 3)}
		r := must(smooth.Gradient(f, p.X, o))
		approx.All(t, "Gradient", append(r.Gradient, r.Value), append(want.Gradient, want.Value), 1e-11)
		approx.All(t, "MeanGradient", must(smooth.MeanGradient(f, p.X, o)).Gradient, want.MeanGradient, 1e-11)
		approx.All(t, "Hessian", must(smooth.Hessian(f, p.X, o)).Hessian.RawSymmetric().Data, want.Hessian, 1e-9)
		if o.Samples = 20; seed%2 == 1 { // the same paths as the fast tape takes
			approx.All(t, "Samples", must(smooth.Gradient(f, p.X, o)).Gradient, must(smooth.Gradient(model, p.X, o)).Gradient, 1e-10)
		}
		if t.Failed() {
			t.Fatalf("at %v with sharpness %v:%s", p.X, p.Sharpness, p.Source(fmt.Sprint("Seed", seed)))
		}
	}
}

func TestTheCarefulTapeHoldsOnePathOfASubModel(t *testing.T) {
	x := make([]float64, 12)
	r := must(smooth.Gradient(func(x []number) number {
		num.Sqrt(x[0])
		return smooth.Expect(x, positives)
	}, x, smooth.Options{MaxTape: 100}))
	approx.All(t, "value and a slope", []float64{r.Value, r.Gradient[7]}, []float64{6, 0.25}, 1e-13)
}

type half = smooth.Number[float16.Float16]

var halves = smooth.Inputs[float16.Float16]

func TestAnOverflowThatSaturatesIsHarmless(t *testing.T) {
	r := must(smooth.Gradient(func(x []half) half {
		best := num.Min(num.Const[half](1e9), x[1])
		return best.Add(num.Const[half](1).Div(num.Exp(x[0]).AddConst(1)))
	}, halves(12, 3), smooth.Options{}))
	approx.All(t, "value and slopes", []float64{r.Value, r.Gradient[0] * math.Exp(12), r.Gradient[1]}, []float64{3, -1, 1}, 1e-4)
}

func TestNestedTypesKeepSlopesBelowFloat64(t *testing.T) {
	type (
		dual     = forward.Dual[num.F16]
		variable = reverse.Var[num.F16]
	)
	for i, c := range halfSlopes[dual]() {
		_, a := forward.Derivative(c.f, num.NewF16(c.at))
		_, b := reverse.Derivative(halfSlopes[variable]()[i].f, num.NewF16(c.at))
		approx.All(t, c.name, []float64{a.Float64(), b.Float64()}, []float64{c.first, c.first}, 4e-3)
	}
	_, slope := forward.Derivative(func(x dual) dual {
		y, _, err := trace.Run(func(x []trace.Smooth[dual]) trace.Smooth[dual] { return num.Sign(x[0]).MulConst(1e-3) }, []dual{x}, trace.Config{Sharpness: 1e6})
		return must(y, err)
	}, num.F16{})
	approx.Equal(t, "a sharp step", slope.Float64(), 500, 4e-3)
}

func halfSlopes[T num.Real[T]]() []tail[T] {
	return []tail[T]{
		{name: "a large constant first", f: func(x T) T { return x.MulConst(1e5).MulConst(1e-3) }, at: 0.01, first: 100},
		{name: "a small constant last", f: func(x T) T { return x.MulConst(1e4).MulConst(1e-8).MulConst(1e4) }, at: 2, first: 1},
		{name: "log-sigmoid", f: func(x T) T { return num.Log(num.Const[T](1).Div(num.Exp(x.Neg()).AddConst(1))) }, at: -9, first: 1},
		{name: "sigmoid past overflow", f: func(x T) T { return num.Const[T](1).Div(num.Exp(x).AddConst(1)) }, at: 20, first: 0},
		{name: "an overflow that ends as 0", f: func(x T) T { return x.Div(num.Sqrt(x.Mul(x).AddConst(1))) }, at: 300, first: math.NaN()},
		{name: "a constant that overflows", f: func(x T) T { return x.Div(num.Const[T](1e5)) }, at: 300, first: math.NaN()},
		{name: "zero times infinity", f: func(x T) T { return num.Sqrt(x).Mul(num.Sqrt(x)) }, at: 0, first: math.NaN()},
		{name: "infinity times zero", f: func(x T) T { return num.Sqrt(x.Mul(x)) }, at: 0, first: math.NaN()},
	}
}
