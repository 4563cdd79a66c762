package kernel_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

// formulas is a distribution of scale 1, given on the right half.
type formulas struct {
	tail, density func(z float64) float64
}

func (d formulas) Prob(z float64) float64 { return d.density(math.Abs(z)) }

func (d formulas) CDF(z float64) float64 {
	if z > 0 {
		return 1 - d.tail(z)
	}
	return d.tail(-z)
}

type scaled struct {
	kernel.Distribution
	by float64
}

func (d scaled) Prob(z float64) float64 { return d.Distribution.Prob(z/d.by) / d.by }
func (d scaled) CDF(z float64) float64  { return d.Distribution.CDF(z / d.by) }

func adapt(t *testing.T, d kernel.Distribution) kernel.Kernel {
	t.Helper()
	k, err := kernel.FromDistribution(d)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

// shape is a distribution with its density's derivatives for z > 0, worked by hand.
type shape struct {
	name        string
	d           kernel.Distribution
	derivatives func(z float64) (slope, curvature float64)
	kinks       []float64
	reach       float64
}

func student(name string, nu, reach float64) shape {
	d := distuv.StudentsT{Sigma: 1, Nu: nu}
	return shape{name, d, func(z float64) (float64, float64) {
		q := nu + z*z
		return -d.Prob(z) * (nu + 1) * z / q, d.Prob(z) * (nu + 1) * (((nu+2)*z*z - nu) / q) / q
	}, nil, reach}
}

func normal(sigma, z float64) (slope, curvature float64) {
	p, u := distuv.Normal{Sigma: sigma}.Prob(z), z/sigma
	return -p * u / sigma, p * (u*u - 1) / sigma / sigma
}

// inside is 1 on the support of a compact density.
func inside(z float64) float64 {
	if z < 1 {
		return 1
	}
	return 0
}

var (
	cusp = formulas{
		func(z float64) float64 { return (1 + math.Sqrt(z)) * math.Exp(-math.Sqrt(z)) / 2 },
		func(z float64) float64 { return math.Exp(-math.Sqrt(z)) / 4 },
	}
	narrow = distuv.Normal{Sigma: 1e-3}
	shapes = []shape{
		{"normal", distuv.UnitNormal, func(z float64) (float64, float64) { return normal(1, z) }, nil, 25},
		student("Cauchy", 1, 1e30), student("Student 0.2", 0.2, 1e30), student("Student 5", 5, 1e15), student("Student 300", 300, 50),
		{"Laplace", distuv.Laplace{Scale: 1}, func(z float64) (float64, float64) { return -math.Exp(-z) / 2, math.Exp(-z) / 2 }, []float64{0}, 300},
		{"triangle", distuv.NewTriangle(-1, 1, 0, nil), func(z float64) (float64, float64) { return -inside(z), 0 }, []float64{0, 1}, 5},
		{"uniform", distuv.Uniform{Min: -1, Max: 1}, func(float64) (float64, float64) { return 0, 0 }, []float64{1}, 5},
		{"biweight", formulas{
			func(z float64) float64 { return mathext.RegIncBeta(3, 3, max(1-z, 0)/2) },
			func(z float64) float64 { return inside(z) * 15 / 16 * (1 - z*z) * (1 - z*z) },
		}, func(z float64) (float64, float64) {
			return inside(z) * 15 / 4 * z * (z*z - 1), inside(z) * 15 / 4 * (3*z*z - 1)
		}, []float64{1}, 5},
		{"cusp", cusp, func(z float64) (float64, float64) {
			p, r := cusp.density(z), math.Sqrt(z)
			return -p / (2 * r), p * (1 + 1/r) / (4 * z)
		}, []float64{0}, 1e4},
		{"two scales", formulas{
			func(z float64) float64 { return (distuv.UnitNormal.CDF(-z) + narrow.CDF(-z)) / 2 },
			func(z float64) float64 { return (distuv.UnitNormal.Prob(z) + narrow.Prob(z)) / 2 },
		}, func(z float64) (float64, float64) {
			s1, c1 := normal(1, z)
			s2, c2 := normal(narrow.Sigma, z)
			return (s1 + s2) / 2, (c1 + c2) / 2
		}, nil, 25},
	}
)

func TestAdapterDerivativesAreRightOrNaNBesideAKink(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, s := range shapes {
		for _, by := range []float64{1, 3e-40, 7e25} {
			k := adapt(t, scaled{s.d, by})
			for i := range 600 {
				z := math.Exp(math.Log(1e-14) + r.Float64()*math.Log(1e14*s.reach))
				if i%2 == 0 && s.kinks != nil {
					z = math.Abs(s.kinks[r.IntN(len(s.kinks))] + math.Copysign(math.Pow(10, -14*r.Float64()), r.NormFloat64()))
				}
				besideKink := false
				for _, kink := range s.kinks {
					besideKink = besideKink || math.Abs(z-kink) < 1e-3
				}
				slope, curvature := s.derivatives(z)
				// Where one derivative passes through 0, the others say what is small.
				length := max(z, 1)
				size := s.d.Prob(z)/length/length + math.Abs(slope)/length + math.Abs(curvature)
				for _, c := range []struct{ got, want, tol float64 }{
					{k.Derivative(2, z*by) * by * by, slope, 1e-8 * size * length},
					{k.Derivative(2, -z*by) * by * by, -slope, 1e-8 * size * length},
					{k.Derivative(3, z*by) * by * by * by, curvature, 1e-6 * size},
				} {
					if !(math.Abs(c.got-c.want) <= c.tol || besideKink && math.IsNaN(c.got)) {
						t.Errorf("%s × %v at %v: a derivative is %v, want %v", s.name, by, z, c.got, c.want)
					}
				}
			}
		}
	}
}

func TestAdapterHasNoDerivativeAtAKink(t *testing.T) {
	for _, s := range shapes {
		for _, z := range s.kinks {
			if d := adapt(t, s.d).Derivative(3, z); !math.IsNaN(d) {
				t.Errorf("%s at %v: the third derivative is %v", s.name, z, d)
			}
		}
	}
}

func TestAdapterHasDerivativesWhereOnlyHigherOrdersBreak(t *testing.T) {
	// The density falls as 1 - 3z² + 2|z|³ to 0 at 1.
	k := adapt(t, formulas{
		func(z float64) float64 { return inside(z) * (0.5 - z + z*z*z - z*z*z*z/2) },
		func(z float64) float64 { return inside(z) * (1 - 3*z*z + 2*z*z*z) },
	})
	approx.All(t, "the orders 2 and 3 at 0", []float64{k.Derivative(2, 0), k.Derivative(3, 0)}, []float64{0, -6}, 1e-9)
}

func TestAdapterKeepsItsDigitsNearZero(t *testing.T) {
	for z := 1e-12; z < 1; z *= 1.7 {
		for _, c := range []struct {
			what           string
			got, want, tol float64
		}{
			{"the normal's slope", adapt(t, distuv.UnitNormal).Derivative(2, z), -z * distuv.UnitNormal.Prob(z), 1e-7},
			{"Cauchy's CDF", adapt(t, distuv.StudentsT{Sigma: 1, Nu: 1}).CDF(z), 0.5 + math.Atan(z)/math.Pi, 1e-13},
			{"the cusp's CDF", adapt(t, cusp).CDF(-z), cusp.tail(z), 1e-15},
		} {
			if !(math.Abs(c.got/c.want-1) <= c.tol) {
				t.Errorf("%s at %v is %v, want %v", c.what, z, c.got, c.want)
			}
		}
	}
}

func TestAdapterGivesNoDerivativeOfADensityWithFewDigits(t *testing.T) {
	rough := formulas{distuv.UnitNormal.Survival, func(z float64) float64 { return float64(float32(distuv.UnitNormal.Prob(z))) }}
	k := adapt(t, rough)
	for z := 1e-9; z < 10; z *= 1.1 {
		_, want := normal(1, z)
		if got := k.Derivative(3, z); math.Abs(got-want) > 1e-5 {
			t.Errorf("at %v the third derivative is %v, want %v or NaN", z, got, want)
		}
	}
}

func TestHessianWithLaplaceNoise(t *testing.T) {
	step := func(x []smooth.Number[float64]) smooth.Number[float64] { return num.Sign(x[0]) }
	o := smooth.Options{Kernel: adapt(t, distuv.Laplace{Scale: 1})}
	for _, x := range []float64{1e-200, -1e-9, 1e-5, -1e-3, 2} {
		// The smoothed sign is ±(1 - exp(-|x|)).
		r, err := smooth.Hessian(step, []float64{x}, o)
		if want := -math.Copysign(math.Exp(-math.Abs(x)), x); err != nil || math.Abs(r.Hessian.At(0, 0)-want) > 1e-9 {
			t.Errorf("at %v: %v, %v; want %v", x, r.Hessian, err, want)
		}
	}
	if _, err := smooth.Hessian(step, []float64{0}, o); !errors.Is(err, smooth.ErrOption) {
		t.Errorf("at the kink the error is %v", err)
	}
}

func TestAdapterRefusesADistributionThatPanics(t *testing.T) {
	if _, err := kernel.FromDistribution((*distuv.Normal)(nil)); err == nil {
		t.Error("a nil pointer was accepted")
	}
}
