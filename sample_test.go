package smooth_test

import (
	"math"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/randprog"
)

func TestStandardErrorsCoverTheTruth(t *testing.T) {
	x := models.NeuronInput(14)
	truth := must(smooth.Gradient(models.Neuron, x, smooth.Options{Sharpness: 2}))
	var squares [2]float64
	for k, samples := range []int{100, 900} {
		covered, total := 0.0, 0.0
		for seed := range uint64(200) {
			r := must(smooth.Gradient(models.Neuron, x, smooth.Options{Sharpness: 2, Samples: samples, Seed: seed}))
			errs, want := append(r.GradientStdErr, r.StdErr), append(slices.Clone(truth.Gradient), truth.Value)
			for i, got := range append(r.Gradient, r.Value) {
				if total++; math.Abs(got-want[i]) < 2*errs[i] {
					covered++
				}
				squares[k] += (got - want[i]) * (got - want[i])
			}
		}
		approx.Equal(t, "the share within two standard errors", covered/total, 0.954, 0.025)
	}
	approx.Equal(t, "the gain from nine times the samples", math.Sqrt(squares[0]/squares[1]), 3, 0.15)
}

func TestSamplingRandomProgramsIsUnbiased(t *testing.T) {
	for seed := range uint64(40) {
		p := randprog.New(seed)
		p.Sharpness = 1 // so that no side is too rare to be seen
		want, o := p.Enumerate(), smooth.Options{Samples: 3000, Seed: seed}
		for _, c := range []struct {
			r    smooth.Result
			want []float64
		}{
			{must(smooth.Gradient(randprog.Model[number](p), p.X, o)), want.Gradient},
			{must(smooth.MeanGradient(randprog.Model[number](p), p.X, o)), want.MeanGradient},
		} {
			for i, g := range c.r.Gradient {
				if math.Abs(g-c.want[i]) > 5*c.r.GradientStdErr[i]+1e-12 {
					t.Errorf("program %d: %v ± %v, want %v", seed, c.r.Gradient, c.r.GradientStdErr, c.want)
				}
			}
		}
	}
}

func TestLongPathsAreUnbiasedToo(t *testing.T) {
	x := models.Wave(41, 0, 1)
	_, want := models.QuorumTruth(x, 1)
	quorum := func(x []number) number { return constant(math.Floor(positives(x).Float64() / 21)) }
	covered, total := 0.0, 0.0
	for seed := range uint64(25) {
		r := must(smooth.Gradient(quorum, x, smooth.Options{Samples: 4000, Seed: seed}))
		for i, g := range r.Gradient {
			if total++; math.Abs(g-want[i]) < 2*r.GradientStdErr[i] {
				covered++
			}
		}
	}
	approx.Equal(t, "the share within two standard errors", covered/total, 0.954, 0.025)
}

func TestASeedRepeatsAtAnyWorkerCount(t *testing.T) {
	x, o := models.NeuronInput(30), smooth.Options{Samples: 3001, Seed: 5}
	want := must(smooth.Gradient(models.Neuron, x, o))
	for _, o.Workers = range []int{2, 5} {
		r := must(smooth.Gradient(models.Neuron, x, o))
		approx.All(t, "gradient", slices.Concat(r.Gradient, r.GradientStdErr, []float64{r.Value}), slices.Concat(want.Gradient, want.GradientStdErr, []float64{want.Value}), 0)
	}
	r := must(smooth.Jacobian(func(x []number) []number { return []number{models.Neuron(x), x[0]} }, x, o))
	approx.All(t, "Jacobian", r.Jacobian.RawMatrix().Data[:32], append(want.Gradient, 1, 0), 1e-13)
	if o.Seed++; must(smooth.Value(models.Neuron, x, o)).Value == want.Value {
		t.Error("another seed gave the same value")
	}
}

func TestFaultsOfSampling(t *testing.T) {
	o := smooth.Options{Samples: 100}
	_, err := smooth.Hessian(models.Step, []float64{0, 0}, o)
	wantError(t, err, smooth.ErrOption, "Samples")
	_, err = smooth.Gradient(guardedRoot, []float64{-0.1}, o)
	wantError(t, err, smooth.ErrInvalidPath, guardLine)
	o.DropInvalid = true
	_, err = smooth.Value(models.Step, []float64{0, 0}, o)
	wantError(t, err, smooth.ErrOption, "DropInvalid")
}
