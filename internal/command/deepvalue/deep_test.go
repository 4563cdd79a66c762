package deepvalue

import (
	"reflect"
	"testing"
	"time"
)

type node struct {
	rows  [][]float64
	named map[string][]int
	boxed any
	next  *node
	when  time.Time
	pair  [2]struct{ on *bool }
	text  string
}

func sample() *node {
	n := &node{rows: [][]float64{{1, 2}, {3}}, named: map[string][]int{"a": {1}, "b": {2}, "c": nil}, boxed: []any{1.5}, when: time.Unix(0, 0).UTC(), text: "x"}
	n.pair[1].on, n.next = new(true), &node{next: n}
	return n
}

func TestEveryChangeShowsInTheDigestAndSparesTheOriginal(t *testing.T) {
	digest := func(n *node) string { return Digest(reflect.ValueOf(&n).Elem()) }
	original := sample()
	want := digest(sample())
	for k, change := range []func(*node){
		func(n *node) { n.rows[1][0]++ },
		func(n *node) { n.rows[0], n.rows[1] = []float64{1}, []float64{2, 3} },
		func(n *node) { n.named["b"][0]++ },
		func(n *node) { delete(n.named, "c") },
		func(n *node) { n.boxed.([]any)[0] = 2.5 },
		func(n *node) { n.next.next.text = "y" },
		func(n *node) { n.when = n.when.Add(1) },
		func(n *node) { *n.pair[1].on = false },
	} {
		copied := *Copy(reflect.ValueOf(original)).Interface().(**node)
		if !reflect.DeepEqual(copied, original) || digest(copied) != want {
			t.Fatalf("the copy is %+v", copied)
		}
		if change(copied); digest(copied) == want || digest(original) != want {
			t.Errorf("change %d: the copy has the digest %s and the original %s, which was %s", k, digest(copied), digest(original), want)
		}
	}
}
