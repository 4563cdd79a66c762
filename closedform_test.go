package smooth_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/naive"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// This file holds a model of three inputs to its paths as they are worked out on paper: in value,
// gradient and Hessian, at the front door and in both nestings.

type jet = naive.Jet

var fixed = naive.Constant

func minus(a, b jet) jet { return a.Plus(b.Negated()) }

// kernelForms are Φ with its first two derivatives, as a textbook has them.
var kernelForms = map[string]func(z float64) (cdf, density, slope float64){
	"logistic": func(z float64) (_, _, _ float64) {
		p, q := logistic(z), logistic(-z)
		return p, p * q, p * q * (q - p)
	},
	"gaussian": func(z float64) (_, _, _ float64) {
		density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
		return (1 + math.Erf(z/math.Sqrt2)) / 2, density, -z * density
	},
	"arctan": func(z float64) (_, _, _ float64) {
		return 0.5 + math.Atan(z)/math.Pi, 1 / (math.Pi * (1 + z*z)), -2 * z / (math.Pi * (1 + z*z) * (1 + z*z))
	},
	"uniform": func(z float64) (_, _, _ float64) {
		if math.Abs(z) >= 1 {
			return max(math.Copysign(1, z), 0), 0, 0
		}
		return (1 + z) / 2, 0.5, 0
	},
	"triweight": func(z float64) (_, _, _ float64) {
		z = min(max(z, -1), 1)
		q := 1 - z*z
		return 0.5 + 35.0/32*z*(1-z*z*(1-z*z*(0.6-z*z/7))), 35.0 / 32 * q * q * q, -105.0 / 16 * z * q * q
	},
}

// positive gives the weight of d > 0.
type positive func(d jet) jet

func positiveUnder(kernel string, h float64) positive {
	return func(d jet) jet {
		cdf, density, slope := kernelForms[kernel](h * d.Parts()[0])
		return d.Through(cdf, h*density, h*h*slope)
	}
}

type outcome struct{ weight, value jet }

// either returns two outcomes, of which the first has the weight p.
func either(p, yes, no jet) []outcome { return []outcome{{p, yes}, {minus(fixed(1), p), no}} }

// then replaces each outcome by those that follow from its value.
func then(first []outcome, next func(jet) []outcome) (all []outcome) {
	for _, a := range first {
		for _, b := range next(a.value) {
			all = append(all, outcome{a.weight.Times(b.weight), b.value})
		}
	}
	return all
}

type (
	var64       = reverse.Var[num.F64]
	smooth64    = trace.Smooth[num.F64]
	aroundTwice = trace.Smooth[reverse.Var[var64]]
	withinTwice = reverse.Var[reverse.Var[smooth64]]
)

// everyType is one generic model in the types that it is tried in.
type everyType struct {
	front  func([]number) number
	single func([]smooth.Number[float32]) smooth.Number[float32]
	half   func([]half) half
	around func([]aroundTwice) aroundTwice
	within func([]withinTwice) withinTwice
}

func inEveryType(a func([]number) number, b func([]smooth.Number[float32]) smooth.Number[float32], c func([]half) half,
	d func([]aroundTwice) aroundTwice, e func([]withinTwice) withinTwice,
) everyType {
	return everyType{a, b, c, d, e}
}

// secondDerivatives returns the value, the gradient and the rows of the Hessian, from one run of f.
func secondDerivatives[T num.Real[T]](f func([]reverse.Var[reverse.Var[T]]) reverse.Var[reverse.Var[T]], x []T) []T {
	first, rows := reverse.Jacobian(func(x []reverse.Var[T]) []reverse.Var[T] {
		y, g := reverse.Gradient(f, x)
		return append([]reverse.Var[T]{y}, g...)
	}, x)
	return slices.Concat(append([][]T{first}, rows[1:]...)...)
}

func parts(r smooth.Result) []float64 {
	all := append([]float64{r.Value}, r.Gradient...)
	for i := 0; r.Hessian != nil && i < 9; i++ {
		all = append(all, r.Hessian.At(i/3, i%3))
	}
	return all
}

// matchPaths tries the model under each kernel but those to skip. The point must be exact in float16.
func matchPaths(t *testing.T, m everyType, x []float64, h float64, paths func(x []jet, above positive) []outcome, skip ...string) {
	t.Helper()
	for name, k := range models.Kernels {
		if slices.Contains(skip, name) {
			continue
		}
		var total, mean jet
		for _, p := range paths(naive.Variables(x), positiveUnder(name, h)) {
			total, mean = total.Plus(p.weight.Times(p.value)), mean.Plus(fixed(p.weight.Parts()[0]).Times(p.value))
		}
		want, o, c := total.Parts(), smooth.Options{Kernel: k, Sharpness: h}, trace.Config{Kernel: k, Sharpness: h}
		match := func(way string, got, want []float64, tolerance float64) {
			t.Helper()
			approx.All(t, fmt.Sprint(way, " at ", x, " under ", name), got, want, tolerance)
		}
		match("Value", parts(must(smooth.Value(m.front, x, o))), want[:1], 1e-12)
		match("Gradient", parts(must(smooth.Gradient(m.front, x, o))), want[:4], 1e-11)
		match("MeanGradient", parts(must(smooth.MeanGradient(m.front, x, o))), mean.Parts()[:4], 1e-11)
		match("Hessian", parts(must(smooth.Hessian(m.front, x, o))), want, 1e-9)
		match("AD around smoothing", num.Float64s(secondDerivatives(func(x []reverse.Var[var64]) reverse.Var[var64] {
			y, _, err := trace.Run(m.around, x, c)
			return must(y, err)
		}, num.Reals[num.F64](x...))), want, 1e-9)
		within, _, err := trace.RunVector(func(x []smooth64) []smooth64 { return secondDerivatives(m.within, x) }, num.Reals[num.F64](x...), c)
		match("smoothing around AD", num.Float64s(must(within, err)), mean.Parts(), 1e-9)

		o.Epsilon = 0x1p-40 // so that only rounding is left
		match("float32", parts(must(smooth.Gradient(m.single, smooth.Inputs[float32](x...), o))), want[:4], 2e-5)
		match("float16", parts(must(smooth.Gradient(m.half, halves(x...), o))), want[:4], 2e-2)
		o.Epsilon, o.Workers = 0, 2
		match("two workers", parts(must(smooth.Gradient(m.front, x, o))), want[:4], 1e-11)
		o.Workers, o.Samples = 0, 4000
		r := must(smooth.Gradient(m.front, x, o))
		for i, stdErr := range append([]float64{r.StdErr}, r.GradientStdErr...) {
			// A side too light to have come up is in no error bar.
			if got := parts(r)[i]; math.Abs(got-want[i]) > 4.5*stdErr+0.02*(1+math.Abs(want[i])) {
				t.Errorf("sampled under %s, part %d is %v ± %v, want %v", name, i, got, stdErr, want[i])
			}
		}
	}
}
