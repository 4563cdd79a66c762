package genrt_test

import (
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/genrt"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

type number = smooth.Number[float64]

// scenarios returns those of all runs of a model that has two paths.
func scenarios(t *testing.T, o smooth.Options) (all []genrt.Scenario) {
	t.Helper()
	_, err := smooth.Value(func(x []number) number {
		all = append(all, genrt.ScenarioOf(genrt.Anchor(x)))
		return num.Abs(x[0])
	}, []float64{0.1}, o)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func draws(r *rand.Rand) []any { return []any{r.Uint64(), r.NormFloat64(), r.Perm(5), r.Float64()} }

func oldDraws(r *oldrand.Rand) []any {
	bytes := make([]byte, 3)
	_, _ = r.Read(bytes)
	return []any{bytes, r.Int63(), r.Uint64(), r.NormFloat64(), r.Uint64(), r.Perm(5), r.Uint64(), r.Uint64()}
}

// narrow hides Uint64, and shifted takes Int63 from the high bits.
type (
	narrow  struct{ oldrand.Source }
	shifted struct{ oldrand.Source64 }
)

func (s shifted) Int63() int64 { return int64(s.Uint64() >> 1) }

func replaysAsTheOriginal[G any](t *testing.T, name string, seeded func() G, draw func(G) []any) {
	t.Helper()
	recorded, s := genrt.Record(genrt.Record(seeded())), scenarios(t, smooth.Options{})[0]
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got, want := draw(genrt.Replay(s, recorded)), draw(seeded()); !reflect.DeepEqual(got, want) {
				t.Errorf("%s gave %v, want %v", name, got, want)
			}
		})
	}
	group.Wait()
	var none G
	if got := genrt.Replay(s, genrt.Record(none)); any(got) != any(none) {
		t.Errorf("%s: nil became %v", name, got)
	}
	for _, g := range []G{seeded(), genrt.Replay(s, recorded)} {
		if any(genrt.Replay(s, g)) != any(g) {
			t.Errorf("%s: a generator that is not from Record was replaced", name)
		}
	}
}

func TestEveryKindOfGeneratorIsReplayed(t *testing.T) {
	standard := func() oldrand.Source64 { return oldrand.NewSource(7).(oldrand.Source64) }
	fromOld := func(s oldrand.Source) []any { return oldDraws(oldrand.New(s)) }
	replaysAsTheOriginal(t, "Rand", func() *rand.Rand { return rand.New(rand.NewChaCha8([32]byte{7})) }, draws)
	replaysAsTheOriginal(t, "Source", func() rand.Source { return rand.NewPCG(7, 8) }, func(s rand.Source) []any { return draws(rand.New(s)) })
	replaysAsTheOriginal(t, "old Source", func() oldrand.Source { return standard() }, fromOld)
	replaysAsTheOriginal(t, "old Source64", standard, func(s oldrand.Source64) []any { return fromOld(s) })
	replaysAsTheOriginal(t, "narrow Source", func() oldrand.Source { return narrow{standard()} }, fromOld)
	replaysAsTheOriginal(t, "narrow Rand", func() *oldrand.Rand { return oldrand.New(narrow{standard()}) }, oldDraws)
	replaysAsTheOriginal(t, "shifted Rand", func() *oldrand.Rand { return oldrand.New(shifted{standard()}) }, oldDraws)
	replaysAsTheOriginal(t, "used and seeded Rand", func() *oldrand.Rand {
		r := oldrand.New(standard())
		oldDraws(r)
		return r
	}, func(r *oldrand.Rand) []any {
		before := oldDraws(r)
		r.Seed(3)
		return append(before, oldDraws(r)...)
	})
}

func TestTheStandardSourceReplaysForAnyOrderOfCalls(t *testing.T) {
	recorded, original := genrt.Record(oldrand.New(oldrand.NewSource(1))), oldrand.New(oldrand.NewSource(1))
	genrt.Replay(genrt.Scenario{}, recorded).Perm(100)
	r := genrt.Replay(genrt.Scenario{}, recorded)
	for range 50 {
		if got, want := r.Uint64(), original.Uint64(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

func TestPathsShareAScenarioThatTheSeedSelects(t *testing.T) {
	one, other := scenarios(t, smooth.Options{Seed: 1}), scenarios(t, smooth.Options{Seed: 2})
	if len(one) != 2 || one[0] != one[1] {
		t.Fatalf("the paths have the scenarios %v", one)
	}
	first := func(s genrt.Scenario) [2]uint64 { return [2]uint64{s.Global().Uint64(), s.OldGlobal().Uint64()} }
	if a, b, c := first(one[0]), first(one[1]), first(other[0]); a != b || a[0] == a[1] || a[0] == c[0] || a[1] == c[1] {
		t.Errorf("two paths drew %v and %v, and another seed %v", a, b, c)
	}
	if s := genrt.ScenarioOf(num.F64(1)); s != (genrt.Scenario{}) || first(s) == first(genrt.Scenario{}) {
		t.Errorf("under no walk, %v repeats its draws", s)
	}
}

func TestSamplesAverageOverScenariosWhateverTheWorkers(t *testing.T) {
	a, b := genrt.Record(rand.New(rand.NewPCG(1, 2))), genrt.Record(oldrand.New(oldrand.NewSource(1)))
	// Four independent uniforms have a product with the mean 1/16.
	product := func(s genrt.Scenario) float64 {
		return genrt.Replay(s, a).Float64() * genrt.Replay(s, b).Float64() * s.Global().Float64() * s.OldGlobal().Float64()
	}
	generic := func(x []number) number { return x[0].MulConst(product(genrt.ScenarioOf(x[0]))) }
	resume := func() func(*genrt.Machine) {
		return func(m *genrt.Machine) { m.Return(genrt.Num{V: m.Inputs()[0].V * product(m.Scenario())}) }
	}
	for _, samples := range []int{0, 20000} {
		var values []float64
		for _, workers := range []int{1, 3} {
			o := smooth.Options{Samples: samples, Workers: workers, Seed: 5}
			r, err := smooth.Value(generic, []float64{1}, o)
			if err != nil || samples > 0 && (math.Abs(r.Value-1.0/16) > 4*r.StdErr || r.StdErr > 1e-3) {
				t.Errorf("the mean is %v ± %v (%v), want 1/16", r.Value, r.StdErr, err)
			}
			e, _ := genrt.New(func(x []number) number { return x[0] }, resume, o)
			resumed, _ := e.Value(t.Context(), []float64{1})
			values = append(values, r.Value, resumed.Value)
		}
		if slices.Min(values) != slices.Max(values) {
			t.Errorf("with %d samples, the workers and back ends disagree: %v", samples, values)
		}
	}
}

func TestNestedNumbersFindTheScenario(t *testing.T) {
	_, err := smooth.Value(func(x []number) number {
		y, _ := forward.Derivative(func(v forward.Dual[number]) forward.Dual[number] {
			if got, want := genrt.ScenarioOf(v), genrt.ScenarioOf(x[0]); got != want {
				t.Errorf("got %v, want %v", got, want)
			}
			return v
		}, x[0])
		return y
	}, []float64{1}, smooth.Options{Seed: 9, Samples: 2})
	if err != nil {
		t.Fatal(err)
	}
}

func TestOtherWalksHaveAFixedScenario(t *testing.T) {
	var drawn []uint64
	_, _, err := trace.Run(func(x []trace.Smooth[num.F64]) trace.Smooth[num.F64] {
		drawn = append(drawn, genrt.ScenarioOf(x[0]).Global().Uint64())
		return num.Abs(x[0])
	}, []num.F64{0.1}, trace.Config{})
	if err != nil || len(drawn) != 2 || drawn[0] != drawn[1] {
		t.Errorf("the paths drew %v (%v)", drawn, err)
	}
}

func TestPositionRewinds(t *testing.T) {
	walking, sampling := scenarios(t, smooth.Options{})[0], scenarios(t, smooth.Options{Samples: 1})[0]
	recorded := genrt.Record(rand.New(rand.NewChaCha8([32]byte{})))
	for i, r := range []*rand.Rand{rand.New(rand.NewPCG(1, 2)), genrt.Replay(walking, recorded), genrt.Replay(sampling, recorded), walking.Global(), sampling.Global()} {
		draws(r)
		saved := *genrt.Position(r)
		want := draws(r)
		*genrt.Position(r) = saved
		if got := draws(r); !reflect.DeepEqual(got, want) {
			t.Errorf("generator %d gave %v, want %v", i, got, want)
		}
		if n := testing.AllocsPerRun(10, func() { saved = *genrt.Position(r) }); n > 0 {
			t.Errorf("Position allocates %v times", n)
		}
	}
	defer func() {
		if recover() == nil {
			t.Error("a ChaCha8 has a position")
		}
	}()
	genrt.Position(rand.New(rand.NewChaCha8([32]byte{})))
}
