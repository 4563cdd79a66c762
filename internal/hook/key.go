package hook

import (
	"encoding/binary"
	"fmt"
	"math"
)

// keyed is a number that knows its own key.
type keyed interface{ AppendKey(key []byte) []byte }

// AppendKey appends bytes that two numbers share only if their values and all
// their derivatives are equal. It takes a pointer so as not to allocate.
func AppendKey[T interface{ Float64() float64 }](key []byte, v *T) []byte {
	if k, ok := any(v).(keyed); ok {
		return k.AppendKey(key)
	}
	// Numbers of any other type are equal if all their fields are.
	return fmt.Appendf(AppendFloat(key, (*v).Float64()), "%#v;", *v)
}

// AppendFloat appends the key of a plain number.
func AppendFloat(key []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(key, math.Float64bits(v))
}
