package smooth_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
)

// wantError fails unless err is target and mentions each of the words.
func wantError(t *testing.T, err, target error, words ...string) {
	t.Helper()
	if !errors.Is(err, target) {
		t.Fatalf("error = %v, want %v", err, target)
	}
	for _, w := range words {
		if !strings.Contains(err.Error(), w) {
			t.Errorf("error %q does not mention %q", err, w)
		}
	}
}

func logistic(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

func TestBadOptionsNameTheField(t *testing.T) {
	for field, list := range map[string][]smooth.Options{
		"Sharpness":      {{Sharpness: -1}, {Sharpness: math.NaN()}},
		"Epsilon":        {{Epsilon: -0.1}, {Epsilon: 1}, {Epsilon: math.NaN()}},
		"MaxPaths":       {{MaxPaths: -1}},
		"MaxComparisons": {{MaxComparisons: -1}},
		"MaxTape":        {{MaxTape: -1}},
		"Workers":        {{Workers: -1}},
		"Samples":        {{Samples: -1}},
	} {
		for _, o := range list {
			_, err := smooth.Gradient(models.Step, []float64{1, 1}, o)
			wantError(t, err, smooth.ErrOption, field)
		}
	}
}

func TestBadInputs(t *testing.T) {
	_, err := smooth.Value(models.Step, []float64{1, math.NaN()}, smooth.Options{})
	wantError(t, err, smooth.ErrInput, "x[1]")
	_, err = smooth.Value(models.Step, []float16.Float16{float16.NaN(), 0}, smooth.Options{})
	wantError(t, err, smooth.ErrInput, "x[0]")
	_, err = smooth.Value[float64](nil, nil, smooth.Options{})
	wantError(t, err, smooth.ErrInput, "nil")
	e := must(smooth.New[float64](models.Step, smooth.Options{}))
	_, err = e.Gradient(t.Context(), make([]float64, 3), []float64{1, 1})
	wantError(t, err, smooth.ErrInput, "dst")
}

func TestWarmEvaluatorAllocatesNothing(t *testing.T) {
	ctx := t.Context()
	for _, w := range models.Workloads() {
		e := must(smooth.New(models.Named[number](w.Name), smooth.Options{Sharpness: w.Sharpness}))
		dst := make([]float64, len(w.X))
		if n := testing.AllocsPerRun(2, func() { must(e.Gradient(ctx, dst, w.X)); must(e.Value(ctx, w.X)) }); n != 0 {
			t.Errorf("%s allocates %v times", w.Name, n)
		}
	}
}

func TestWorkersRepeatAndAgree(t *testing.T) {
	x := models.NeuronInput(11)
	want := must(smooth.Hessian(models.Neuron, x, smooth.Options{Sharpness: 2}))
	for _, workers := range []int{2, 3, 8} {
		e := must(smooth.New[float64](models.Neuron, smooth.Options{Sharpness: 2, Workers: workers}))
		r, again := must(e.Gradient(t.Context(), nil, x)), must(e.Gradient(t.Context(), nil, x))
		if r.Value != again.Value || !slices.Equal(r.Gradient, again.Gradient) || r.Paths != want.Paths {
			t.Errorf("%d workers gave %v and then %v, want %d paths", workers, r, again, want.Paths)
		}
		approx.Equal(t, "value", r.Value, want.Value, 1e-13)
		approx.All(t, "gradient", r.Gradient, want.Gradient, 1e-13)
		approx.Equal(t, "Hessian", must(e.Hessian(t.Context(), x)).Hessian.At(1, 4), want.Hessian.At(1, 4), 1e-13)
	}
}

func TestInfiniteSharpnessIsCrisp(t *testing.T) {
	for _, c := range models.Golden() {
		r := must(smooth.Value(models.Named[number](c.Model), c.X, smooth.Options{Sharpness: math.Inf(1)}))
		approx.Equal(t, c.String(), r.Value, models.Named[num.F64](c.Model)(num.Reals[num.F64](c.X...)).Float64(), 1e-15)
	}
}

func TestPruningRules(t *testing.T) {
	// Both comparisons have the weights 0.9 and 0.1.
	x := []float64{math.Log(9), math.Log(9)}
	negatives := func(x []number) (n number) {
		for _, v := range x {
			if v.Less(number{}) {
				n = n.AddConst(1)
			}
		}
		return n
	}
	path := must(smooth.Value(negatives, x, smooth.Options{Epsilon: 0.05}))
	approx.All(t, "path rule", []float64{path.Value, path.Pruned, float64(path.Paths)}, []float64{0.19, 0.01, 3}, 1e-15)
	local := must(smooth.Value(negatives, x, smooth.Options{Epsilon: 0.05, LocalRule: true}))
	approx.All(t, "local rule", []float64{local.Value, local.Pruned, float64(local.Paths)}, []float64{0.2, 0, 4}, 1e-15)
}

func TestHugeSharpnessInFloat16(t *testing.T) {
	sign := func(x []smooth.Number[float16.Float16]) smooth.Number[float16.Float16] { return num.Sign(x[0]) }
	r := must(smooth.Gradient(sign, smooth.Inputs[float16.Float16](0x1p-20), smooth.Options{Sharpness: 1e6}))
	p := logistic(1e6 * 0x1p-20)
	approx.All(t, "value and slope", []float64{r.Value, r.Gradient[0]}, []float64{2*p - 1, 2e6 * p * (1 - p)}, 1e-14)
}
