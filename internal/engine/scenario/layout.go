package scenario

import (
	oldrand "math/rand"
	"math/rand/v2"
	"unsafe"
)

// Neither package lets a Rand give up its source, nor a PCG its state without
// allocating. So this file relies on their fields, and a test compares it with them.

type randParts struct{ src rand.Source }

type oldRandParts struct {
	src     oldrand.Source
	s64     oldrand.Source64
	readVal int64
	readPos int8
}

// SourceOf returns the source of r.
func SourceOf(r *rand.Rand) rand.Source { return (*randParts)(unsafe.Pointer(r)).src }

func partsOf(r *oldrand.Rand) *oldRandParts { return (*oldRandParts)(unsafe.Pointer(r)) }

// Words returns the state of a PCG.
func Words(source *rand.PCG) *[2]uint64 { return (*[2]uint64)(unsafe.Pointer(source)) }

// Position returns the whole state of r's source, which must be a PCG or read a recording.
func Position(r *rand.Rand) *[2]uint64 {
	position := PositionOf(r)
	if position == nil {
		panic("smooth: this generator's source cannot be wound back")
	}
	return position
}

// PositionOf is Position, but nil for any other source.
func PositionOf(r *rand.Rand) *[2]uint64 {
	switch source := SourceOf(r).(type) {
	case *rand.PCG:
		return Words(source)
	case *cursor:
		return &source.position
	}
	return nil
}
