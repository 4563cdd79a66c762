package corpus

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/smoothad/smooth"
)

var crisp = smooth.Options{Sharpness: math.Inf(1)}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func TestAStructOfInputsWithGeneratorsAndAnError(t *testing.T) {
	market := &Market{Spot: 99, Steps: 3, Rng: seeded(1)}
	e := must(NewSlowWalk(market, seeded(2), crisp))
	for _, spot := range []float64{2, 3} {
		want := must(SlowWalk(&Market{spot, 0.1, 3, seeded(1)}, seeded(2)))
		r := must(e.Gradient(t.Context(), nil, []float64{spot, 0.1}))
		agree(t, "the walk", append(r.Gradient, r.Value, market.Spot), []float64{1, (want - spot) / 0.1, want, 99}, 1e-13)
	}
	_, err := e.Value(t.Context(), []float64{-2, 0.1})
	if !errors.Is(err, smooth.ErrInvalidPath) || !errors.As(err, new(tooLow)) || !strings.Contains(err.Error(), "returned an error: the spot -2 is too low") {
		t.Error(err)
	}
}

func TestTheGlobalGeneratorGivesOneScenarioOrAMean(t *testing.T) {
	o := smooth.Options{Sharpness: 50, Seed: 3}
	one, again := must(must(NewSlowCoins(o)).Value(t.Context(), []float64{0.5})), must(smooth.Value(SlowCoinsSmooth, []float64{0.5}, o))
	agree(t, "one scenario", []float64{one.Value}, []float64{again.Value}, 1e-14)
	o.Samples = 2000
	if r := must(must(NewSlowCoins(o)).Gradient(t.Context(), nil, []float64{0.5})); math.Abs(r.Value-20) > 4*r.StdErr || math.Abs(r.Gradient[0]-40) > 4*r.GradientStdErr[0] {
		t.Errorf("%+v, want 20 heads and the slope 40", r)
	}
}

func TestEveryWayToTheGlobalGeneratorFollowsTheSeed(t *testing.T) {
	x := []float64{0.5}
	for seed := range uint64(5) {
		o := smooth.Options{Seed: seed}
		want := must(must(NewSlowDrawsByCalls(o)).Value(t.Context(), x)).Value
		got := []float64{must(must(NewSlowDrawsByValues(o)).Value(t.Context(), x)).Value, must(smooth.Value(SlowDrawsByValuesSmooth, x, o)).Value}
		agree(t, "function values and N", got, []float64{want, want}, 1e-14)
	}
	arrivals := must(NewSlowArrivals(smooth.Options{Sharpness: 1000, Samples: 4000}))
	r, again := must(arrivals.Value(t.Context(), x)), must(arrivals.Value(t.Context(), x))
	if r.Value != again.Value || math.Abs(r.Value-1.5) > 4*r.StdErr {
		t.Errorf("%+v and then %+v, want 1.5 twice", r, again)
	}
}

func TestAFunctionAsDataIsKnownOrRefused(t *testing.T) {
	agree(t, "the slope", must(Users()), []float64{1}, 1e-15)
	_, err := must(NewSlowSupplied(unit, func(v float64) float64 { return v }, crisp)).Value(t.Context(), []float64{0})
	if err == nil || !strings.Contains(err.Error(), "forms.go:") || !strings.Contains(err.Error(), "smooth estimate") {
		t.Error(err)
	}
}

func TestGlobalsAreGivenBack(t *testing.T) {
	x := []float64{0.3, -0.4, 0.2}
	SlowScratch(x)
	before, values, kept := calls, slices.Clone(work.values), memory[0]
	alone := must(must(NewSlowScratch(smooth.Options{Samples: 500})).Gradient(t.Context(), nil, []float64{1, 2, 1}))
	shared := must(must(NewSlowScratch(smooth.Options{Samples: 500, Workers: 4})).Gradient(t.Context(), nil, []float64{1, 2, 1}))
	agree(t, "workers", shared.Gradient, alone.Gradient, 0)
	agree(t, "the globals", append(values, float64(before), kept), append(work.values, float64(calls), memory[0]), 0)
}

func TestShortCutsKeepTheirSlopes(t *testing.T) {
	for _, s := range subjects {
		for _, x := range [][]float64{{0, 1, 0.5}, {1, 0, 0}} {
			if s.name == "SlowMatrices" || s.name == "Spatial" || s.name == "SlowSpecial" {
				want := fd.Gradient(nil, func(x []float64) float64 { return s.original(slices.Clone(x)) }, x, &fd.Settings{Formula: fd.Central, Step: 1e-6})
				agree(t, s.name, must(must(s.maker(crisp)).Gradient(t.Context(), nil, x)).Gradient, want, 1e-6)
			}
		}
	}
}

func TestSinglePrecisionRoundsAsTheOriginalDoes(t *testing.T) {
	r := must(must(NewSlowSingle(crisp)).Gradient(t.Context(), nil, []float64{0.7, 1.3}))
	agree(t, "the value", []float64{r.Value}, []float64{SlowSingle(0.7, 1.3)}, 0)
	agree(t, "the gradient", r.Gradient, []float64{0.13 - 1, 0.07}, 1e-7)
}

func TestAnEigenvalueHasItsSlopesOrAnError(t *testing.T) {
	e := must(NewSlowEigenvalue(crisp))
	r := must(e.Gradient(t.Context(), nil, []float64{3, 4}))
	agree(t, "the hypotenuse", append(r.Gradient, r.Value), []float64{0.6, 0.8, 5}, 1e-14)
	if _, err := e.Gradient(t.Context(), nil, []float64{3, 0}); err == nil || !strings.Contains(err.Error(), "diagonal in part") {
		t.Error(err)
	}
}

func TestAModelMaySeedTheSourceOfItsGenerator(t *testing.T) {
	src, want := rand.NewPCG(0, 0), 0.0
	rng := rand.New(src)
	for i := range uint64(3) {
		src.Seed(i, 7)
		weight := 1 / (1 + math.Exp(rng.Float64()-0.3))
		want += weight * rng.NormFloat64()
	}
	agree(t, "the mean", []float64{must(must(NewSlowReseeded(src, rng, smooth.Options{})).Value(t.Context(), []float64{0.3})).Value}, []float64{want}, 1e-14)
}
