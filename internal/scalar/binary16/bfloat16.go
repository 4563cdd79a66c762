package binary16

import "math"

// BFloat is a bfloat16, which is the upper half of a float32.
type BFloat uint16

// NewBFloat returns the bfloat16 nearest to v, ties to even.
func NewBFloat(v float64) BFloat {
	bits := math.Float32bits(oddFloat32(v))
	if math.IsNaN(v) {
		return BFloat(bits>>16 | 0x40) // a quiet NaN, whichever half held the payload
	}
	// A carry out of the digits raises the exponent, at last to that of Inf.
	return BFloat((bits + 0x7fff + bits>>16&1) >> 16)
}

// Float64 returns b, exactly.
func (b BFloat) Float64() float64 { return float64(math.Float32frombits(uint32(b) << 16)) }
