package num

import (
	"fmt"

	"github.com/smoothad/smooth/internal/numfmt"
)

// Format prints a as a float32 of the same value, so %f, %e and %g work.
func (a F16) Format(f fmt.State, verb rune) { numfmt.Format(f, verb, a, F32(a.Float64())) }

// Format prints a as a float32 of the same value, so %f, %e and %g work.
func (a BF16) Format(f fmt.State, verb rune) { numfmt.Format(f, verb, a, F32(a.Float64())) }
