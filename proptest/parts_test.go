package proptest_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
	"github.com/smoothad/smooth/reverse"
)

// custom is the logistic kernel with parts replaced.
type custom struct {
	cdf   func(z float64) float64
	order int
	nth   func(z float64) float64
}

func (k custom) CDF(z float64) float64 {
	if k.cdf != nil {
		return k.cdf(z)
	}
	return kernel.Logistic{}.CDF(z)
}

func (k custom) Derivative(n int, z float64) float64 {
	if n == k.order {
		return k.nth(z)
	}
	return kernel.Logistic{}.Derivative(n, z)
}

func TestSoundKernelsPass(t *testing.T) {
	var c proptest.Config
	for _, k := range kernels {
		proptest.Kernel(k, proptest.Config{Trials: 2000}).Test(t)
	}
	student := distuv.StudentsT{Sigma: 2, Nu: 3}
	k, err := kernel.FromDistribution(student)
	if err != nil {
		t.Fatal(err)
	}
	proptest.Kernel(k, c).Test(t)
	proptest.Logic[num.F64](k, student, c).Test(t)
}

func TestEachKernelPropertyCanFail(t *testing.T) {
	cdf := kernel.Logistic{}.CDF
	for _, c := range []struct {
		property string
		kernel   custom
	}{
		{"symmetric", custom{cdf: func(z float64) float64 { return cdf(z - 0.1) }}},
		{"positive", custom{order: 1, nth: func(z float64) float64 { return max(1-z*z, 0) }}},
		{"falls away", custom{order: 1, nth: func(z float64) float64 { return (0.1 + z*z) * math.Exp(-z*z) }}},
		{"limits", custom{cdf: func(z float64) float64 { return 0.01 + 0.98*cdf(z) }}},
		{"derivative 1", custom{cdf: func(z float64) float64 { return 1 - cdf(-z) }}}, // loses the tail
		{"derivative 2", custom{order: 2, nth: math.Sin}},
		{"derivative 3", custom{order: 3, nth: math.Sin}},
	} {
		wantFailure(t, proptest.Kernel(c.kernel, proptest.Config{}), c.property)
	}
}

var jitter = rand.New(rand.NewPCG(1, 2))

// shaky is a number whose every result is off by a random thousandth.
type shaky float64

func shake(v shaky) shaky { return v * shaky(1+1e-3*jitter.Float64()) }

func (a shaky) Add(b shaky) shaky           { return shake(a + b) }
func (a shaky) Sub(b shaky) shaky           { return shake(a - b) }
func (a shaky) Mul(b shaky) shaky           { return shake(a * b) }
func (a shaky) Div(b shaky) shaky           { return shake(a / b) }
func (a shaky) Neg() shaky                  { return -a }
func (a shaky) AddConst(c float64) shaky    { return shake(a + shaky(c)) }
func (a shaky) MulConst(c float64) shaky    { return shake(a * shaky(c)) }
func (a shaky) Less(b shaky) bool           { return a <= b }
func (a shaky) LessEq(b shaky) bool         { return a <= b }
func (a shaky) Greater(b shaky) bool        { return a > b }
func (a shaky) GreaterEq(b shaky) bool      { return a >= b }
func (a shaky) Equal(b shaky) bool          { return a == b }
func (a shaky) Float64() float64            { return float64(a) }
func (shaky) Smoother() num.Smoother[shaky] { return nil }
func (a shaky) Apply(f num.Func, b shaky) shaky {
	return shake(shaky(f.At(float64(a), float64(b))))
}

func TestEachLawCanFail(t *testing.T) {
	var c proptest.Config
	wantFailure(t, proptest.Real[shaky](c), "")
	r := proptest.Logic[shaky](kernel.Logistic{}, nil, c)
	wantFailure(t, r, " holds")
	wantFailure(t, r, "short-circuit")
	wantFailure(t, proptest.Logic[num.F64](kernel.Logistic{}, distuv.UnitNormal, c), "frequencies")
	// Without noise the logic is Boolean at these few points, none of them a tie.
	wantFailure(t, proptest.Logic[num.F64](custom{cdf: func(float64) float64 { return 0 }}, nil, proptest.Config{Trials: 3}), "does not hold")
	wantFailure(t, proptest.Derivatives(func(f func(num.F64) num.F64, x float64) float64 { return f(num.F64(x)).Float64() }, c), "derivatives")
}

func TestSoundNumbersPass(t *testing.T) {
	c := proptest.Config{Trials: 500}
	proptest.Real[num.F16](c).Test(t)
	proptest.Real[num.F32](c).Test(t)
	proptest.Real[num.F64](c).Test(t)
	proptest.Real[forward.Dual[num.F32]](c).Test(t)
	proptest.Real[reverse.Var[num.F16]](c).Test(t)
	proptest.Real[number](c).Test(t)
	proptest.Derivatives(func(f func(forward.Dual[num.F64]) forward.Dual[num.F64], x float64) float64 {
		_, slope := forward.Derivative(f, num.F64(x))
		return slope.Float64()
	}, c).Test(t)
}

func ExampleLogic() {
	for _, o := range proptest.Logic[num.F32](kernel.Gaussian{}, nil, proptest.Config{}).Outcomes {
		if o.X != nil {
			fmt.Println(o)
		}
	}
	// Output:
	// ok    idempotence does not hold, as at [0 0 0]
	// ok    absorption does not hold, as at [0 0 0]
	// ok    distributivity does not hold, as at [0 0 0]
	// ok    the excluded middle does not hold, as at [0 0 0]
}
