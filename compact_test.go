package smooth_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/genrt"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/optim"
	"github.com/smoothad/smooth/trace"
)

// allPositive is 1 if every input is. Its one path that counts is the lightest.
func allPositive[T num.Real[T]](x []T) T {
	var zero T
	for _, v := range x {
		if !v.Greater(zero) {
			return zero
		}
	}
	return num.Const[T](1)
}

func TestACompactKernelKeepsAPathFarBelowEpsilon(t *testing.T) {
	type half = smooth.Number[float16.Float16]
	// Each of these is positive with the weight 1/4.
	x := models.Tabulate(40, func(int) float64 { return -0.5 })
	for name, o := range map[string]smooth.Options{"default": {}, "LocalRule": {LocalRule: true}, "Workers": {Workers: 3}, "DropInvalid": {DropInvalid: true}} {
		o.Kernel = kernel.Uniform{}
		for _, r := range []smooth.Result{
			must(smooth.Gradient(allPositive[number], x, o)),
			must(smooth.Gradient(allPositive[half], smooth.Inputs[float16.Float16](x...), o)),
			must(smooth.Gradient(func(x []number) number { return smooth.Expect(x, allPositive) }, x, o)),
			must(smooth.Gradient(func(x []number) number {
				return smooth.Fold(x, []number{constant(1)}, len(x), func(step int, x, state []number) number {
					if state[0] = state[0].Mul(allPositive(x[step : step+1])); step < len(x)-1 {
						return number{}
					}
					return state[0]
				})
			}, x, o)),
		} {
			approx.All(t, name+": value, slopes and Pruned", []float64{r.Value * 0x1p80, r.Gradient[0] * 0x1p80, r.Gradient[39] * 0x1p80, r.Pruned * 0x1p1000}, []float64{1, 2, 2, 0}, 1e-14)
		}
	}
	y, stats, err := trace.Run(allPositive, num.Reals[num.BF16](x...), trace.Config{Kernel: kernel.Uniform{}})
	if y.Float64() != 0x1p-80 || stats.Paths != 41 || stats.Pruned != 0 || err != nil {
		t.Errorf("bfloat16 gave %v with %+v and the error %v", y, stats, err)
	}
}

func TestACompactKernelObeysAnEpsilon(t *testing.T) {
	r := must(smooth.Value(allPositive, []float64{-0.5, -0.5, -0.5}, smooth.Options{Kernel: kernel.Uniform{}, Epsilon: 0.02}))
	approx.All(t, "value, paths and Pruned", []float64{r.Value, float64(r.Paths), r.Pruned}, []float64{0, 3, 1.0 / 64}, 0)
}

func TestACompactKernelEndsALoopThatNeverLeavesItsRadius(t *testing.T) {
	r := must(smooth.Gradient(func(x []number) (rounds number) {
		for gap := x[0]; gap.Greater(constant(1e-300)); gap = gap.MulConst(0) {
			rounds = rounds.AddConst(1)
		}
		return rounds
	}, []float64{0.5}, smooth.Options{Kernel: kernel.Uniform{}}))
	// The first round has the weight 3/4, and each later one half of the last.
	approx.All(t, "value and slope", []float64{r.Value, r.Gradient[0]}, []float64{1.5, 1}, 1e-13)
	if r.Paths > 1002 || r.Pruned > 0x1p-998 {
		t.Errorf("%d paths, and %v pruned", r.Paths, r.Pruned)
	}
}

func TestAComparisonAtTheRadiusIsCrisp(t *testing.T) {
	clause := func(x []number) number { return logic.Probability(logic.Less(number{}, x[0])) }
	for _, k := range []kernel.Kernel{kernel.Uniform{}, kernel.Triweight{}, claimed{closed{}, 1}} {
		for _, f := range []func([]number) number{allPositive[number], clause} {
			r := must(smooth.Hessian(f, []float64{0.25}, smooth.Options{Kernel: k, Sharpness: 4}))
			approx.All(t, fmt.Sprintf("%T", k), []float64{r.Value, r.Gradient[0], r.Hessian.At(0, 0), float64(r.Paths)}, []float64{1, 0, 0, 1}, 0)
		}
	}
}

func TestSamplingACompactKernel(t *testing.T) {
	for _, c := range models.Compact()[:12] {
		o := optionsOf(c)
		o.Samples = 4000
		r := must(smooth.Gradient(models.Named[number](c.Model), c.X, o))
		for i, want := range c.Gradient {
			if math.Abs(r.Gradient[i]-want) > 4*r.GradientStdErr[i]+1e-12 {
				t.Errorf("%v: slope %d is %v ± %v, want %v", c, i, r.Gradient[i], r.GradientStdErr[i], want)
			}
		}
	}
}

func TestACompactKernelsHugeTreeIsRefusedEarly(t *testing.T) {
	runs := 0
	_, err := smooth.Value(func(x []number) number { runs++; return models.Neuron(x) }, models.NeuronInput(40), smooth.Options{Kernel: kernel.Triweight{}, Sharpness: 0.1})
	if !errors.Is(err, smooth.ErrTooManyPaths) || runs > 1<<17 {
		t.Errorf("after %d runs: %v", runs, err)
	}
}

func TestMinimizingWithACompactKernel(t *testing.T) {
	for _, k := range []kernel.Kernel{kernel.Uniform{}, kernel.Triweight{}} {
		for name, start := range map[string][]float64{"crescent": {-1.5, 2}, "step": {2, -1}} {
			r := must(optim.Minimize(context.Background(), models.Named[number](name), start, optim.Settings{Options: smooth.Options{Kernel: k}}))
			approx.Equal(t, fmt.Sprintf("the least of %s with %T", name, k), r.Value, 0, 1e-6)
		}
	}
}

// claimed is a kernel that says it has a radius.
type claimed struct {
	kernel.Kernel
	radius float64
}

func (c claimed) Radius() float64 { return c.radius }

// closed is the uniform kernel with its density at ±1 too.
type closed struct{ kernel.Uniform }

func (c closed) Derivative(n int, z float64) float64 {
	return c.Uniform.Derivative(n, math.Nextafter(z, 0))
}

func TestBadRadiiAreRefused(t *testing.T) {
	for k, want := range map[kernel.Kernel]string{
		claimed{kernel.Uniform{}, 0}:           "Radius 0;",
		claimed{kernel.Uniform{}, -1}:          "Radius -1;",
		claimed{kernel.Uniform{}, math.NaN()}:  "Radius NaN;",
		claimed{kernel.Uniform{}, math.Inf(1)}: "Radius +Inf;",
		claimed{kernel.Uniform{}, 0.5}:         "weight 0.25 beyond",
		claimed{kernel.Logistic{}, 20}:         "beyond its Radius of 20",
		(*claimed)(nil):                        "panicked",
	} {
		if _, err := smooth.Value(allPositive, []float64{0}, smooth.Options{Kernel: k}); !errors.Is(err, smooth.ErrOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("%#v gave %v, want %q", k, err, want)
		}
	}
}

// The side of weight 0.00005 has the whole slope, and would not come up by its own chance.
func TestSamplingSeesTheSlopeAtTheEdge(t *testing.T) {
	step := func(x []number) number { return num.Sign(x[0]).AddConst(1e6) }
	for name, model := range map[string]func([]number) number{
		"by itself": step,
		"in a part that is sampled": func(x []number) number {
			return genrt.Separate(x[0], nil, true, func() number { return step(x) })
		},
	} {
		const seeds = 200
		covered, mean := 0, make([]float64, 2)
		for seed := range uint64(seeds) {
			r := must(smooth.Gradient(model, []float64{0.9999}, smooth.Options{Kernel: kernel.Uniform{}, Samples: 4000, Seed: seed}))
			if math.Abs(r.Gradient[0]-1) < 2*r.GradientStdErr[0] && r.GradientStdErr[0] < 0.3 {
				covered++
			}
			mean[0], mean[1] = mean[0]+(r.Value-1e6)/seeds, mean[1]+r.Gradient[0]/seeds
		}
		approx.Equal(t, name+": the value", mean[0], 0.9999, 1e-5)
		if approx.Equal(t, name+": the slope", mean[1], 1, 0.04); covered < 0.9*seeds {
			t.Errorf("%s: %d of %d error bars hold the slope", name, covered, seeds)
		}
	}
}
