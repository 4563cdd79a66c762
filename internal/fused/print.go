package fused

import (
	"fmt"
	"unsafe"

	"github.com/smoothad/smooth/internal/numfmt"
	"github.com/smoothad/smooth/num"
)

// Format prints the value on the current path, as package fmt prints a float.
func (a Number[F]) Format(f fmt.State, verb rune) {
	// A weight or a mean keeps the digits of float64 at every precision.
	if unsafe.Sizeof(F(0)) != format64 && a.v == round(format32, a.v) {
		numfmt.Format(f, verb, a, num.F32(a.v))
		return
	}
	numfmt.Format(f, verb, a, num.F64(a.v))
}
