// Package util has helpers that can be copied to their caller's package.
package util

const third = 1.0 / 3

var Gains = []float64{0.5, -1.25, 2}

type Range struct{ Lo, Hi float64 }

func (r Range) Clamp(v float64) float64 { return min(max(v, r.Lo), r.Hi) }

func Leaky(v float64) float64 {
	if v < 0 {
		return shrink(v) * Gains[0]
	}
	return v
}

func shrink(v float64) float64 { return v * third }
