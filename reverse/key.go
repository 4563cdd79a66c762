package reverse

import (
	"encoding/binary"

	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// AppendKey appends what smooth.Fold tells states apart by.
func (a Var[T]) AppendKey(key []byte) []byte {
	key = hook.AppendKey(key, &a.value)
	// In fewer bits than float64's, unequal tangents would too often round alike.
	if a.tape == nil || num.Const[T](1).AddConst(0x1p-52).Float64() == 1 {
		return binary.AppendUvarint(append(key, 0), uint64(a.index))
	}
	return hook.AppendKey(append(key, 1), a.tape.tangent(a.index))
}

// tangent returns the derivative of a Var along a fixed random direction. Its
// components are whole numbers of 40 bits, so sums of them are exact.
func (t *Tape[T]) tangent(index int) *T {
	for k := len(t.tangents); k <= index; k++ {
		var d T
		if k > 0 {
			e := &t.entries[k-1]
			if d = elementary.ChainProduct(e.da, t.tangents[e.a]).Add(elementary.ChainProduct(e.db, t.tangents[e.b])); e.a|e.b == 0 {
				d = num.Const[T](float64(walk.Mix(uint64(k)) >> 24))
			}
		}
		t.tangents = append(t.tangents, d)
	}
	return &t.tangents[index]
}
