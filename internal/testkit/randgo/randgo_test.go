package randgo

import (
	"reflect"
	"testing"
)

// TestSeedsRepeat matters because a failure is reported by its seed alone.
func TestSeedsRepeat(t *testing.T) {
	for seed := range uint64(100) {
		first, err := New(seed)
		if err != nil {
			t.Error(err)
			continue
		}
		if second, _ := New(seed); !reflect.DeepEqual(first, second) {
			t.Errorf("seed %d gave two programs", seed)
		}
	}
}
