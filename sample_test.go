package smooth_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/num"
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

// Most of these comparisons nearly always go one way, and there are more of them than paths at first.
func TestMoreSamplesNeverAddNoise(t *testing.T) {
	spill := func(x []number) (lost number) {
		var level number
		for day := range 300 {
			wanted := level.AddConst(3 * math.Sin(1.3*float64(day)))
			level = num.Clamp(wanted, constant(0), x[0])
			lost = lost.Add(num.Max(level.Sub(wanted), constant(0)))
		}
		return lost
	}
	for _, h := range []float64{3, 30} {
		// The first 256 samples are plain, and show the noise of one.
		plain := must(smooth.Gradient(spill, []float64{3}, smooth.Options{Sharpness: h, Samples: 256}))
		for _, samples := range []int{512, 2048} {
			r := must(smooth.Gradient(spill, []float64{3}, smooth.Options{Sharpness: h, Samples: samples}))
			if want := plain.GradientStdErr[0] * math.Sqrt(256/float64(samples)); !(r.GradientStdErr[0] < 1.25*want) {
				t.Errorf("at the sharpness %v, %d samples have the error %v, where plain ones would have %v", h, samples, r.GradientStdErr[0], want)
			}
		}
	}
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

// quantities has a step, a jump with a slope, and a result of two comparisons.
func quantities(x []number) []number {
	y := make([]number, 3)
	first, second := x[0].Greater(number{}), x[1].Greater(x[0])
	if first {
		y[0] = constant(100)
	}
	if second {
		y[1] = x[0].Mul(x[1])
	}
	if first && second {
		y[2] = x[1].AddConst(1)
	}
	return y
}

func TestStandardErrorsOfVectorsCoverTheTruth(t *testing.T) {
	a, b := 0.4, 0.9
	p, q := logistic(a), logistic(b-a)
	dp, dq := p*(1-p), q*(1-q)
	want := []float64{
		100 * p, q * a * b, p * q * (b + 1),
		100 * dp, 0,
		q*b - dq*a*b, q*a + dq*a*b,
		(dp*q - p*dq) * (b + 1), p*q + p*dq*(b+1),
	}
	const seeds = 400
	covered, squares := make([]float64, len(want)), make([]float64, len(want))
	for seed := range uint64(seeds) {
		r := must(smooth.Jacobian(quantities, []float64{a, b}, smooth.Options{Samples: 600, Seed: seed, Workers: int(seed % 3)}))
		errs := slices.Concat(r.ValuesStdErr, r.JacobianStdErr.RawMatrix().Data)
		for i, got := range slices.Concat(r.Values, r.Jacobian.RawMatrix().Data) {
			z := (got - want[i]) / errs[i]
			if squares[i] += z * z / seeds; math.Abs(z) < 2 {
				covered[i] += 1.0 / seeds
			}
		}
	}
	// Each entry by itself, to within 3.5 of the standard deviations that 400 seeds leave.
	approx.All(t, "the shares within two standard errors", covered, slices.Repeat([]float64{0.954}, len(want)), 3.5*math.Sqrt(0.954*0.046/seeds))
	approx.All(t, "the mean squared errors, in standard errors", squares, slices.Repeat([]float64{1}, len(want)), 3.5*math.Sqrt(2.0/seeds))
}

func TestEachSampledResultHasItsStandardError(t *testing.T) {
	ctx, x, o := t.Context(), []float64{0.4, 0.9}, smooth.Options{Samples: 500, Seed: 1}
	vector := must(smooth.NewVector(quantities, o))
	r := must(vector.Value(ctx, x))
	share := r.Values[0] / 100
	binomial := 100 * math.Sqrt(share*(1-share)/499)
	approx.All(t, "the step's error, which is the largest", []float64{r.ValuesStdErr[0], r.StdErr}, []float64{binomial, binomial}, 1e-12)

	want := must(vector.Jacobian(ctx, x))
	o.Workers = 3
	if r := must(smooth.Jacobian(quantities, x, o)); !mat.Equal(r.JacobianStdErr, want.JacobianStdErr) || !slices.Equal(r.ValuesStdErr, want.ValuesStdErr) {
		t.Errorf("three workers gave the errors %v, and one %v", r.JacobianStdErr, want.JacobianStdErr)
	}

	scalar := must(smooth.New[float64](models.Step, o))
	g, j := must(scalar.Gradient(ctx, nil, x)), must(scalar.Jacobian(ctx, x))
	approx.All(t, "one result", append(j.JacobianStdErr.RawRowView(0), j.ValuesStdErr[0], j.StdErr), append(g.GradientStdErr, g.StdErr, g.StdErr), 1e-12)

	if r := must(smooth.Jacobian(quantities, x, smooth.Options{Samples: 1})); !math.IsInf(slices.Min(r.ValuesStdErr), 1) || !math.IsInf(mat.Min(r.JacobianStdErr), 1) {
		t.Errorf("one sample has the errors %v and %v", r.ValuesStdErr, r.JacobianStdErr)
	}
	for _, r := range []smooth.Result{
		must(smooth.Jacobian(quantities, x, smooth.Options{})),
		must(smooth.Jacobian(func([]number) []number { return nil }, x, o)),
	} {
		if r.ValuesStdErr != nil || r.JacobianStdErr != nil {
			t.Errorf("%v has errors, though no result was sampled", r)
		}
	}
}
