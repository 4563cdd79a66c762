// Package jumps holds small programs whose mean slopes are known, one for each way in which a
// comparison can be awkward to flip. Most add up one term for each input.
package jumps

import (
	"math"
	"math/rand/v2"
	"slices"
)

//go:generate go run ../../../../cmd/smooth gen

// Steps has jumps that grow with the input.
//
//smooth:estimate
func Steps(x []float64) (sum float64) {
	for _, v := range x {
		if v > 0 {
			sum += 2 + v
		}
	}
	return sum
}

// Twice tests one condition in three ways.
//
//smooth:estimate
func Twice(x []float64) (sum float64) {
	for _, v := range x {
		a, b := 0.0, 0.0
		if v > 0 {
			a = 1
		}
		if 3*v > 0 {
			b = 2
		}
		if a > 0 && 0 < v {
			sum += a * b
		}
	}
	return sum
}

// Clamped tests numbers that a kink may have left at an exact tie.
//
//smooth:estimate
func Clamped(x []float64) (sum float64) {
	for _, v := range x {
		if max(v, 0) > 0 {
			sum++
		}
		if min(v, 0.5) == 0.5 {
			sum += 2
		}
		if math.Abs(min(v, -0.5)-v) < 1e-9 {
			sum -= 4
		}
	}
	return sum
}

// Tolerant sees its boundary from one side.
//
//smooth:estimate
func Tolerant(x []float64) (sum float64) {
	for _, v := range x {
		if max(v, 0) > 1e-4 {
			sum++
		}
	}
	return sum
}

// Signed has a comparison and a kink that undo each other.
//
//smooth:estimate
func Signed(x []float64) (sum float64) {
	for _, v := range x {
		if v < 0 {
			sum -= math.Abs(v) + v*v
		} else {
			sum += math.Abs(v)
		}
	}
	return sum
}

// Guarded is NaN if its comparison is flipped from below.
//
//smooth:estimate
func Guarded(x []float64) (sum float64) {
	for _, v := range x {
		if v > 0 {
			sum += 1 + v*math.Sqrt(v)
		}
	}
	return sum
}

// Counted never ends if its comparison is flipped from below.
//
//smooth:estimate
func Counted(x []float64) (sum float64) {
	for _, v := range x {
		if v > 0 {
			size := v
			for size < 1e-30 {
				size *= 1.0000001
			}
			sum += 1 + size
		}
	}
	return sum
}

// Stairs has steps that are coarser than the scale, and finer.
//
//smooth:estimate
func Stairs(x []float64) (sum float64) {
	for _, v := range x {
		sum += math.Floor(v/3) + math.Round(100*v)/100 + float64(int(v)) + math.Mod(v+20, 4)
	}
	return sum
}

// Crossing counts the small steps that it takes to pass each input.
//
//smooth:estimate
func Crossing(x []float64) (sum float64) {
	for _, v := range x {
		for t := -1.0; t < v && t < 1; t += 0.125 {
			sum++
		}
	}
	return sum
}

// Curved tests one condition in two ways that are not multiples of each other.
//
//smooth:estimate
func Curved(x []float64) (sum float64) {
	for _, v := range x {
		if v > 0 && math.Exp(v) > 1 {
			sum++
		}
	}
	return sum
}

// Squared is the square of a count.
//
//smooth:estimate
func Squared(x []float64) float64 {
	count := 0
	for _, v := range x {
		if v > 0 {
			count++
		}
	}
	return float64(count * count)
}

// Plane has one boundary that all inputs move.
//
//smooth:estimate
func Plane(x []float64) float64 {
	sum, squares := 0.0, 0.0
	for _, v := range x {
		sum, squares = sum+v, squares+v*v
	}
	if sum > 0 {
		return squares + 3
	}
	return squares
}

// Winners counts the pairs of inputs whose second is the larger.
//
//smooth:estimate
func Winners(x []float64) float64 {
	count := 0
	for i := 0; i+1 < len(x); i += 2 {
		count += slices.Index(x[i:i+2], slices.Max(x[i:i+2]))
	}
	return float64(count)
}

// Draws compares with a draw of each kind.
//
//smooth:estimate
func Draws(x []float64, rng *rand.Rand) (sum float64) {
	for _, v := range x {
		if rng.Float64()*20 < v+10 && rng.NormFloat64() < v {
			sum++
		}
		if rng.ExpFloat64() > (v+10)/8 {
			sum += 3
		}
	}
	return sum
}

// Blurred has boundaries that its draws move by far more than the scale.
//
//smooth:estimate
func Blurred(x []float64, rng *rand.Rand) (sum float64) {
	for _, v := range x {
		if v+20*rng.NormFloat64() > 0 {
			sum++
		}
	}
	return sum
}

// Picked has draws that only pick among fixed boundaries.
//
//smooth:estimate
func Picked(x []float64, rng *rand.Rand) (sum float64) {
	for _, v := range x {
		if v > float64(4*(rng.IntN(9)-4)) {
			sum++
		}
	}
	return sum
}
