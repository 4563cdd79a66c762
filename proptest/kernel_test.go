package proptest_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

// stretched is a kernel with its noise scaled.
type stretched struct {
	kernel.Kernel
	by float64
}

func (k stretched) CDF(z float64) float64 { return k.Kernel.CDF(z / k.by) }

func (k stretched) Derivative(n int, z float64) float64 {
	return k.Kernel.Derivative(n, z/k.by) / math.Pow(k.by, float64(n))
}

type distribution interface {
	kernel.Distribution
	distuv.Quantiler
}

// heavy has the tail (1+z)^-0.1 / 2, and a kink at 0.
type heavy struct{}

func (heavy) Prob(z float64) float64 { return 0.05 * math.Pow(1+math.Abs(z), -1.1) }

func (h heavy) CDF(z float64) float64 {
	if z > 0 {
		return 1 - h.CDF(-z)
	}
	return math.Pow(1-z, -0.1) / 2
}

func (heavy) Quantile(p float64) float64 { return math.Copysign(math.Pow(2*min(p, 1-p), -10)-1, p-0.5) }

func TestKernelsOfAnyWidthAndTailPass(t *testing.T) {
	for _, d := range []distribution{
		distuv.Normal{Sigma: 1e-30}, distuv.Normal{Sigma: 1e-4}, distuv.Normal{Sigma: 3e7}, distuv.Logistic{S: 1e40},
		distuv.Laplace{Scale: 1}, distuv.Laplace{Scale: 2e-9}, distuv.StudentsT{Sigma: 1e-3, Nu: 0.3}, distuv.StudentsT{Sigma: 50, Nu: 2000}, heavy{},
	} {
		t.Run(fmt.Sprintf("%T%v", d, d), func(t *testing.T) {
			k, err := kernel.FromDistribution(d)
			if err != nil {
				t.Fatal(err)
			}
			for seed := range *seeds {
				proptest.Kernel(k, proptest.Config{Seed: seed, Trials: 40 * *trials}).Test(t)
				c := proptest.Config{Seed: seed, Trials: *trials}
				proptest.Logic[num.F16](k, d, c).Test(t)
				proptest.Logic[num.F64](k, nil, c).Test(t)
				c.Options.Kernel = k
				proptest.Model(unary(tariff[number]), cube(1, 0, 3), c, rising...).Test(t)
			}
		})
	}
}

// claiming is a kernel that says it is compact.
type claiming struct {
	kernel.Kernel
	radius float64
}

func (k claiming) Radius() float64 { return k.radius }

func TestACompactKernelPassesIfItSaysSo(t *testing.T) {
	for radius, d := range map[float64]kernel.Distribution{2: distuv.Uniform{Min: -2, Max: 2}, 1e-3: distuv.NewTriangle(-1e-3, 1e-3, 0, nil)} {
		k, err := kernel.FromDistribution(d)
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range proptest.Kernel(k, proptest.Config{Trials: 100 * *trials}).Outcomes {
			if (o.Err != nil) != (o.Name == "the density is positive") || o.Err != nil && !strings.Contains(o.Err.Error(), "Radius() float64") {
				t.Errorf("%T: %v", d, o)
			}
		}
		proptest.Kernel(claiming{k, radius}, proptest.Config{Trials: 100 * *trials}).Test(t)
		proptest.Model(unary(tariff[number]), cube(1, 0, 3), proptest.Config{Options: smooth.Options{Kernel: k}}, rising...).Test(t)
	}
}

func TestAFalseClaimToBeCompactFails(t *testing.T) {
	for _, by := range []float64{1e-25, 1, 1e25} {
		for _, c := range []struct {
			property string
			kernel   kernel.Kernel
			radius   float64
		}{
			{"beyond the radius", kernel.Gaussian{}, 8},
			{"beyond the radius", kernel.Uniform{}, 0.999},
			{"beyond the radius", kernel.Triweight{}, 0.999},
			{"beyond the radius", custom{kernel.Uniform{}.CDF, 1, func(float64) float64 { return 0.5 }}, 1},
			{"positive", kernel.Uniform{}, 1.01},
			{"positive", kernel.Triweight{}, 1.01},
			{"can start", kernel.Uniform{}, 0},
			{"can start", kernel.Uniform{}, math.Inf(1)},
			{"can start", kernel.Uniform{}, math.NaN()},
		} {
			wantFailure(t, proptest.Kernel(claiming{stretched{c.kernel, by}, c.radius * by}, proptest.Config{}), c.property)
		}
	}
}

func ExampleKernel() {
	fmt.Print(proptest.Kernel(kernel.Triweight{}, proptest.Config{}))
	// Output:
	// ok    it is symmetric (100 points)
	// ok    the density is positive (100 points)
	// ok    the density is 0 beyond the radius (100 points)
	// ok    the density falls away from 0 (100 points)
	// ok    the limits are 0 and 1 (100 points)
	// ok    derivative 1 matches the one before (100 points)
	// ok    derivative 2 matches the one before (100 points)
	// ok    derivative 3 matches the one before (100 points)
}

func TestOnePointFindsEveryCounterexample(t *testing.T) {
	for seed := range uint64(10) {
		proptest.Logic[num.F16](stretched{kernel.Gaussian{}, 1e-6}, nil, proptest.Config{Seed: seed, Trials: 1}).Test(t)
	}
}

func TestFaultyKernelsFailAtAnyWidth(t *testing.T) {
	logistic := kernel.Logistic{}
	times := func(n int, factor func(z float64) float64) custom {
		return custom{order: n, nth: func(z float64) float64 { return logistic.Derivative(n, z) * factor(math.Abs(z)) }}
	}
	slightly := func(float64) float64 { return 1.001 }
	for _, by := range []float64{1e-25, 1, 1e25} {
		for _, c := range []struct {
			property string
			kernel   custom
		}{
			{"derivative 1", times(1, slightly)},
			{"derivative 2", times(2, slightly)},
			{"derivative 3", times(3, slightly)},
			{"derivative 1", times(1, beyond(20, func() float64 { return 1.01 }))},
			{"derivative 2", times(2, beyond(20, math.NaN))},
			{"derivative 3", times(3, beyond(20, explode))},
			{"derivative 1", custom{cdf: func(z float64) float64 { return 1 - logistic.CDF(-z) }}},
			{"limits", custom{cdf: func(z float64) float64 { return 1e-6 + (1-2e-6)*logistic.CDF(z) }}},
		} {
			wantFailure(t, proptest.Kernel(stretched{c.kernel, by}, proptest.Config{}), c.property)
		}
		wantFailure(t, proptest.Logic[num.F32](stretched{kernel.Gaussian{}, by}, distuv.Normal{Sigma: 1.3 * by}, proptest.Config{}), "frequencies")
	}
}
