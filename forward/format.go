package forward

import (
	"fmt"

	"github.com/smoothad/smooth/internal/numfmt"
)

// Format prints the value without its derivative, as package fmt prints a float.
func (a Dual[T]) Format(f fmt.State, verb rune) { numfmt.Format(f, verb, a, a.value) }
