package kernel_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/kernel"
)

var twins = map[kernel.Kernel]kernel.Distribution{
	kernel.Logistic{}: distuv.Logistic{S: 1},
	kernel.Gaussian{}: distuv.UnitNormal,
	kernel.Arctan{}:   distuv.StudentsT{Sigma: 1, Nu: 1},
}

func TestBuiltInKernelsMatchDistuvIntoTheTails(t *testing.T) {
	for k, d := range twins {
		for _, z := range []float64{0, 0.1, 1, 4, 9, 30} {
			what := fmt.Sprintf("%T at ±%v", k, z)
			ratios := []float64{k.CDF(-z) / d.CDF(-z), k.CDF(z) / d.CDF(z), k.Derivative(1, z) / d.Prob(z), k.Derivative(1, -z) / d.Prob(z)}
			approx.All(t, what, ratios, []float64{1, 1, 1, 1}, 1e-12)
		}
	}
	approx.Equal(t, "the logistic far out", kernel.Logistic{}.Derivative(1, -700)/math.Exp(-700), 1, 1e-14)
	approx.Equal(t, "the arctan far out", kernel.Arctan{}.CDF(-1e200)*math.Pi*1e200, 1, 1e-14)
}

func TestAdapterAvoidsTheTrapsOfDistuv(t *testing.T) {
	for k, d := range twins {
		adapted, err := kernel.FromDistribution(d)
		if err != nil {
			t.Fatal(err)
		}
		for _, z := range []float64{math.Inf(-1), -800, -3, 1e-9, 0.7, 40, math.Inf(1)} {
			approx.Equal(t, fmt.Sprintf("%T CDF(%v)", d, z), adapted.CDF(z), k.CDF(z), 1e-14)
			for n, tol := range map[int]float64{1: 1e-14, 2: 1e-9, 3: 1e-7} {
				approx.Equal(t, fmt.Sprintf("%T order %d at %v", d, n, z), adapted.Derivative(n, z), k.Derivative(n, z), tol)
			}
		}
	}
}

func TestAdapterRefusesLopsidedDistributions(t *testing.T) {
	for _, d := range []kernel.Distribution{nil, distuv.Normal{Mu: 1, Sigma: 1}, distuv.Exponential{Rate: 1}, distuv.Normal{}} {
		if _, err := kernel.FromDistribution(d); err == nil {
			t.Errorf("%#v was accepted", d)
		}
	}
}

func ExampleFromDistribution() {
	k, err := kernel.FromDistribution(distuv.Laplace{Scale: 1})
	fmt.Printf("%.4f %v\n", k.CDF(-1), err)
	// Output: 0.1839 <nil>
}
