package boundary

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/draw"
)

// Step returns the distance of x from the nearest place at which a rounding jumps. It is at most a half,
// except that Trunc has no jump at 0, and so no distance near it.
func Step(mode draw.Mode, x float64) float64 {
	if mode >= draw.Round {
		return x - math.Floor(x) - 0.5
	}
	place := math.RoundToEven(x)
	if mode == draw.Trunc && place == 0 {
		return math.Inf(1)
	}
	return x - place
}

// Beyond returns the result of a rounding on the other side of that place.
func Beyond(mode draw.Mode, x float64) float64 {
	d := Step(mode, x)
	return mode.Of(x - d - math.Copysign(0.25, d))
}
