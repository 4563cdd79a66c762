package scenario

import (
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestTheStandardLibraryHasTheFieldsAssumed(t *testing.T) {
	for actual, assumed := range map[reflect.Type]reflect.Type{
		reflect.TypeFor[rand.Rand]():    reflect.TypeFor[randParts](),
		reflect.TypeFor[oldrand.Rand](): reflect.TypeFor[oldRandParts](),
		reflect.TypeFor[rand.PCG]():     reflect.TypeFor[struct{ hi, lo uint64 }](),
	} {
		if actual.NumField() != assumed.NumField() {
			t.Fatalf("%v has %d fields, want %d", actual, actual.NumField(), assumed.NumField())
		}
		for i := range actual.NumField() {
			if got, want := actual.Field(i), assumed.Field(i); got.Name != want.Name || got.Type != want.Type || got.Offset != want.Offset {
				t.Errorf("%v has the field %v, want %v", actual, got, want)
			}
		}
	}
	if !masks(oldrand.NewSource(1)) {
		t.Error("math/rand's own source is not recognised")
	}
}
