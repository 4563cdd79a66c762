package fused

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
)

// A fingerprint is a number's first and second derivative along a fixed random
// direction, modulo a prime. That arithmetic is exact, so equal derivatives give
// equal fingerprints in whatever order they were summed, and unequal ones collide
// about once in 2^61.
type fingerprint struct{ first, second residue }

type residue uint64

const prime = 1<<61 - 1

func reduce(v uint64) residue {
	if v = v&prime + v>>61; v >= prime {
		v -= prime
	}
	return residue(v)
}

func (a residue) plus(b residue) residue { return reduce(uint64(a + b)) }

func (a residue) times(b residue) residue {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return reduce((hi<<3 | lo>>61) + lo&prime)
}

// residueOf maps m·2^e to the field, in which 2^61 is 1.
func residueOf(v float64) residue {
	if v-v != 0 {
		return reduce(walk.Mix(math.Float64bits(v)))
	}
	fraction, exp := math.Frexp(math.Abs(v))
	r := residue(fraction * 0x1p53).times(1 << ((exp - 53 + 61*20) % 61))
	if v < 0 {
		return reduce(uint64(prime - r))
	}
	return r
}

func (c cell) appendKey(key []byte) []byte {
	key = hook.AppendFloat(key, c.v)
	if c.t == nil {
		return append(key, 0)
	}
	c.t.claim(c)
	f := c.t.fingerprint(c.at.index())
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(append(key, 1), uint64(f.first)), uint64(f.second))
}

func (t *tape) fingerprint(i int32) fingerprint {
	t.prints = t.prints[:t.printed]
	for ; t.printed <= i; t.printed++ {
		var f fingerprint
		switch k := int(t.printed); {
		case k == 0:
		case k <= t.inputs:
			f.first = reduce(walk.Mix(uint64(k)))
		default:
			e := &t.entries[k]
			a, b, da, db := t.prints[e.a], t.prints[e.b], residueOf(e.da), residueOf(e.db)
			f.first = da.times(a.first).plus(db.times(b.first))
			if t.second {
				c := &t.curves[k]
				bend := residueOf(c.aa).times(a.first).plus(residueOf(2 * c.ab).times(b.first)).times(a.first).plus(residueOf(c.bb).times(b.first).times(b.first))
				f.second = bend.plus(da.times(a.second)).plus(db.times(b.second))
			}
		}
		t.prints = append(t.prints, f)
	}
	return t.prints[i]
}
