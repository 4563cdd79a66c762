package num_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/num"
)

type (
	dual  = forward.Dual[num.F64]
	dual2 = forward.Dual[dual]
	dual3 = forward.Dual[dual2]
)

var inf, nan = math.Inf(1), math.NaN()

type function[T num.Real[T]] struct {
	name  string
	f     func(T) T
	plain func(float64) float64
	at    float64
	// special holds the slopes at 0, +Inf and -Inf.
	special [3]float64
}

func functions[T num.Real[T]]() []function[T] {
	c, bell := num.Const[T], distuv.UnitNormal.Prob(0)
	logCDF := func(x float64) float64 { return math.Log(distuv.UnitNormal.CDF(x)) }
	return []function[T]{
		{"Exp", num.Exp[T], math.Exp, 0.4, [3]float64{1, inf, 0}},
		{"Expm1", num.Expm1[T], math.Expm1, 0.4, [3]float64{1, inf, 0}},
		{"Exp2", num.Exp2[T], math.Exp2, 0.4, [3]float64{math.Ln2, inf, 0}},
		{"Log", num.Log[T], math.Log, 1.4, [3]float64{inf, 0, nan}},
		{"Log2", num.Log2[T], math.Log2, 1.4, [3]float64{inf, 0, nan}},
		{"Log10", num.Log10[T], math.Log10, 1.4, [3]float64{inf, 0, nan}},
		{"Log1p", num.Log1p[T], math.Log1p, 0.4, [3]float64{1, 0, nan}},
		{"Sqrt", num.Sqrt[T], math.Sqrt, 1.4, [3]float64{inf, 0, nan}},
		{"Cbrt", num.Cbrt[T], math.Cbrt, -1.4, [3]float64{inf, 0, 0}},
		{"Sin", num.Sin[T], math.Sin, 0.4, [3]float64{1, nan, nan}},
		{"Cos", num.Cos[T], math.Cos, 0.4, [3]float64{0, nan, nan}},
		{"Tan", num.Tan[T], math.Tan, 0.4, [3]float64{1, nan, nan}},
		{"Sinh", num.Sinh[T], math.Sinh, 0.4, [3]float64{1, inf, inf}},
		{"Cosh", num.Cosh[T], math.Cosh, 0.4, [3]float64{0, inf, -inf}},
		{"Tanh", num.Tanh[T], math.Tanh, 0.4, [3]float64{1, 0, 0}},
		{"Asin", num.Asin[T], math.Asin, 0.4, [3]float64{1, nan, nan}},
		{"Acos", num.Acos[T], math.Acos, 0.4, [3]float64{-1, nan, nan}},
		{"Atan", num.Atan[T], math.Atan, 0.4, [3]float64{1, 0, 0}},
		{"Asinh", num.Asinh[T], math.Asinh, 0.4, [3]float64{1, 0, 0}},
		{"Acosh", num.Acosh[T], math.Acosh, 1.7, [3]float64{nan, 0, nan}},
		{"Atanh", num.Atanh[T], math.Atanh, 0.4, [3]float64{1, nan, nan}},
		{"Erf", num.Erf[T], math.Erf, 0.4, [3]float64{2 / math.SqrtPi, 0, 0}},
		{"Erfc", num.Erfc[T], math.Erfc, 0.4, [3]float64{-2 / math.SqrtPi, 0, 0}},
		{"Erfinv", num.Erfinv[T], math.Erfinv, 0.4, [3]float64{math.SqrtPi / 2, nan, nan}},
		{"Erfcinv", num.Erfcinv[T], math.Erfcinv, 0.7, [3]float64{-inf, nan, nan}},
		{"Gamma", num.Gamma[T], math.Gamma, 2.4, [3]float64{-inf, inf, nan}},
		{"Gamma below 0", num.Gamma[T], math.Gamma, -1.4, [3]float64{-inf, inf, nan}},
		{"Lgamma", num.Lgamma[T], func(x float64) float64 { v, _ := math.Lgamma(x); return v }, 2.4, [3]float64{-inf, inf, nan}},
		{"NormCDF", num.NormCDF[T], distuv.UnitNormal.CDF, -1.4, [3]float64{bell, 0, 0}},
		{"LogNormCDF", num.LogNormCDF[T], logCDF, 0.4, [3]float64{2 * bell, 0, inf}},
		{"LogNormCDF in the tail", num.LogNormCDF[T], logCDF, -6.5, [3]float64{2 * bell, 0, inf}},
		{"Pow(x, 2)", func(x T) T { return num.Pow(x, c(2)) }, func(x float64) float64 { return x * x }, -1.4, [3]float64{0, inf, -inf}},
		{"Pow(x, -3)", func(x T) T { return num.Pow(x, c(-3)) }, func(x float64) float64 { return 1 / (x * x * x) }, -1.4, [3]float64{-inf, 0, 0}},
		{"Pow(2, x)", func(x T) T { return num.Pow(c(2), x) }, math.Exp2, 0.4, [3]float64{math.Ln2, inf, 0}},
		{"Hypot(x, 2x)", func(x T) T { return num.Hypot(x, x.MulConst(2)) }, func(x float64) float64 { return math.Hypot(x, 2*x) }, 0.4, [3]float64{0, 3 / math.Sqrt2, -3 / math.Sqrt2}},
		{"Hypot(x, 2)", func(x T) T { return num.Hypot(x, c(2)) }, func(x float64) float64 { return math.Hypot(x, 2) }, 0.4, [3]float64{0, 1, -1}},
		{"Atan2(x, 2)", func(x T) T { return num.Atan2(x, c(2)) }, func(x float64) float64 { return math.Atan2(x, 2) }, 0.4, [3]float64{0.5, 0, 0}},
		{"Mod(x, 2)", func(x T) T { return num.Mod(x, c(2)) }, func(x float64) float64 { return math.Mod(x, 2) }, 3.4, [3]float64{1, nan, nan}},
		{"Remainder(2, x)", func(x T) T { return num.Remainder(c(2), x) }, func(x float64) float64 { return math.Remainder(2, x) }, 0.7, [3]float64{nan, 0, 0}},
		{"Atan2(2, x)", func(x T) T { return num.Atan2(c(2), x) }, func(x float64) float64 { return math.Atan2(2, x) }, 0.4, [3]float64{-0.5, 0, 0}},
	}
}

func slopeOf[T num.Real[T]](f func(forward.Dual[T]) forward.Dual[T]) func(T) T {
	return func(x T) T {
		_, slope := forward.Derivative(f, x)
		return slope
	}
}

func TestEachDerivativeMatchesADifferenceOfTheOneBefore(t *testing.T) {
	for i, fn := range functions[num.F64]() {
		orders := []func(num.F64) num.F64{
			fn.f,
			slopeOf(functions[dual]()[i].f),
			slopeOf(slopeOf(functions[dual2]()[i].f)),
			slopeOf(slopeOf(slopeOf(functions[dual3]()[i].f))),
		}
		approx.Equal(t, fn.name, fn.f(num.F64(fn.at)).Float64(), fn.plain(fn.at), 1e-15)
		for n := 1; n < len(orders); n++ {
			want := fd.Derivative(func(x float64) float64 { return orders[n-1](num.F64(x)).Float64() }, fn.at, &fd.Settings{Formula: fd.Central})
			approx.Equal(t, fmt.Sprint(fn.name, " order ", n), orders[n](num.F64(fn.at)).Float64(), want, 1e-8)
		}
	}
}

func TestSpecialValues(t *testing.T) {
	for _, fn := range functions[dual]() {
		for k, x := range []float64{0, inf, -inf, nan} {
			y, slope := forward.Derivative(fn.f, num.F64(x))
			approx.All(t, fmt.Sprint(fn.name, " at ", x), []float64{y.Float64(), slope.Float64()}, []float64{fn.plain(x), append(fn.special[:], nan)[k]}, 1e-15)
		}
	}
}

func TestHarmlessSingularitiesLeaveTheHessianFinite(t *testing.T) {
	type number = smooth.Number[float64]
	r, err := smooth.Hessian(func(x []number) number {
		num.Sqrt(x[0])
		far := num.Min(num.Const[number](inf), x[1])
		y := num.Pow(x[0], num.Const[number](2)).Add(num.Pow(x[1], num.Const[number](3)))
		return y.Add(num.Sqrt(x[1].MulConst(0))).Add(num.Tanh(x[0].AddConst(1000))).Add(far)
	}, []float64{0, -2}, smooth.Options{})
	if err != nil {
		t.Fatal(err)
	}
	approx.All(t, "derivatives", []float64{r.Value, r.Gradient[0], r.Gradient[1], r.Hessian.At(0, 0), r.Hessian.At(1, 1)}, []float64{-9, 0, 13, 2, -12}, 1e-15)
}

func TestPowInBothArguments(t *testing.T) {
	const x, step = 1.3, 1e-20
	_, slope := forward.Derivative(func(x dual) dual { return num.Pow(x, x) }, x)
	approx.Equal(t, "the slope of x**x", slope.Float64(), imag(cmplx.Pow(complex(x, step), complex(x, step)))/step, 1e-14)
}

func ExampleNormCDF() {
	value, slope := forward.Derivative(num.NormCDF[forward.Dual[num.F64]], -10)
	fmt.Printf("%.4e %.4e\n", value, slope)
	// Output: 7.6199e-24 7.6946e-23
}

func ExampleLogNormCDF() {
	// Φ rounds to 0 at -40, and to 1 at 10.
	for _, x := range []num.F64{-40, 10} {
		value, slope := forward.Derivative(num.LogNormCDF[forward.Dual[num.F64]], x)
		fmt.Printf("%.5g %.5g, against %v\n", value, slope, num.Log(num.NormCDF(x)))
	}
	// Output:
	// -804.61 40.025, against -Inf
	// -7.6199e-24 7.6946e-23, against 0
}

func ExampleNewFunc() {
	bessel := num.NewFunc("J0", math.J0, func(x float64) float64 { return -math.J1(x) })
	value, slope := forward.Derivative(func(x forward.Dual[num.F64]) forward.Dual[num.F64] {
		return num.Call(bessel, x)
	}, 1)
	fmt.Printf("%.4f %.4f\n", value, slope)
	// Output: 0.7652 -0.4401
}

func TestUsersFunctionsNeedOnlyTheDerivativesAskedFor(t *testing.T) {
	type number = smooth.Number[float64]
	cube := num.NewFunc("cube", func(x float64) float64 { return x * x * x }, func(x float64) float64 { return 3 * x * x })
	growth := num.NewFunc2("growth", func(i, j int, x, y float64) float64 {
		return []float64{x, 1, 0}[min(i, 2)] * math.Exp(2*y) * math.Exp2(float64(j))
	})
	f := func(x []number) number { return num.Call(cube, x[0]).Apply(growth, x[1]) }
	r, err := smooth.Gradient(f, []float64{2, 0}, smooth.Options{})
	if approx.All(t, "x³·exp(2y)", append(r.Gradient, r.Value), []float64{12, 16, 8}, 0); err != nil {
		t.Error(err)
	}
	if _, err := smooth.Hessian(f, []float64{2, 0}, smooth.Options{}); err == nil || !strings.Contains(err.Error(), `"cube" has no derivative of order 2`) {
		t.Errorf("the Hessian gave %v", err)
	}
}
