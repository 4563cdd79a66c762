// Package sobol gives scrambled Sobol' points in any number of dimensions.
//
// Each point by itself is uniform on the unit cube, so a mean over them has no
// bias. The first 2^k points of a key also fill the cube evenly, for every k, so
// a mean can go on doubling. Different keys give independent sequences.
//
// gonum's Halton and LatinHypercube samplers fill a matrix whose size is fixed
// beforehand, and Halton stops at 1,000 dimensions. Points here come one at a time.
//
// The scrambling is Owen's, with a hash for its tree of coin flips. Dimensions
// come in blocks of eight, each of which visits the points in an order of its own,
// so that no two blocks are correlated (Burley, "Practical Hash-based Owen
// Scrambling", 2020).
package sobol

import "math/bits"

const block = 8

// generators are the primitive polynomials and first direction numbers of
// dimensions 2 to 8, as Joe and Kuo chose them. Bit i of a polynomial is its
// coefficient of x^i.
var generators = [block - 1]struct {
	polynomial uint32
	first      []uint32
}{
	{0b11, []uint32{1}},
	{0b111, []uint32{1, 3}},
	{0b1011, []uint32{1, 3, 1}},
	{0b1101, []uint32{1, 1, 1}},
	{0b10011, []uint32{1, 1, 3, 3}},
	{0b11001, []uint32{1, 3, 5, 13}},
	{0b100101, []uint32{1, 1, 5, 5, 17}},
}

// directions returns the fractions that the bits of an index add to a coordinate.
func directions(dimension int) (v [32]uint32) {
	for k := range v {
		v[k] = 1 << (31 - k)
	}
	if dimension == 0 {
		return v
	}
	g := generators[dimension-1]
	degree := len(g.first)
	for k := range v {
		if k < degree {
			v[k] *= g.first[k]
			continue
		}
		v[k] = v[k-degree] >> degree
		for back := 1; back <= degree; back++ {
			v[k] ^= v[k-back] * (g.polynomial >> (degree - back) & 1)
		}
	}
	return v
}

// table holds what each byte of an index adds to each coordinate. Both have their
// bits reversed, which is the order that scramble works in.
var table = func() (t [4][256][block]uint32) {
	for d := range block {
		v := directions(d)
		for place := range t {
			for b := 1; b < 256; b++ {
				lowest := 8*place + bits.TrailingZeros(uint(b))
				t[place][b][d] = t[place][b&(b-1)][d] ^ bits.Reverse32(v[31-lowest])
			}
		}
	}
	return t
}()

// Derive returns the n-th key that follows from key. It is SplitMix64.
func Derive(key, n uint64) uint64 {
	z := key + (n+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// scramble flips each bit of v by a hash of the bits below it. Every step can be
// undone, and one adds a uniform number, so the result is uniform for any v.
func scramble(v, key uint64) uint64 {
	v ^= v * 0x3d20adea9c6d4b7a
	v += Derive(key, 0)
	v *= Derive(key, 1) | 1
	v ^= v * 0x5851f42d05526c56
	return v ^ v*0x2545f49153a22864
}

// Point stores the point with the given index in dst. No coordinate is 0, ½ or 1.
func Point(dst []float64, key, index uint64) {
	key = Derive(key, index>>32) // the table has 2^32 points
	reversed := uint64(bits.Reverse32(uint32(index)))
	for start := 0; start < len(dst); start += block {
		i := uint32(scramble(reversed, Derive(key, uint64(2*start+1))))
		a, b, c, d := &table[0][uint8(i)], &table[1][uint8(i>>8)], &table[2][uint8(i>>16)], &table[3][i>>24]
		for j := range min(block, len(dst)-start) {
			v := scramble(uint64(a[j]^b[j]^c[j]^d[j]), Derive(key, uint64(2*(start+j))))
			dst[start+j] = (float64(int64(bits.Reverse64(v)>>12)) + 0.5) * 0x1p-52
		}
	}
}
