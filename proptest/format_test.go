package proptest_test

import (
	"math"
	"testing"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

// A rounder is a number format. op names the operation, so that one can be faulty.
type rounder interface {
	round(op string, v float64) float64
}

// small is a number in the format R.
type small[R rounder] struct{ v float64 }

func (small[R]) of(op string, v float64) small[R] { return small[R]{(*new(R)).round(op, v)} }

func (a small[R]) Add(b small[R]) small[R]               { return a.of("+", a.v+b.v) }
func (a small[R]) Sub(b small[R]) small[R]               { return a.of("-", a.v-b.v) }
func (a small[R]) Mul(b small[R]) small[R]               { return a.of("*", a.v*b.v) }
func (a small[R]) Div(b small[R]) small[R]               { return a.of("/", a.v/b.v) }
func (a small[R]) Neg() small[R]                         { return small[R]{-a.v} }
func (a small[R]) AddConst(c float64) small[R]           { return a.of("+c", a.v+c) }
func (a small[R]) MulConst(c float64) small[R]           { return a.of("*c", a.v*c) }
func (a small[R]) Less(b small[R]) bool                  { return a.v < b.v }
func (a small[R]) LessEq(b small[R]) bool                { return a.v <= b.v }
func (a small[R]) Greater(b small[R]) bool               { return a.v > b.v }
func (a small[R]) GreaterEq(b small[R]) bool             { return a.v >= b.v }
func (a small[R]) Equal(b small[R]) bool                 { return a.v == b.v }
func (a small[R]) Float64() float64                      { return a.v }
func (a small[R]) Apply(f num.Func, b small[R]) small[R] { return a.of("f", f.At(a.v, b.v)) }
func (small[R]) Smoother() num.Smoother[small[R]]        { return nil }

// binary rounds to a format with the given digits after the point, the exponent of
// its least normal number, and its largest number.
func binary(v float64, digits, lowest int, largest float64, round func(float64) float64) float64 {
	if v == 0 || v-v != 0 {
		return v
	}
	unit := math.Ldexp(1, max(math.Ilogb(v), lowest)-digits)
	if v = round(v/unit) * unit; math.Abs(v) > largest {
		return v * math.Inf(1)
	}
	return v
}

type (
	e2m1       struct{}
	e3m4       struct{}
	e4m3       struct{}
	e5m2       struct{}
	bfloat16   struct{}
	chopped    struct{} // float32 that rounds towards 0
	flushed    struct{} // float16 without subnormal numbers
	fixed      struct{} // 16 bits on either side of the point, which panics on overflow
	unfinished struct{}
	// The faulty ones are two units off in a product, and ten in a function.
	badProduct  struct{}
	badFunction struct{}
)

func (e2m1) round(_ string, v float64) float64     { return binary(v, 1, 0, 6, math.RoundToEven) }
func (e3m4) round(_ string, v float64) float64     { return binary(v, 4, -2, 15.5, math.RoundToEven) }
func (e4m3) round(_ string, v float64) float64     { return binary(v, 3, -6, 448, math.RoundToEven) }
func (e5m2) round(_ string, v float64) float64     { return binary(v, 2, -14, 57344, math.RoundToEven) }
func (bfloat16) round(_ string, v float64) float64 { return binary(v, 7, -126, 3e38, math.RoundToEven) }
func (chopped) round(_ string, v float64) float64  { return binary(v, 23, -126, 3e38, math.Trunc) }
func (unfinished) round(string, float64) float64   { return explode() }

func (flushed) round(_ string, v float64) float64 {
	if math.Abs(v) < 0x1p-14 {
		return 0
	}
	return num.NewF16(v).Float64()
}

func (fixed) round(_ string, v float64) float64 {
	if !(math.Abs(v) < 0x1p15) {
		panic("overflow")
	}
	return math.Floor(v*0x1p16) / 0x1p16
}

func (badProduct) round(op string, v float64) float64 {
	if op == "*" {
		v *= 1 + 2.0/8
	}
	return e4m3{}.round(op, v)
}

func (badFunction) round(op string, v float64) float64 {
	if op == "f" {
		v *= 1 + 10.0/128
	}
	return bfloat16{}.round(op, v)
}

func forwardSlope[T num.Real[T]](f func(forward.Dual[T]) forward.Dual[T], x float64) float64 {
	_, slope := forward.Derivative(f, num.Const[T](x))
	return slope.Float64()
}

func checkFormat[R rounder](t *testing.T) {
	t.Helper()
	for seed := range *seeds {
		c := proptest.Config{Seed: seed, Trials: 40 * *trials}
		proptest.Real[small[R]](c).Test(t)
		c.Trials = 4 * *trials
		for _, k := range kernels {
			proptest.Logic[small[R]](k, nil, c).Test(t)
		}
	}
}

func TestCoarseNumbersPass(t *testing.T) {
	t.Run("E3M4", checkFormat[e3m4])
	t.Run("E4M3", checkFormat[e4m3])
	t.Run("E5M2", checkFormat[e5m2])
	t.Run("bfloat16", checkFormat[bfloat16])
	t.Run("chopped", checkFormat[chopped])
	t.Run("flushed", checkFormat[flushed])
	t.Run("fixed", checkFormat[fixed])
	proptest.Derivatives(forwardSlope[small[bfloat16]], proptest.Config{}).Test(t)
	proptest.Derivatives(forwardSlope[small[fixed]], proptest.Config{}).Test(t)
}

func TestFaultyCoarseNumbersFail(t *testing.T) {
	wantFailure(t, proptest.Real[small[badProduct]](proptest.Config{}), "each operation")
	wantFailure(t, proptest.Real[small[badFunction]](proptest.Config{}), "functions")
	wantFailure(t, proptest.Derivatives(func(f func(forward.Dual[num.F16]) forward.Dual[num.F16], x float64) float64 {
		return 1.05 * forwardSlope(f, x)
	}, proptest.Config{}), "derivatives")
}
