package trace

import (
	"fmt"

	"github.com/smoothad/smooth/internal/numfmt"
)

// Format prints the value on the current path, as package fmt prints a float.
func (a Smooth[T]) Format(f fmt.State, verb rune) { numfmt.Format(f, verb, a, a.value) }
