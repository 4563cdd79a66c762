package scenario

import (
	"math"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// Numbered returns the source of a program's scenario, before any draw.
func Numbered(n uint64) rand.PCG { return *rand.NewPCG(n, sobol.Derive(n, 0)) }

// Same reports whether two runs in one scenario agree. It allows for a sum whose terms came in another order.
func Same(a, b float64) bool {
	return a == b || !math.IsInf(a, 0) && math.Abs(a-b) <= 1e-12*math.Abs(a)
}
