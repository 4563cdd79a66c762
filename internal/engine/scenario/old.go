package scenario

import (
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"

	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
)

// oldSource is a Source of math/rand. It has no Uint64, since a Rand draws
// differently from a source that has.
type oldSource struct{ source rand.Source }

func (s *oldSource) Int63() int64 {
	if c, ok := s.source.(*cursor); ok {
		return int64(c.next(true) & math.MaxInt64)
	}
	return int64(s.source.Uint64() & math.MaxInt64)
}

// Seed goes on as math/rand's own source would. The recorded one is shared by all
// runs, so it cannot be seeded.
func (s *oldSource) Seed(seed int64) { s.source = oldrand.NewSource(seed).(oldrand.Source64) }

type oldSource64 struct{ oldSource }

func (s *oldSource64) Uint64() uint64 { return s.source.Uint64() }

// Old returns a generator of math/rand that draws from source, until it is seeded.
func Old(source rand.Source) *oldrand.Rand { return oldrand.New(&oldSource64{oldSource{source}}) }

// resembling returns source as a Source of math/rand that has a Uint64 if like has.
func resembling(like oldrand.Source, source rand.Source) oldrand.Source {
	if _, ok := like.(oldrand.Source64); ok {
		return &oldSource64{oldSource{source}}
	}
	return &oldSource{source}
}

// masks reports whether the source's Int63 is known to be the low bits of its Uint64.
func masks(source oldrand.Source) bool {
	switch source := source.(type) {
	case *oldSource64:
		return true
	case *oldrand.Rand:
		return source != nil && masks(partsOf(source).src)
	}
	t := reflect.TypeOf(source)
	return t != nil && t.Kind() == reflect.Pointer && t.Elem().PkgPath() == "math/rand" && t.Elem().Name() == "rngSource"
}

// oldDraws returns the draw function for a recording of source. Where nothing is
// known of how Int63 relates to Uint64, each draw is made by the method that the
// first run to get there called, and a missing top bit is made up.
func oldDraws(source oldrand.Source) func(short bool) uint64 {
	long, ok := source.(oldrand.Source64)
	always := masks(source)
	return func(short bool) uint64 {
		if always || ok && !short {
			return long.Uint64()
		}
		v := uint64(source.Int63())
		return v | walk.Mix(v)&(1<<63)
	}
}

func oldMasterOf(source oldrand.Source) *recording {
	switch source := source.(type) {
	case *oldSource:
		return masterOf(source.source)
	case *oldSource64:
		return masterOf(source.source)
	case *oldrand.Rand:
		if source != nil {
			return oldMasterOf(partsOf(source).src)
		}
	}
	return nil
}

// RecordOld is Record for math/rand. The result is a Source64 if source is.
func RecordOld(source oldrand.Source) oldrand.Source {
	if source == nil || oldMasterOf(source) != nil {
		return source
	}
	return resembling(source, &cursor{recording: &recording{draw: oldDraws(source)}, master: true})
}

// ReplayOld is Replay for math/rand. The result is a Source64 if source is.
func ReplayOld(s hook.Scenario, source oldrand.Source) oldrand.Source {
	if r := oldMasterOf(source); r != nil {
		return resembling(source, r.replay(s))
	}
	return source
}

// RecordOldRand is RecordOld for a Rand.
func RecordOldRand(r *oldrand.Rand) *oldrand.Rand {
	if r == nil || oldMasterOf(r) != nil {
		return r
	}
	return withSource(r, RecordOld(partsOf(r).src))
}

// ReplayOldRand is ReplayOld for a Rand.
func ReplayOldRand(s hook.Scenario, r *oldrand.Rand) *oldrand.Rand {
	if oldMasterOf(r) == nil {
		return r
	}
	return withSource(r, ReplayOld(s, partsOf(r).src))
}

// withSource returns a Rand on source that has the bytes left over from r's last Read.
func withSource(r *oldrand.Rand, source oldrand.Source) *oldrand.Rand {
	fresh := oldrand.New(source)
	to, from := partsOf(fresh), partsOf(r)
	to.readVal, to.readPos = from.readVal, from.readPos
	return fresh
}
