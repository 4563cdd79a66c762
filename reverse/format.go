package reverse

import (
	"fmt"

	"github.com/smoothad/smooth/internal/numfmt"
)

// Format prints the value, as package fmt prints a float.
func (a Var[T]) Format(f fmt.State, verb rune) { numfmt.Format(f, verb, a, a.value) }
