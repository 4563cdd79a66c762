package randsim

import (
	"reflect"
	"slices"
	"testing"
)

func TestASeedRepeats(t *testing.T) {
	if a, b := New(7), New(7); !reflect.DeepEqual(a, b) {
		t.Errorf("one seed gave two programs:\n%s\n%s", a.Source, b.Source)
	}
}

func TestFiveHundredProgramsCoverTheTables(t *testing.T) {
	uses, many := map[string]int{}, 0
	for seed := range uint64(500) {
		p := New(seed)
		for _, name := range p.Features {
			uses[name]++
		}
		if len(p.X) >= 16 {
			many++
		}
		found := slices.ContainsFunc(hostile, func(f feature) bool { return slices.Contains(p.Features, f.name) })
		if found != p.Hostile {
			t.Errorf("seed %d: Hostile is %v with the features %q", seed, p.Hostile, p.Features)
		}
	}
	for _, f := range slices.Concat(narrow, wide, hostile) {
		if uses[f.name] < 3 {
			t.Errorf("only %d programs have the feature %q", uses[f.name], f.name)
		}
	}
	if many < 200 || many > 300 {
		t.Errorf("%d programs have 16 inputs or more; want about half", many)
	}
}
