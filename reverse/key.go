package reverse

import (
	"github.com/smoothad/smooth/internal/engine/residue"
	"github.com/smoothad/smooth/internal/hook"
)

// AppendKey appends what smooth.Fold tells states apart by.
func (a Var[T]) AppendKey(key []byte) []byte {
	key = hook.AppendKey(key, &a.value)
	if a.tape == nil {
		return append(key, 0)
	}
	return a.tape.tangent(a.index).Append(append(key, 1))
}

// tangent returns the derivative of a Var along a fixed random direction. It is exact at
// every precision.
func (t *Tape[T]) tangent(index int) residue.Residue {
	for k := len(t.tangents); k <= index; k++ {
		var d residue.Residue
		if k > 0 {
			e := &t.entries[k-1]
			if e.operands == [2]int{} {
				d = residue.Random(uint64(k))
			}
			for side, operand := range e.operands {
				if operand != 0 {
					d = d.Plus(e.partials[side].Residue().Times(t.tangents[operand]))
				}
			}
		}
		t.tangents = append(t.tangents, d)
	}
	return t.tangents[index]
}
