package genrt

import (
	"container/list"
	"fmt"
	"sort"
	"strings"
	"testing"
)

func TestAMirrorStandsForAHiddenType(t *testing.T) {
	type reverse struct{ Interface sort.Interface }
	held, ok := Assert[*reverse](sort.Reverse(sort.IntSlice{1, 2}), "*sort.reverse")
	if !ok || !held.Interface.Less(0, 1) {
		t.Fatalf("took out %v, %v", held, ok)
	}
	if wrapped := Wrap[sort.Interface](held, "*sort.reverse"); wrapped.Less(0, 1) || fmt.Sprintf("%T", wrapped) != "*sort.reverse" {
		t.Errorf("put back a %T", wrapped)
	}
	if _, ok := Assert[*reverse](sort.IntSlice{}, "*sort.reverse"); ok {
		t.Error("another type was taken for it")
	}
}

func TestAStaleMirrorStopsTheProgram(t *testing.T) {
	type stale struct{ Root, Len int }
	defer func() {
		if why := fmt.Sprint(recover()); !strings.Contains(why, "list.List has changed") {
			t.Error(why)
		}
	}()
	Mirrors[stale, list.List]()
}
