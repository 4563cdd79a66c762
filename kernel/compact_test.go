package kernel_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

// polynomial holds exact coefficients, from the constant up.
type polynomial []*big.Rat

func (p polynomial) at(z float64) float64 {
	sum, x := new(big.Rat), new(big.Rat).SetFloat64(z)
	for i := len(p) - 1; i >= 0; i-- {
		sum.Add(sum.Mul(sum, x), p[i])
	}
	v, _ := sum.Float64()
	return v
}

func (p polynomial) derivative() (d polynomial) {
	for i := 1; i < len(p); i++ {
		d = append(d, new(big.Rat).Mul(p[i], big.NewRat(int64(i), 1)))
	}
	return d
}

func TestCompactKernelsMatchExactArithmeticUpToTheEdge(t *testing.T) {
	zero, half := new(big.Rat), big.NewRat(1, 2)
	for k, p := range map[kernel.Compact]polynomial{
		kernel.Uniform{}:   {half, half},
		kernel.Triweight{}: {half, big.NewRat(35, 32), zero, big.NewRat(-35, 32), zero, big.NewRat(21, 32), zero, big.NewRat(-5, 32)},
	} {
		for n := range 10 {
			for _, size := range []float64{0, 1e-20, 0.1, 0.3, 0.6, 0.99, 1 - 1e-9, 1 - 0x1p-53} {
				for _, z := range []float64{-size, size} {
					got, want := k.CDF(z), p.at(z)
					if n > 0 {
						got = k.Derivative(n, z)
					}
					if !(math.Abs(got-want) <= 2e-15*math.Abs(want)) {
						t.Errorf("%T of order %d at %v is %v, want %v", k, n, z, got, want)
					}
				}
			}
			p = p.derivative()
		}
	}
}

func TestCompactKernelsAreFlatFromTheirRadiusOn(t *testing.T) {
	for _, k := range []kernel.Compact{kernel.Uniform{}, kernel.Triweight{}} {
		for _, z := range []float64{k.Radius(), 1.5, 1e300, math.Inf(1)} {
			for n := 1; n < 10; n++ {
				if got := [...]float64{k.CDF(-z), k.CDF(z), k.Derivative(n, -z), k.Derivative(n, z)}; got != [...]float64{0, 1, 0, 0} {
					t.Errorf("%T at ±%v has the CDFs and derivatives of order %d %v", k, z, n, got)
				}
			}
		}
		if nan := math.NaN(); !math.IsNaN(k.CDF(nan)) || !math.IsNaN(k.Derivative(2, nan)) || !math.IsNaN(k.Derivative(0, 0)) {
			t.Errorf("%T gives a number for NaN, or for the order 0", k)
		}
	}
}

func digital(x []smooth.Number[float64]) smooth.Number[float64] {
	if x[0].Greater(num.Const[smooth.Number[float64]](100)) {
		return num.Const[smooth.Number[float64]](1)
	}
	return smooth.Number[float64]{}
}

func ExampleUniform() {
	// A digital option struck at 100 becomes the call spread from 98 to 102.
	for _, price := range []float64{97, 101, 103} {
		r, _ := smooth.Gradient(digital, []float64{price}, smooth.Options{Kernel: kernel.Uniform{}, Sharpness: 0.5})
		fmt.Println(r.Value, r.Gradient, r.Paths, r.Pruned)
	}
	// Output:
	// 0 [0] 1 0
	// 0.75 [0.25] 2 0
	// 1 [0] 1 0
}

func ExampleTriweight() {
	r, _ := smooth.Hessian(digital, []float64{100.5}, smooth.Options{Kernel: kernel.Triweight{}})
	fmt.Printf("%.4f %.4f %.4f\n", r.Value, r.Gradient[0], r.Hessian.At(0, 0))
	// Output: 0.9294 0.4614 -1.8457
}

func ExampleCompact() {
	for _, k := range []kernel.Kernel{kernel.Logistic{}, kernel.Triweight{}} {
		r, _ := smooth.Value(digital, []float64{140}, smooth.Options{Kernel: k})
		_, compact := k.(kernel.Compact)
		fmt.Printf("%T: compact %v, pruned %.2g\n", k, compact, r.Pruned)
	}
	// Output:
	// kernel.Logistic: compact false, pruned 4.2e-18
	// kernel.Triweight: compact true, pruned 0
}
