package twins

import (
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/smoothad/smooth/internal/testkit/approx"
)

func TestIncompleteFunctionsAgreeWithGonum(t *testing.T) {
	sizes := []float64{0.5, 1, 2, 7.3, 50, 1000, 1e4}
	for _, a := range sizes {
		for _, b := range sizes {
			for _, x := range []float64{0, 1e-6, 0.1, 0.5, a / (a + b), 0.97, 1} {
				approx.Equal(t, "beta", RegIncBeta(a, b, x), mathext.RegIncBeta(a, b, x), 1e-10)
			}
			for _, x := range []float64{0, b, a + 1} {
				approx.All(t, "gamma", []float64{GammaIncReg(a, x), GammaIncRegComp(a, x)}, []float64{mathext.GammaIncReg(a, x), mathext.GammaIncRegComp(a, x)}, 1e-10)
			}
		}
	}
}
