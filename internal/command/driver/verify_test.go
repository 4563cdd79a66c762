package driver

import (
	"math/rand/v2"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/genrt"
)

type number = smooth.Number[float64]

func backEnd(f func(x []number) number) func(smooth.Options) (*smooth.Evaluator[float64], error) {
	return func(o smooth.Options) (*smooth.Evaluator[float64], error) { return smooth.New(f, o) }
}

func verified(t *testing.T, m Model, draws bool) Reply {
	t.Helper()
	reply, err := m.verify(t.Context(), &Verify{Points: [][]float64{{0}, {1}}, Draws: draws}, smooth.Options{Seed: 4}, func(Reply) {})
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

func TestBothBackEndsAreChecked(t *testing.T) {
	right, wrong := backEnd(func(x []number) number { return x[0] }), backEnd(func(x []number) number { return x[0].MulConst(3) })
	for _, m := range []Model{{F64: right, Generic: wrong}, {F64: wrong, Generic: right}} {
		m.Plain = func(x []float64, _ uint64) []float64 { return x }
		if got := verified(t, m, false).Mismatch; got == nil || got.Point != 1 || got.Original.Values[0] != 1 || got.Translation.Values[0] != 3 || got.Twice != nil {
			t.Errorf("the mismatch is %+v, want 1 and 3 at the second point", got)
		}
	}
}

func TestTheOriginalSharesTheGlobalScenarioOrGoesUnchecked(t *testing.T) {
	translation := backEnd(func(x []number) number {
		s := genrt.ScenarioOf(x[0])
		return x[0].AddConst(s.Global().Float64() + float64(s.OldGlobal().Uint64()>>60))
	})
	global := rand.New(rand.NewPCG(1, 2))
	old := rand.Source(global)
	m := Model{F64: translation, Generic: translation, Plain: func(x []float64, _ uint64) []float64 {
		return []float64{x[0] + global.Float64() + float64(old.Uint64()>>60)}
	}}
	if reply := verified(t, m, true); reply.Mismatch != nil || len(reply.Notes) != 1 {
		t.Errorf("without sharing: %+v, want only a note", reply)
	}
	m.Share = func(source, oldSource rand.Source) { global, old = rand.New(source), oldSource }
	if reply := verified(t, m, true); reply.Mismatch != nil || reply.Notes != nil {
		t.Errorf("with sharing: %+v, want no remark", reply)
	}
}
