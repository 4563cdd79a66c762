package elementary

import (
	"math"
	"testing"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// The answers are from mpmath in 400 digits. Each is fraction·2^exponent.
func TestSpecialFunctionsAtHighOrdersAndOutOfRange(t *testing.T) {
	for _, c := range []struct {
		name                  string
		order                 int
		x, fraction, exponent float64
	}{
		{"NormCDF", 0, -38, 0.8702534464519321, -1048},
		{"NormCDF", 0, -40, 0.5725171634274265, -1160},
		{"NormCDF", 0, -1000.1, 0.9402784118176333, -721503},
		{"NormCDF", 1, 40, 0.7160931759585693, -1155},
		{"NormCDF", 2, -40, 0.8951164699482116, -1150},
		{"NormCDF", 5, -1000.1, 0.8355484679731502, -721453},
		{"NormCDF", 6, 0.5, -0.552852583434564, 2},
		{"LogNormCDF", 0, 38, -0.8702534464519321, -1048},
		{"LogNormCDF", 0, 1000.1, -0.9402784118176333, -721503},
		{"LogNormCDF", 1, 38, 0.5170703243989373, -1042},
		{"LogNormCDF", 2, 40, -0.8951164699482116, -1150},
		{"LogNormCDF", 3, 40, 0.5590981388465588, -1144},
		{"LogNormCDF", 3, -10000000000.0, 0.6338253001141148, -98},
		{"LogNormCDF", 4, -1000.0, 0.8246172284462, -37},
		{"LogNormCDF", 8, -40, 0.7896340962249588, -30},
		{"LogNormCDF", 3, -20, 0.9942080673212089, -12},
		{"LogNormCDF", 4, -8, 0.5659095528730433, -9},
		{"LogNormCDF", 5, -3, 0.8690356382545732, -6},
		{"LogNormCDF", 3, -1.625, 0.6109797004467294, -3},
		{"LogNormCDF", 3, -1.375, 0.7244611815388983, -3},
		{"LogNormCDF", 6, -1, 0.5468006611603371, -6},
		{"LogNormCDF", 5, 3, 0.558687921877069, -2},
		{"Gamma", 0, -175.5, 0.6508747837986554, -1058},
		{"Gamma", 2, 200, 0.7303269123019088, 1243},
		{"Gamma", 1, 1e-200, -0.8533668389533204, 1329},
		{"Gamma", 2, -1e-200, -0.5574278282379019, 1995},
		{"Lgamma", 0, 1e+306, 0.9784637667179854, 1026},
		{"Lgamma", 0, 5e-324, 0.7269922577357238, 10},
		{"Lgamma", 2, -1e-200, 0.8533668389533204, 1329},
		{"Lgamma", 3, -1e-200, 0.5574278282379019, 1995},
		{"Lgamma", 3, 1e+200, -0.5859144944198498, -1328},
		{"Erfcinv", 1, 1e-16, -0.7457157479022553, 50},
		{"Erfcinv", 2, 1e-12, 0.6320330716220665, 77},
		// These are -x²/2, -x, -1 and -2/x³ to the last digit.
		{"LogNormCDF", 0, -0x1p600, -1, 1199},
		{"LogNormCDF", 1, -0x1p600, 1, 600},
		{"LogNormCDF", 2, -0x1p600, -1, 0},
		{"LogNormCDF", 3, -0x1p600, 1, -1799},
	} {
		f := Named(c.name)
		for range c.order {
			f = f.DX()
		}
		got := elem.Vast(f, vast.Of(c.x), vast.Float{}).Shift(-c.exponent).Float64()
		if !(math.Abs(got/c.fraction-1) <= 2e-13) {
			t.Errorf("%s of order %d at %v is %v·2^%v, want %v", c.name, c.order, c.x, got, c.exponent, c.fraction)
		}
	}
}
