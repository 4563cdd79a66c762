package smooth

import (
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

// Inputs returns the given numbers, each rounded once to F. Pass a slice as x...
//
// It is the way to make float16 inputs. A float16.Float16 is an integer that holds
// bits, so []float16.Float16{1, 2} compiles, but is 6e-08 and 1.2e-07.
func Inputs[F num.Float](x ...float64) []F {
	r := make([]F, len(x))
	for i, v := range x {
		r[i] = fused.Narrow[F](v)
	}
	return r
}

// Float64s returns the numbers in x, exactly. It is the way to print float16
// inputs, whose bits the verbs %f, %e and %g would show.
func Float64s[F num.Float](x []F) []float64 {
	r := make([]float64, len(x))
	for i, v := range x {
		r[i] = fused.Widen(v)
	}
	return r
}
