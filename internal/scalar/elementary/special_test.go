package elementary

import (
	"fmt"
	"math"
	"testing"

	"github.com/smoothad/smooth/internal/elem"
)

func TestSpecialFunctionsMatchClosedForms(t *testing.T) {
	const (
		euler   = 0.57721566490153286061
		catalan = 0.91596559417721901505
		zeta3   = 1.20205690315959428540
		zeta11  = 1.00049418860411946456
		pi      = math.Pi
		s       = math.SqrtPi / 2
	)
	slope := s * math.Exp(0.25) // of Erfinv, where it is 1/2
	for _, c := range []struct {
		f       elem.Func
		order   int
		x, want float64
	}{
		{Lgamma, 1, 1, -euler},
		{Lgamma, 1, 0.5, -euler - 2*math.Ln2},
		{Lgamma, 1, -0.5, 2 - euler - 2*math.Ln2},
		{Lgamma, 1, -0.75, 4.0/3 - euler - pi/2 - 3*math.Ln2},
		{Lgamma, 1, 1e-200, -1e200},
		{Lgamma, 1, 1e200, 200 * math.Ln10},
		{Lgamma, 2, 1, pi * pi / 6},
		{Lgamma, 2, 0.25, pi*pi + 8*catalan},
		{Lgamma, 2, -0.25, pi*pi - 8*catalan + 16},
		{Lgamma, 3, 1, -2 * zeta3},
		{Lgamma, 3, -0.5, 16 - 14*zeta3},
		{Lgamma, 4, 0.5, pi * pi * pi * pi},
		{Lgamma, 4, -0.5, pi*pi*pi*pi + 96},
		{Lgamma, 11, 1, -3628800 * zeta11},
		{Gamma, 1, 5, 24 * (25.0/12 - euler)},
		{Gamma, 1, -0.5, -2 * math.SqrtPi * (2 - euler - 2*math.Ln2)},
		{Gamma, 2, 1, euler*euler + pi*pi/6},
		{Gamma, 3, 1, -euler*euler*euler - euler*pi*pi/2 - 2*zeta3},
		{Gamma, 4, 1, euler*euler*euler*euler + euler*euler*pi*pi + 8*euler*zeta3 + 3*pi*pi*pi*pi/20},
		// Erfinv(x) = z + z³/3 + 7z⁵/30 + 127z⁷/630 + …, where z = s·x.
		{Erfinv, 3, 0, 2 * s * s * s},
		{Erfinv, 4, 0, 0},
		{Erfinv, 5, 0, 28 * math.Pow(s, 5)},
		{Erfinv, 7, 0, 1016 * math.Pow(s, 7)},
		{Erfinv, 1, math.Erf(0.5), slope},
		{Erfinv, 2, math.Erf(0.5), slope * slope},
		{Erfcinv, 1, math.Erfc(0.5), -slope},
		{Erfcinv, 3, math.Erfc(0.5), -4 * slope * slope * slope},
	} {
		f := Named(c.f.String())
		for range c.order {
			f = f.DX()
		}
		if got := f.At(c.x, 0); !(math.Abs(got-c.want) <= 1e-14*max(1, math.Abs(c.want))) {
			t.Errorf("%v of order %d at %v is %v, want %v", c.f, c.order, c.x, got, c.want)
		}
	}
}

func TestSlopesAtPoles(t *testing.T) {
	got := fmt.Sprint(Gamma.DX().At(-2, 0), Lgamma.DX().At(-2, 0), Erfinv.DX().At(1, 0), Erfinv.DX().At(-1, 0), Erfcinv.DX().At(2, 0))
	if want := "NaN NaN +Inf +Inf -Inf"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
