package proptest_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

type number = smooth.Number[float64]

// wantFailure fails unless each property whose name contains part failed.
func wantFailure(t *testing.T, r proptest.Report, part string) {
	t.Helper()
	found := false
	for _, o := range r.Outcomes {
		if strings.Contains(o.Name, part) {
			if found = true; o.Err == nil {
				t.Errorf("%q passed on a broken subject:\n%v", o.Name, r)
			}
		}
	}
	if !found {
		t.Errorf("no property %q in\n%v", part, r)
	}
}

// failed reports whether some property whose name contains part failed.
func failed(r proptest.Report, part string) bool {
	return slices.ContainsFunc(r.Outcomes, func(o proptest.Outcome) bool { return o.Err != nil && strings.Contains(o.Name, part) })
}

func TestSoundModelsPass(t *testing.T) {
	box := proptest.Cube(3, -2, 2)
	for _, k := range models.Kernels {
		for _, h := range []float64{1, 100} {
			c := proptest.Config{Trials: 30, Options: smooth.Options{Kernel: k, Sharpness: h}}
			for _, name := range []string{"step", "crescent", "compose", "nested", "clause", "equality"} {
				proptest.Model(models.Named[number](name), box, c).Test(t)
			}
			proptest.Model(func(x []number) number { return logic.Probability(logic.Less(x[0], x[1])) }, box, c, proptest.Decreasing(0), proptest.Increasing(1)).Test(t)
		}
	}
}

func TestEachModelPropertyCanFail(t *testing.T) {
	calls := 0.0
	drifting := func(x []number) number { calls++; return num.Sign(x[0]).AddConst(calls) }
	sign := func(x []number) number { return num.Sign(x[0]) }
	logistic := kernel.Logistic{}
	for _, c := range []struct {
		property string
		model    func([]number) number
		options  smooth.Options
	}{
		{"finite", func(x []number) number { return num.Sqrt(num.Abs(x[0])) }, smooth.Options{}},
		{"replays", drifting, smooth.Options{}},
		{"replays", func(x []number) number { calls++; return num.Sign(x[0].AddConst(math.Sin(calls))) }, smooth.Options{}},
		{"between", drifting, smooth.Options{}},
		{"sum to 1", sign, smooth.Options{Kernel: custom{cdf: func(z float64) float64 { return 0.9 * logistic.CDF(z) }}}},
		{"crisp program", sign, smooth.Options{Kernel: custom{cdf: func(z float64) float64 { return 0.1 + 0.8*logistic.CDF(z) }}}},
		{"finite differences", func(x []number) number { return x[0].MulConst(x[0].Float64()) }, smooth.Options{}},
		{"jumps", sign, smooth.Options{Epsilon: 0.2}},
		{"jumps", func(x []number) number { return x[0].AddConst(math.Floor(x[0].Float64())) }, smooth.Options{}},
		{"jumps", func(x []number) number { return num.Sign(x[0]).AddConst(-1).Mul(num.Exp(x[0].MulConst(30))) }, smooth.Options{Sharpness: 30}},
		{"lies in", sign, smooth.Options{}},
		{"never falls", func(x []number) number { return num.Max(x[0], number{}) }, smooth.Options{}},
		{"never rises", sign, smooth.Options{}},
		{"symmetric", sign, smooth.Options{}},
	} {
		r := proptest.Model(c.model, proptest.Cube(1, -2, 2), proptest.Config{Options: c.options},
			proptest.Bounded(0, 1), proptest.Increasing(0), proptest.Decreasing(0), proptest.Symmetric("negation", func(x []float64) { x[0] = -x[0] }))
		wantFailure(t, r, c.property)
	}
}

func TestPointsLandOnTheModelsBoundaries(t *testing.T) {
	disc := func(x []number) number { return num.Sign(num.Hypot(x[0], x[1]).AddConst(-1.234)) }
	off := proptest.Property{Name: "off the circle", Check: func(_ *proptest.Subject, x []float64) error {
		if math.Abs(math.Hypot(x[0], x[1])-1.234) < 1e-14 {
			return errors.New("on it")
		}
		return nil
	}}
	wantFailure(t, proptest.Model(disc, proptest.Cube(2, 0.1, 2), proptest.Config{}, off), "off the circle")
}

func TestAFailureShrinksAndReplays(t *testing.T) {
	check := func() proptest.Report {
		return proptest.Model(func(x []number) number { return x[1] }, proptest.Cube(3, -2.5, 2.5), proptest.Config{Seed: 7}, proptest.Bounded(-9, 1.5))
	}
	r := check()
	if x := r.Outcomes[len(r.Outcomes)-1].X; !slices.Equal(x, []float64{0, 2, 0}) {
		t.Errorf("shrunk to %v", x)
	}
	if !strings.Contains(r.Err().Error(), "Seed: 7") || r.String() != check().String() {
		t.Errorf("no replay in\n%v", r)
	}
}

func TestBadArgumentsAreReported(t *testing.T) {
	vector, err := smooth.NewVector(func(x []number) []number { return x }, smooth.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range []proptest.Report{
		proptest.Model(nil, proptest.Cube(1, 0, 1), proptest.Config{}),
		proptest.Model(models.Step, proptest.Cube(2, 1, 0), proptest.Config{}),
		proptest.Model(models.Step, proptest.Box{}, proptest.Config{}),
		proptest.Model(models.Step, proptest.Cube(2, 0, 1), proptest.Config{Trials: -1}),
		proptest.Model(models.Step, proptest.Cube(math.MaxInt, 0, 1), proptest.Config{}),
		proptest.Model(models.Step, proptest.Cube(2, -math.MaxFloat64, math.MaxFloat64), proptest.Config{}),
		proptest.Evaluator(nil, proptest.Cube(2, 0, 1), proptest.Config{}),
		proptest.Evaluator(new(smooth.Evaluator[float64]), proptest.Cube(2, 0, 1), proptest.Config{}),
		proptest.Evaluator(vector, proptest.Cube(2, 0, 1), proptest.Config{}),
		proptest.Kernel(nil, proptest.Config{}),
		proptest.Kernel((*kernel.Logistic)(nil), proptest.Config{}),
		proptest.Logic[num.F64](nil, nil, proptest.Config{}),
		proptest.Logic[num.F64](custom{cdf: func(float64) float64 { return explode() }}, nil, proptest.Config{}),
		proptest.Logic[num.F64](kernel.Arctan{}, distuv.StudentsT{Sigma: 2}, proptest.Config{}),
		proptest.Logic[num.F64](kernel.Gaussian{}, distuv.Normal{Sigma: math.NaN()}, proptest.Config{}),
		proptest.Logic[small[unfinished]](kernel.Gaussian{}, nil, proptest.Config{}),
		proptest.Real[small[unfinished]](proptest.Config{}),
		proptest.Real[small[e2m1]](proptest.Config{}),
		proptest.Derivatives[num.F64](nil, proptest.Config{}),
		proptest.Derivatives(forwardSlope[small[e4m3]], proptest.Config{}),
	} {
		wantFailure(t, r, "can start")
	}
	for _, p := range []proptest.Property{{Name: "empty"}, proptest.Symmetric("nil", nil), proptest.Increasing(2), proptest.Bounded(1, 0)} {
		wantFailure(t, proptest.Model(models.Step, proptest.Cube(2, 0, 1), proptest.Config{Trials: 1}, p), p.Name)
	}
}

func TestAFailureAmongManyInputsShrinksWithinLimits(t *testing.T) {
	calls := 0
	never := proptest.Property{Name: "never", Check: func(*proptest.Subject, []float64) error { calls++; return errors.New("no") }}
	wantFailure(t, proptest.Model(models.Step, proptest.Cube(1500, 0.1, 0.9), proptest.Config{Trials: 1}, never), "never")
	if calls > 1001 {
		t.Errorf("the property was tried at %d points", calls)
	}
}

func ExampleModel() {
	ramp := func(x []smooth.Number[float64]) smooth.Number[float64] {
		return num.Max(x[0], smooth.Number[float64]{})
	}
	fmt.Print(proptest.Model(ramp, proptest.Cube(1, -2, 2), proptest.Config{}, proptest.Bounded(-1, 2)))
	// Output:
	// ok    every path is finite (100 points)
	// ok    replays agree (100 points)
	// ok    weights sum to 1 (100 points)
	// ok    the value lies between the paths' values (100 points)
	// ok    high sharpness gives the crisp program (96 points)
	// ok    the gradient matches finite differences (100 points)
	// ok    nothing jumps (100 points)
	// ok    the Hessian matches the gradient's differences (100 points)
	// ok    the value lies in [-1, 2] (100 points)
}
