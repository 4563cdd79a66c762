package programs

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBoundsHoldTheStart(t *testing.T) {
	for _, p := range All() {
		if p.Min == nil && p.Max == nil {
			continue
		}
		if len(p.Min) != len(p.At) || len(p.Max) != len(p.At) {
			t.Fatalf("%s has %d inputs, but %d and %d bounds", p.Name, len(p.At), len(p.Min), len(p.Max))
		}
		for i, v := range p.At {
			if v < p.Min[i] || v > p.Max[i] {
				t.Errorf("%s: x[%d] is %v, outside [%v, %v]", p.Name, i, v, p.Min[i], p.Max[i])
			}
		}
	}
}

func TestRandomMarksResultsThatVary(t *testing.T) {
	for _, p := range All() {
		rng := rand.New(rand.NewPCG(1, 2))
		first, varies := p.Run(slices.Clone(p.At), rng), false
		for run := 0; run < 100 && !varies; run++ {
			varies = p.Run(slices.Clone(p.At), rng) != first
		}
		if varies != p.Random {
			t.Errorf("%s: Random is %t, but whether its result varies is %t", p.Name, p.Random, varies)
		}
	}
}
