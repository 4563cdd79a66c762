package plain

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

var streakAt = []float64{1, 0.5}

func TestAMajorityIsExact(t *testing.T) {
	x := models.Wave(301, 0, 1)
	value, gradient := models.QuorumTruth(x, 2)
	for _, o := range []smooth.Options{{}, {Workers: 2}, {DropInvalid: true}, {LocalRule: true}, {MaxPaths: 400}} {
		o.Sharpness = 2
		r := must(must(NewQuorum(o)).Gradient(t.Context(), nil, x))
		approx.All(t, "majority", append(r.Gradient, r.Value), append(gradient, value), 1e-11)
	}
}

func TestAStreakIsExactInEveryJob(t *testing.T) {
	const days, step = 500, 1e-5
	value, gradient := models.StreakTruth(streakAt, days, 1)
	e := must(NewStreak(days, smooth.Options{}))
	r := must(e.Hessian(t.Context(), streakAt))
	_, above := models.StreakTruth([]float64{1 + step, 0.5}, days, 1)
	_, below := models.StreakTruth([]float64{1 - step, 0.5}, days, 1)
	approx.All(t, "gradient", append(r.Gradient, r.Value, must(e.Value(t.Context(), streakAt)).Value), append(gradient, value, value), 1e-11)
	approx.All(t, "Hessian", r.Hessian.RawSymmetric().Data[:2], []float64{(above[0] - below[0]) / (2 * step), (above[1] - below[1]) / (2 * step)}, 1e-8)
	approx.All(t, "mean gradient", must(e.MeanGradient(t.Context(), nil, streakAt)).Gradient, []float64{0, gradient[1]}, 1e-11)

	narrow := must(smooth.Gradient(func(x []smooth.Number[float32]) smooth.Number[float32] { return StreakSmooth(x, days) }, []float32{1, 0.5}, smooth.Options{}))
	approx.All(t, "float32", append(narrow.Gradient, narrow.Value), append(gradient, value), 1e-5)
	const tiny = 0x1p-700 // which has the walk repeated with care
	careful := must(smooth.Gradient(func(x []number) number { return StreakSmooth(x, days).MulConst(tiny) }, streakAt, smooth.Options{}))
	approx.All(t, "careful", []float64{careful.Value / tiny, careful.Gradient[0] / tiny}, []float64{value, gradient[0]}, 1e-11)
}

func TestStatesMergeUnderBothNestings(t *testing.T) {
	const days = 200
	_, gradient := models.StreakTruth(streakAt, days, 1)
	type dual = forward.Dual[num.F64]
	_, slope := forward.Derivative(func(bar dual) dual {
		return run(func(x []trace.Smooth[dual]) []trace.Smooth[dual] { return []trace.Smooth[dual]{StreakSmooth(x, days)} }, []dual{bar, num.Const[dual](0.5)})[0]
	}, 1)
	approx.Equal(t, "derivative of the smoothing", float64(slope), gradient[0], 1e-11)
	mean := run(func(x []traced) []traced {
		_, g := reverse.Gradient(func(x []reverse.Var[traced]) reverse.Var[traced] { return StreakSmooth(x, days) }, x)
		return g
	}, num.Reals[num.F64](streakAt...))
	approx.All(t, "smoothing of the derivative", []float64{float64(mean[0]), float64(mean[1])}, []float64{0, gradient[1]}, 1e-11)
}

// A majority is 0 or 1, so it is its own square.
func TestTheSquareOfAMergedModelIsNotThatOfItsMean(t *testing.T) {
	x := models.Wave(101, 0, 1)
	value, gradient := models.QuorumTruth(x, 1)
	r := must(smooth.Gradient(func(x []number) number { return square(QuorumSmooth(x)) }, x, smooth.Options{}))
	approx.All(t, "square", append(r.Gradient, r.Value), append(gradient, value), 1e-11)
	ofMean := must(smooth.Gradient(func(x []number) number { return square(smooth.Expect(x, QuorumSmooth)) }, x, smooth.Options{}))
	approx.All(t, "square of the mean", []float64{ofMean.Value, ofMean.Gradient[0]}, []float64{value * value, 2 * value * gradient[0]}, 1e-11)
}

// waitTruth is Wait of one scenario with its slope in the rate, from the Markov chain of the run's length.
func waitTruth(x, days []float64) (value, slope float64) {
	chance := [3]float64{1}
	pay := func(t int, weight float64) {
		term := weight * math.Exp(-x[1]*float64(t))
		value, slope = value+term, slope-float64(t)*term
	}
	for t, level := range days {
		p := 1 / (1 + math.Exp(x[0]-level))
		pay(t, p*chance[2])
		chance = [3]float64{(1 - p) * (chance[0] + chance[1] + chance[2]), p * chance[0], p * chance[1]}
	}
	pay(len(days), chance[0]+chance[1]+chance[2])
	return value, slope
}

// The tape has room for one scenario's states, but neither for all, nor for running its loop again for each of its exits.
func TestExitsAndScenariosCostNoMoreTape(t *testing.T) {
	x := []float64{2, 0.01}
	var scenarios [][]float64
	var want [2]float64
	for k := range 20 {
		scenarios = append(scenarios, models.Wave(300+k, 0, 1))
		value, slope := waitTruth(x, scenarios[k])
		want[0], want[1] = want[0]+value, want[1]+slope
	}
	r := must(must(NewWait(scenarios, smooth.Options{MaxTape: 30_000})).Gradient(t.Context(), nil, x))
	approx.All(t, "wait", []float64{r.Value, r.Gradient[1]}, want[:], 1e-11)
}

// With equal sizes the mean claim is that size, unless there is none. Each count of claims is an exit, in which
// the slice points to memory that a replay makes anew.
func TestExitsThatReferToMemoryAreNotFoundAgain(t *testing.T) {
	const count, size, bar = 60, 3.0, 7.0
	sizes := models.Tabulate(count, func(int) float64 { return size })
	missed := 1 / (1 + math.Exp(size-bar))
	r := must(must(NewMeanClaim(sizes, smooth.Options{MaxTape: 100_000})).Gradient(t.Context(), nil, []float64{bar}))
	none := math.Pow(missed, count)
	approx.All(t, "mean claim", []float64{r.Value, r.Gradient[0]}, []float64{size * (1 - none), -size * count * none * (1 - missed)}, 1e-11)

	_, err := must(NewMeanClaim(sizes, smooth.Options{MaxTape: 2000, MaxPaths: 100})).Value(t.Context(), []float64{size})
	if want := "states, which differ most in claims"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// The hand-written models never merge.
func TestTreesThatDoNotGainAreWalked(t *testing.T) {
	o, x := smooth.Options{Sharpness: 2}, models.NeuronInput(18)
	r, want := must(must(NewNeuron(o)).Gradient(t.Context(), nil, x)), must(smooth.Gradient(models.Named[number]("neuron"), x, o))
	approx.All(t, "neuron", append(r.Gradient, r.Value, float64(r.Paths)), append(want.Gradient, want.Value, float64(want.Paths)), 1e-12)

	const dates = 3000 // Each has one path that ends there, and the payoff has two.
	chain := must(must(NewBarrier(make([]float64, dates), smooth.Options{})).Value(t.Context(), []float64{10, 0, 5, 10}))
	approx.Equal(t, "the paths of a chain", float64(chain.Paths), dates+2, 0)
}

func TestTooManyPathsNamesTheVariable(t *testing.T) {
	for want, err := range map[string]error{
		"workloads.go:8 do not merge, because s takes too many values, and workloads.go:10 uses it other than linearly": second(must(NewNeuron(smooth.Options{MaxPaths: 5000})).Value(t.Context(), models.NeuronInput(40))),
		"because votes takes too many values: there are more than MaxStates, which is 20": second(
			must(NewQuorum(smooth.Options{MaxPaths: 5000, MaxStates: 20})).Value(t.Context(), make([]float64, 40))),
	} {
		if !errors.Is(err, smooth.ErrTooManyPaths) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want too many paths and %q", err, want)
		}
	}
}

func second(_ smooth.Result, err error) error { return err }

func TestPropertiesOfAMergedModelNeedNoListing(t *testing.T) {
	proptest.Evaluator(must(NewStreak(100, smooth.Options{})), proptest.Cube(2, 0, 2), proptest.Config{Trials: 3}).Test(t)
}
