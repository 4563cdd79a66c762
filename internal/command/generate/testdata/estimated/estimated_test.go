package estimated

import (
	"errors"
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/trial"
)

func TestFormsAgreeWithTheirOriginals(t *testing.T) {
	for name, c := range map[string]struct {
		estimate.Program
		x []float64
	}{
		"named": {namedProgram(), []float64{1, 2}}, "Both": {BothProgram(3, 4), []float64{1, 1}},
		"Walk": {MarketWalkProgram(&Market{Steps: 3}), []float64{9}}, "Streams": {StreamsProgram(), []float64{1}},
		"its own function": {SuppliedProgram(nil), []float64{0, 1}}, "a given function": {SuppliedProgram(cube), []float64{0, 1}},
		"Queued": {QueuedProgram(), make([]float64, 4)}, "Ranked": {RankedProgram(), make([]float64, 3)}, "Binned": {BinnedProgram(), make([]float64, 3)},
		"Drawn": {DrawnProgram(), make([]float64, 3)}, "Tallied": {TalliedProgram(), make([]float64, 3)}, "Spelt": {SpeltProgram(), make([]float64, 2)},
	} {
		t.Run(name, func(t *testing.T) {
			if why := trial.Refusal(c.Program); why != "" {
				t.Fatal(why)
			}
			trial.Check(t, c.x, c.Program)
		})
	}
}

// old is a source of math/rand, as the manual has it.
type old struct{ *rand.Rand }

func (o old) Int63() int64 { return int64(o.Uint64() << 1 >> 1) }
func (old) Seed(int64)     {}

func TestFuncCallsTheOriginal(t *testing.T) {
	start := func() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }
	first := start()
	fork := func() *rand.Rand { return rand.New(rand.NewPCG(first.Uint64(), first.Uint64())) }
	want := Streams(2, first, streams{oldrand.New(old{fork()}), fork()}, old{fork()}, t.Context())
	if got := StreamsProgram().Func([]float64{2}, start()); got != want {
		t.Errorf("Streams gives %v, want %v", got, want)
	}
	if got := User([]float64{3, 4}); got != 6 {
		t.Errorf("Both gives %v", got)
	}
	market := &Market{Spot: 7, Steps: 1}
	if got := MarketWalkProgram(market).Func([]float64{1}, start()); got != 1+start().Float64() || *market != (Market{Spot: 7, Steps: 1}) {
		t.Errorf("Walk gives %v, and leaves %v", got, market)
	}
}

func TestErrorsAreTheModels(t *testing.T) {
	s := estimate.Settings{Runs: 100}
	if _, err := MarketWalkProgram(new(Market)).Gradient(t.Context(), []float64{-1}, s); !errors.Is(err, errLow) {
		t.Errorf("a failing model gives %v", err)
	}
	if _, err := BothProgram(1, 2).Gradient(t.Context(), []float64{1}, s); err == nil || !strings.Contains(err.Error(), "takes 2 inputs, but x has 1") {
		t.Errorf("too few inputs give %v", err)
	}
}

func TestModelsWithoutBoundariesStillRun(t *testing.T) {
	for want, p := range map[string]estimate.Program{"more than 4 generators": TooManyStreamsProgram(), "at forms.go:": ConcurrentProgram()} {
		if why := trial.Refusal(p); !strings.Contains(why, want) {
			t.Errorf("the reason is %q, want %q", why, want)
		}
		if r, err := p.Gradient(t.Context(), []float64{1}, estimate.Settings{Runs: 1000}); err != nil || r.Method != estimate.Differences {
			t.Errorf("%s: %v, %v", want, r, err)
		}
	}
}

func TestFlipsThatReplayGiveTheGradient(t *testing.T) {
	// Each input adds 3 - v² or nothing, so at its threshold that jump meets the density of its noise.
	x, scale := []float64{0.25, 0.25}, 0.01
	want := (3-0.25*0.25)/(scale*math.Sqrt(2*math.Pi)) - 0.25 - 2*scale/math.Sqrt(2*math.Pi)
	r, err := TalliedProgram().Gradient(t.Context(), x, estimate.Settings{Runs: 100000, Seed: 1, Scale: []float64{scale, scale}, Method: estimate.Boundaries})
	if err != nil || r.Method != estimate.Boundaries || math.Abs(r.Gradient[0]-want) > min(4*r.GradientStdErr[0], want/5) {
		t.Errorf("got %+v, %v, want %v", r, err, want)
	}
}

func TestAFlipInARegionRunsOnlyThat(t *testing.T) {
	flips := trial.Try(TalliedProgram(), 1, 0, 2).Flips
	for i, want := range []float64{-2, 3, 1} {
		if !flips[i].Confined || flips[i].Change != want {
			t.Errorf("flip %d is %+v, want the change %v", i, flips[i], want)
		}
	}
}

// The test around this one checks that nothing is printed.
func TestFlipsDoNoHarm(t *testing.T) {
	for _, p := range []estimate.Program{LoudProgram(), ReplayedProgram(0)} {
		if f := trial.Try(p, 1).Flips[0]; f.Change != 3 {
			t.Errorf("the loud flip is %+v", f)
		}
	}
	programs := []estimate.Program{FatalProgram(1), FatalProgram(2), ReplayedProgram(1), ReplayedProgram(2), LoopingProgram(), RecurringProgram()}
	for way := range 5 {
		programs = append(programs, EndlessProgram(way), ReplayedProgram(3+way))
	}
	for i, p := range programs {
		if f := trial.Try(p, 1).Flips[0]; f.Valid {
			t.Errorf("flip %d is %+v", i, f)
		}
	}
}
