package proptest_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/property"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

type (
	half   = smooth.Number[float16.Float16]
	single = smooth.Number[float32]
)

// tally counts the points that each property has judged in each precision.
type tally map[string]int

func (judged tally) add(r proptest.Report) {
	for _, o := range r.Outcomes {
		_, precision, _ := strings.Cut(o.Cell, ", ")
		judged[precision+": "+o.Name] += o.Trials
	}
}

// A long run is: go test -v -run SoundRandomProgramsPassIn ./proptest -programs 500 -trials 20 -timeout 0
func TestSoundRandomProgramsPassInEveryCell(t *testing.T) {
	grids, alarms, judged := 0, 0, tally{}
	for seed := *first; seed < *first+*programs; seed++ {
		p, r := randprog.New(seed), rand.New(rand.NewPCG(seed, 3))
		s := settingOf(r, kernels[seed%uint64(len(kernels))])
		if seed%2 == 0 { // a setting that float16 can hold
			s.box, s.options.Sharpness = cube(randprog.Inputs, -2, 2), pick(r, 0.1, 1, 5, 20, 100, 1e4)
		}
		report := proptest.Grid{}.Model(randprog.Model[half](p), randprog.Model[single](p), randprog.Model[number](p), randprog.Model[proptest.Nested](p),
			s.box, proptest.Config{Seed: seed, Trials: *trials, Options: s.options})
		if grids++; report.Err() != nil {
			alarms++
			t.Errorf("program %d over %v:\n%v", seed, s, report.Err())
		}
		judged.add(report)
	}
	t.Logf("%d false alarms in %d grids of three cells", alarms, grids)
	for _, name := range slices.Sorted(maps.Keys(judged)) {
		if t.Logf("%s: judged %d of %d points", name, judged[name], grids**trials); judged[name] < grids**trials/3 {
			t.Errorf("%q judged too few points", name)
		}
	}
}

// inGrid checks a written model in every precision. The lists hold it at the index i.
func inGrid(f16 []written[half], f32 []written[single], f64 []written[number], nested []written[proptest.Nested], i int, k kernel.Kernel, c proptest.Config) proptest.Report {
	w := f64[i]
	c.Options = w.options
	return proptest.Grid{Kernels: []kernel.Kernel{k}}.Model(f16[i].model, f32[i].model, w.model, nested[i].model, w.box, c, w.claims...)
}

func TestAwkwardSoundModelsPassInEveryCell(t *testing.T) {
	f16, f32, f64, nested := soundModels[half](), soundModels[single](), soundModels[number](), soundModels[proptest.Nested]()
	for i, w := range f64 {
		t.Run(w.name, func(t *testing.T) {
			for seed := range *seeds {
				inGrid(f16, f32, f64, nested, i, kernels[(i+1+int(seed))%len(kernels)], proptest.Config{Seed: seed, Trials: 2 * *trials}).Test(t)
			}
		})
	}
}

// wantMessage fails unless the printed Report contains each part.
func wantMessage(t *testing.T, r proptest.Report, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(r.String(), part) {
			t.Errorf("no %q in\n%v", part, r)
		}
	}
}

func TestACellComputesInItsPrecision(t *testing.T) {
	var got []float64
	third := proptest.Property{Name: "a third", Check: func(s *proptest.Subject, _ []float64) error {
		v, err := s.Value([]float64{1.0 / 3})
		got = append(got, v, s.Epsilon())
		return err
	}}
	proptest.Grid{}.Model(firstInput, firstInput, firstInput, firstInput, cube(1, 0, 1), proptest.Config{Trials: 1}, third).Test(t)
	if want := []float64{0x1.554p-2, 0x1p-10, 0x1.555556p-2, 0x1p-23, 1.0 / 3, 0x1p-52}; !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func firstInput[T num.Real[T]](x []T) T { return x[0] }

func growth[T num.Real[T]](x []T) T { return num.Exp(x[0]) }

// stalling adds up more terms than float16 can count.
func stalling[T num.Real[T]](x []T) (sum T) {
	for range 4000 {
		sum = sum.Add(x[0])
	}
	return sum
}

// endless never reaches its tolerance below float64.
func endless[T num.Real[T]](x []T) T {
	for y := x[0]; ; y = y.Add(x[0].Div(y)).MulConst(0.5) {
		if math.Abs(y.Float64()*y.Float64()-x[0].Float64()) < 1e-12 {
			return y
		}
	}
}

func TestTheReportSaysWhatAPrecisionCannotJudge(t *testing.T) {
	for _, c := range []struct {
		model  versions
		box    proptest.Box
		reason string
	}{
		{soundRamp, cube(1, 1e5, 1e6), "x[0] is too large for float16"},
		{soundRamp, cube(1, 1e-10, 1e-9), "float16 has no number near x[0] in the box"},
		{versions{growth[half], growth[single], growth[number], growth[proptest.Nested]}, cube(1, 0, 20), "overflows float16 at"},
		{versions{stalling[half], stalling[single], stalling[number], stalling[proptest.Nested]}, cube(1, 1, 2), "float16 may keep no digit of the value"},
		{versions{endless[half], endless[single], endless[number], endless[proptest.Nested]}, cube(1, 2, 3), "more than 4096 operations"},
	} {
		r := c.model.check(16, c.box, proptest.Config{Trials: 6}, rising...)
		r.Test(t)
		wantMessage(t, r, c.reason)
		if wide := c.model.check(64, c.box, proptest.Config{Trials: 2}); strings.Contains(wide.String(), "could not be judged") {
			t.Errorf("float64 judges %v, but got\n%v", c.box, wide)
		}
	}
}

func TestAModelNeedNotHaveAHessian(t *testing.T) {
	r := proptest.Model(unary(func(x number) number { return off(x, 1) }), cube(1, 0, 1), proptest.Config{Trials: 3})
	r.Test(t)
	wantMessage(t, r, "skip  the Hessian", "no derivative of order 2")
}

func TestEachBuiltInPropertyCanBeSwitchedOff(t *testing.T) {
	if got := strings.Join(property.Names, " "); got != "finite replays weights between crisp gradient jumps hessian nestings" {
		t.Errorf("the names are %s", got)
	}
	for i, name := range property.Names {
		outcomes := soundRamp.check(32, cube(1, 0, 1), proptest.Config{Trials: 5, Skip: name}).Outcomes
		if len(outcomes) != len(property.Names) {
			t.Errorf("%d outcomes for %d names", len(outcomes), len(property.Names))
		}
		for k, o := range outcomes {
			if off := strings.HasSuffix(o.String(), ": switched off"); off != (k == i) || off == (o.Trials > 0) {
				t.Errorf("with Skip %q: %v", name, o)
			}
		}
	}
	wantMessage(t, proptest.Model(ramp, cube(1, 0, 1), proptest.Config{Skip: "jumps, jump"}), "FAIL  the check can start", `"jump"`, "finite, replays")
}

func TestABadGridIsReported(t *testing.T) {
	box, c := cube(1, 0, 1), proptest.Config{}
	e, err := smooth.New(ramp[number], smooth.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for want, r := range map[string]proptest.Report{
		"it must be 16, 32 or 64": proptest.Grid{Precisions: []int{8}}.Model(ramp, ramp, ramp, ramp, box, c),
		"the kernel is nil":       proptest.Grid{Kernels: []kernel.Kernel{nil}}.Model(ramp, ramp, ramp, ramp, box, c),
		"the model is nil":        proptest.Grid{}.Model(ramp, nil, ramp, ramp, box, c),
		"over Nested is nil":      proptest.Grid{}.Model(ramp, ramp, ramp, nil, box, c),
		"is nil (in float16)":     proptest.Grid{}.Evaluators(nil, nil, e, ramp, box, c),
		"is nil (in float64)":     proptest.Grid{}.Evaluators(nil, nil, nil, ramp, box, c),
	} {
		wantMessage(t, r, "FAIL  the check can start", want)
	}
}

func TestKernelsOfOneTypeAreToldApart(t *testing.T) {
	skewed := custom{cdf: func(z float64) float64 { return 0.9 * kernel.Logistic{}.CDF(z) }}
	err := proptest.Grid{Kernels: []kernel.Kernel{custom{}, skewed}, Precisions: []int{32}}.Model(ramp, ramp, ramp, ramp, cube(1, 0, 1), proptest.Config{Trials: 2}).Err()
	if err == nil || !strings.Contains(err.Error(), "custom (Kernels[1]), float32") || strings.Contains(err.Error(), "Kernels[0]") {
		t.Error(err)
	}
}
