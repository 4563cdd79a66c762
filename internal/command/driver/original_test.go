package driver

import (
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/smoothad/smooth/internal/engine/scenario"
)

func newTrail(t *testing.T, workers int) (*trail, string) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "trail")
	trail, err := openTrail(name, 1, workers)
	if err != nil {
		t.Skip(err) // not every system maps files
	}
	t.Cleanup(func() { _ = trail.memory.Unmap() })
	return trail, name
}

func TestARunInProgressKeepsItsPlaceWhileWorkersComeAndGo(t *testing.T) {
	trail, name := newTrail(t, 2)
	trail.place(new(rand.Rand)).enter([]float64{-1})
	for k := range 50 {
		p := trail.place(new(rand.Rand))
		p.leave(p.enter([]float64{float64(k)}))
	}
	trail.place(new(rand.Rand)).enter([]float64{-2})
	var running []float64
	earlier := 0
	for _, run := range ReadTrail(name, 1) {
		if earlier += run.Earlier; run.Ended {
			earlier++
		} else {
			running = append(running, run.X...)
		}
	}
	if !slices.Equal(running, []float64{-1, -2}) || earlier != 50 {
		t.Errorf("%v are running, after %d runs", running, earlier)
	}
}

func TestEvenTheFirstGlobalDrawIsThatOfATranslation(t *testing.T) {
	trail, _ := newTrail(t, 1)
	var global rand.Source
	o := newOriginal(Model{
		Data:  NewStore(reflect.ValueOf(new(struct{})).Elem()),
		Share: func(source, _ rand.Source) { global = source },
		Original: func(x []float64, rng *rand.Rand) float64 {
			if x[0]++; x[0] == 2 {
				return rng.Float64() - rand.New(global).Float64()
			}
			return 0
		},
	}, trail, 0)
	o.run([]float64{0}, rand.New(rand.NewPCG(1, 2)))
	for seed := range uint64(2) {
		source := rand.NewPCG(seed, 4)
		counter := scenario.CounterOf(source)
		want := rand.New(source).Float64() - rand.New(&counter).Float64()
		if got := o.run([]float64{1}, rand.New(rand.NewPCG(seed, 4))); got != want {
			t.Errorf("run %d gave %v, want %v", seed, got, want)
		}
	}
}
