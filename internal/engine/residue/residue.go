// Package residue computes derivatives modulo a prime, to tell whether two are equal. That
// arithmetic is exact, so equal derivatives give equal residues in whatever order they were
// summed, and unequal ones collide about once in 2^61.
package residue

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/smoothad/smooth/internal/engine/walk"
)

// Residue is a number modulo 2^61 - 1.
type Residue uint64

const prime = 1<<61 - 1

func reduce(v uint64) Residue {
	if v = v&prime + v>>61; v >= prime {
		v -= prime
	}
	return Residue(v)
}

// Random returns a Residue that depends on k alone.
func Random(k uint64) Residue { return reduce(walk.Mix(k)) }

// Of maps m·2^e to the field, in which 2^61 is 1.
func Of(v float64) Residue {
	if v-v != 0 {
		return Random(math.Float64bits(v))
	}
	fraction, exp := math.Frexp(math.Abs(v))
	r := Residue(fraction * 0x1p53).Shift(exp - 53)
	if v < 0 {
		return reduce(uint64(prime - r))
	}
	return r
}

// Shift returns a·2^e.
func (a Residue) Shift(e int) Residue { return a.Times(1 << ((e%61 + 61) % 61)) }

// Plus returns a+b.
func (a Residue) Plus(b Residue) Residue { return reduce(uint64(a + b)) }

// Times returns a·b.
func (a Residue) Times(b Residue) Residue {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return reduce((hi<<3 | lo>>61) + lo&prime)
}

// Append appends a to a key.
func (a Residue) Append(key []byte) []byte { return binary.LittleEndian.AppendUint64(key, uint64(a)) }
