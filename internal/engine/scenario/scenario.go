// Package scenario gives every run of a model the random numbers that it must see:
// the same on all paths of a walk, and fresh ones for each sample.
//
// A user's generator cannot be copied or wound back, so its draws are recorded, and
// each run reads the recording from its start. Samples and the stand-ins for the
// global generators draw from a PCG that is seeded anew for each run.
package scenario

import (
	oldrand "math/rand"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
)

// The keys of the streams that stand in for the global generators.
var globalKey, oldGlobalKey = [2]uint64{1, 2}, [2]uint64{3, 4}

// stream returns the source for s and a key. Both words are mixed, since PCGs
// with similar seeds start with similar numbers.
func stream(s hook.Scenario, key [2]uint64) *rand.PCG {
	id := walk.Mix(s.Seed ^ 0x6a09e667f3bcc908)
	if s.Sampling {
		id = walk.Mix(walk.Mix(id) + s.Sample)
	}
	hi := walk.Mix(id + walk.Mix(key[0]))
	return rand.NewPCG(hi, walk.Mix(hi+walk.Mix(key[1])))
}

// Global returns what a run draws from in place of math/rand/v2's global generator.
func Global(s hook.Scenario) *rand.Rand {
	if !s.Walking {
		return rand.New(realGlobal{})
	}
	return rand.New(stream(s, globalKey))
}

// OldGlobal is Global for math/rand.
func OldGlobal(s hook.Scenario) *oldrand.Rand {
	if !s.Walking {
		return oldrand.New(realOldGlobal{})
	}
	return Old(stream(s, oldGlobalKey))
}

type realGlobal struct{}

func (realGlobal) Uint64() uint64 { return rand.Uint64() }

type realOldGlobal struct{}

func (realOldGlobal) Int63() int64   { return oldrand.Int63() }
func (realOldGlobal) Uint64() uint64 { return oldrand.Uint64() }

func (realOldGlobal) Seed(seed int64) {
	oldrand.Seed(seed) //nolint:staticcheck // The model asked for it.
}
