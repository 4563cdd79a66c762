package hook

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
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
	return appendFields(AppendFloat(key, (*v).Float64()), reflect.Indirect(reflect.ValueOf(*v)))
}

// appendFields prints v part by part. Printed whole, a struct that embeds one of this
// module's numbers would inherit its Format method, which leaves out the other fields.
func appendFields(key []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for i := range v.NumField() {
			key = appendFields(key, v.Field(i))
		}
	case kind == reflect.Array, kind == reflect.Slice:
		key = binary.AppendUvarint(key, uint64(v.Len()))
		for i := range v.Len() {
			key = appendFields(key, v.Index(i))
		}
	case kind == reflect.Interface && !v.IsNil():
		key = appendFields(fmt.Appendf(key, "%v:", v.Elem().Type()), v.Elem())
	case kind == reflect.Pointer && v.Type().Implements(reflect.TypeFor[keyed]()):
		key = fmt.Appendf(key, "%#x;", v.Pointer())
	default:
		key = fmt.Appendf(key, "%#v;", v)
	}
	return key
}

// AppendFloat appends the key of a plain number.
func AppendFloat(key []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(key, math.Float64bits(v))
}
