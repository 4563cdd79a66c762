package mishap

import (
	"math"
	"sort"

	"github.com/smoothad/smooth/num"
)

// Precision is a number type's name in messages, its ε, and the least number that has all its digits.
type Precision struct {
	Name          string
	Epsilon, Tiny float64
}

// The machine formats.
var (
	Float16  = Precision{"float16", 0x1p-10, 0x1p-14}
	BFloat16 = Precision{"bfloat16", 0x1p-7, 0x1p-126}
	Float32  = Precision{"float32", 0x1p-23, 0x1p-126}
	Float64  = Precision{"float64", 0x1p-52, 0x1p-1022}
)

// PrecisionOf measures T.
func PrecisionOf[T num.Real[T]]() Precision {
	epsilon := num.Epsilon[T]()
	lost := sort.Search(1075, func(k int) bool { return num.Const[T](math.Ldexp(1, -k)).Float64() == 0 })
	p := Precision{"the number type", epsilon, math.Ldexp(1, 1-lost) / max(epsilon, Float64.Epsilon)}
	for _, known := range []Precision{Float16, BFloat16, Float32, Float64} {
		if known.Epsilon == p.Epsilon && known.Tiny == p.Tiny {
			return known
		}
	}
	return p
}

// Narrow reports whether p has fewer digits than float64.
func (p Precision) Narrow() bool { return p.Epsilon > Float64.Epsilon }
