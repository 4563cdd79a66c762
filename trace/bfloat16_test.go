package trace_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

type bf16 = num.BF16

const bf16Epsilon = 0x1p-7

// secondOrder returns the value, the gradient and the rows of the Hessian, in one list.
func secondOrder[T num.Real[T]](f func([]reverse.Var[forward.Dual[T]]) reverse.Var[forward.Dual[T]], x []T) []T {
	first, rows := forward.Jacobian(func(x []forward.Dual[T]) []forward.Dual[T] {
		y, gradient := reverse.Gradient(f, x)
		return append([]forward.Dual[T]{y}, gradient...)
	}, x)
	return slices.Concat(first, slices.Concat(rows[1:]...))
}

// secondOrderSwapped is secondOrder with reverse mode over forward mode.
func secondOrderSwapped[T num.Real[T]](f func([]forward.Dual[reverse.Var[T]]) forward.Dual[reverse.Var[T]], x []T) []T {
	first, rows := reverse.Jacobian(func(x []reverse.Var[T]) []reverse.Var[T] {
		y, gradient := forward.Gradient(f, x)
		return append([]reverse.Var[T]{y}, gradient...)
	}, x)
	return slices.Concat(first, slices.Concat(rows[1:]...))
}

// growth is x·eʸ if x > y, and y³ otherwise.
func growth[T num.Real[T]](x []T) T {
	if x[0].Greater(x[1]) {
		return x[0].Mul(num.Exp(x[1]))
	}
	return x[1].Mul(x[1]).Mul(x[1])
}

// growthTerms returns the terms that add up to each entry of secondOrder of the smoothed growth.
// The first two of each are the smoothing of the derivative.
func growthTerms(x, y, h float64) [][]float64 {
	p, e := 1/(1+math.Exp(-h*(x-y))), math.Exp(y)
	q := 1 - p
	p1, p2 := h*p*q, h*h*p*q*(q-p)
	a, b, by := x*e, y*y*y, 3*y*y
	mixed := []float64{p * e, 0, p1 * a, -p1 * by, -p1 * e, -p2 * a, p2 * b}
	return [][]float64{
		{p * a, q * b},
		{p * e, 0, p1 * a, -p1 * b},
		{p * a, q * by, -p1 * a, p1 * b},
		{0, 0, 2 * p1 * e, p2 * a, -p2 * b},
		mixed, mixed,
		{p * a, q * 6 * y, -2 * p1 * a, 2 * p1 * by, p2 * a, -p2 * b},
	}
}

func smoothedGrowth[T num.Real[T]](t *testing.T, c trace.Config) func([]T) T {
	return func(x []T) T {
		y, _, err := trace.Run(growth, x, c)
		if err != nil {
			t.Fatal(err)
		}
		return y
	}
}

func TestBF16InBothNestings(t *testing.T) {
	// The inputs are exact in bfloat16, and no side is light enough to be pruned.
	for _, at := range [][]float64{{0.5, 0.25}, {-1.25, -0.75}, {1.5, 1.5}, {2.625, 3.125}, {-0.375, 1}} {
		for _, h := range []float64{0.3, 1, 3} {
			x, c, terms := num.Reals[bf16](at...), trace.Config{Sharpness: h}, growthTerms(at[0], at[1], h)
			check := func(name string, got []bf16, most int) {
				for i, list := range terms {
					var want, size float64
					for _, term := range list[:min(len(list), most)] {
						want, size = want+term, size+math.Abs(term)
					}
					// A term passes through at most eight roundings, each of ε/2.
					if v := got[i].Float64(); !(math.Abs(v-want) <= 4*bf16Epsilon*size) {
						t.Errorf("%s at %v and h = %v: entry %d is %v, want %v", name, at, h, i, v, want)
					}
				}
			}
			check("Smooth[Var[Dual]]", secondOrder(smoothedGrowth[reverse.Var[forward.Dual[bf16]]](t, c), x), math.MaxInt)
			check("Smooth[Dual[Var]]", secondOrderSwapped(smoothedGrowth[forward.Dual[reverse.Var[bf16]]](t, c), x), math.MaxInt)
			for name, inner := range map[string]func([]trace.Smooth[bf16]) []trace.Smooth[bf16]{
				"Var[Dual[Smooth]]": func(x []trace.Smooth[bf16]) []trace.Smooth[bf16] { return secondOrder(growth, x) },
				"Dual[Var[Smooth]]": func(x []trace.Smooth[bf16]) []trace.Smooth[bf16] { return secondOrderSwapped(growth, x) },
			} {
				got, _, err := trace.RunVector(inner, x, c)
				if err != nil {
					t.Fatal(err)
				}
				check(name, got, 2)
			}
		}
	}
}

func TestBF16PrunesAtItsEpsilon(t *testing.T) {
	// The light side weighs 1/(1+e^x), which passes 2^-7 at x = 4.84.
	for at, want := range map[float64]int{4.75: 2, 5: 1} {
		_, stats, err := trace.Run(func(x []trace.Smooth[bf16]) trace.Smooth[bf16] { return num.Sign(x[0]) }, num.Reals[bf16](at), trace.Config{})
		if err != nil || stats.Paths != want {
			t.Errorf("at %v there are %d paths (%v), want %d", at, stats.Paths, err, want)
		}
	}
}

func TestBF16IsNamedInErrors(t *testing.T) {
	_, _, err := trace.Run(func(x []trace.Smooth[bf16]) trace.Smooth[bf16] { return x[0].Mul(x[0]) }, num.Reals[bf16](1e20), trace.Config{})
	if !errors.Is(err, smooth.ErrInvalidPath) || !strings.Contains(err.Error(), "overflows bfloat16 at") {
		t.Errorf("error = %v", err)
	}
}

// detour is 1 + 129·x/128 near 0, by way of a slope of c², which may lie outside the range of T.
func detour[T num.Real[T]](c float64) func(T) T {
	return func(x T) T {
		return x.MulConst(129.0 / 128).MulConst(c).MulConst(c).MulConst(1 / c).MulConst(1 / c).AddConst(1)
	}
}

func TestBF16SlopesKeepTheirDigitsOutsideItsRange(t *testing.T) {
	for _, c := range []float64{0x1p-100, 0x1p-65, 0x1p65, 0x1p100} {
		_, ahead := forward.Derivative(detour[forward.Dual[bf16]](c), bf16{})
		_, back := reverse.Derivative(detour[reverse.Var[bf16]](c), bf16{})
		approx.All(t, "slopes", num.Float64s([]bf16{ahead, back}), []float64{129.0 / 128, 129.0 / 128}, 0)
	}
}
