package walk

import "math"

const (
	expBits  = 7
	expSteps = 1 << expBits
)

// expTable holds the bits of 2^(j/expSteps), less j shifted into the place
// where expNegative adds it back together with the exponent.
var expTable = func() (t [expSteps]uint64) {
	for j := range t {
		t[j] = math.Float64bits(math.Exp2(float64(j)/expSteps)) - uint64(j)<<(52-expBits)
	}
	return t
}()

// expNegative returns e^-z for z ≥ 0, to two units in the last place. It is
// the inner loop of the logistic kernel, and faster than math.Exp.
func expNegative(z float64) float64 {
	if !(z < 700) {
		return math.Exp(-z)
	}
	const (
		shift  = 0x1.8p52 // adding it rounds to an integer, kept in the low bits
		stepHi = 0x1.62e42fep-1 / expSteps
		stepLo = math.Ln2/expSteps - stepHi
	)
	// -z = k·ln2/expSteps + r, with |r| at most half a step.
	k := shift - z*(expSteps/math.Ln2)
	bits := math.Float64bits(k)
	k -= shift
	r := (-z - k*stepHi) - k*stepLo
	scale := math.Float64frombits(expTable[bits%expSteps] + bits<<(52-expBits))
	r2 := r * r
	return scale + scale*(r+r2*((0.5+r*(1.0/6))+r2*(1.0/24+r*(1.0/120))))
}
