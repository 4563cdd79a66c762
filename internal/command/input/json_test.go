package input

import (
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"
	"time"
)

type note struct {
	Strike   float64
	KnockIn  float64 `json:"barrier"`
	Quarters int
	Name     string `json:",omitempty"`

	Lock sync.Mutex
}

func TestJSON(t *testing.T) {
	gives(t, file, &note{Strike: 100, KnockIn: 70.5, Quarters: 8},
		`{"Strike": 100, "KnockIn": 70.5, "Quarters": 8}`, `{"quarters": 8.0, "barrier": "70.5", "STRIKE": 1e2}`, `{"strike": 100, "knock_in": "70,5", "quarters": 8}`,
		"// terms\n{\"Strike\": 100, /* % */ \"KnockIn\": 70.5, \"Quarters\": 8,}", `{"Strike": 100, "KnockIn": 70.5, "Quarters": 8, "Desk": {"a": [1]}}¶"Desk"`)
	refuses[*note](t, file, `{"Strike": 100, "Quarters": 8}¶no key "barrier"`, "{\"Strike\": 100,\n \"KnockIn\": null, \"Quarters\": 8}¶line 2, column 13: a value is missing",
		`{"Strike": 1, "strike": 2}¶given twice`, `{"Strike": [1]}¶does not fit`, `{"Strike": true}¶not a number`, `{"Strike": 1, "KnockIn": 1, "Quarters": 8.5}¶whole`,
		"{\"Strike\": 1,\n\n  oops}¶line 3, column 3", `{"Strike": NaN}¶not JSON`, `[1]¶does not fit`, `{} {}¶not JSON`, "Strike,KnockIn\n1,2\n¶not JSON")

	gives(t, file, map[int][]float32{1: {0.5}, 20: {}, 3: nil}, `{"1": [0.5], "20": [], "3": null}`)
	gives(t, file, [2][2]int{{1, 2}, {3, 4}}, `[[1, 2], [3, 4]]`, "1,2\n3,4\n")
	refuses[[2][2]int](t, file, `[[1, 2], [3]]¶takes 2 values`, `[[1, 2]]¶takes 2 values`)
	refuses[[]float64](t, file, "[1,\n null]¶line 2, column 2")
	gives(t, file, struct{ rate float64 }{0.5}, `{"rate": 0.5}`)
	gives(t, file, struct {
		Rate  float64
		cache []int
	}{Rate: 0.5}, `{"rate": 0.5}¶"cache"`)
	gives(t, file, []time.Duration{time.Minute, 5}, `["1m", 5]¶nanoseconds`)
	gives(t, file, struct{ Rng *rand.Rand }{}, `{}¶"Rng"`)
	gives(t, file, []struct{ A int }{{1}, {2}}, "{\"a\": 1}\n\n{\"a\": 2}\n")
	gives(t, file, big.NewInt(12), "12")
	gives(t, file, 2.5, "2.5\n", `"2.5"`)
}

func TestEmbeddedNamesakes(t *testing.T) {
	type Pay struct{ Rate, Cap float64 }
	type Receive struct{ Cap float64 }
	type swap struct {
		Pay
		Receive
		Rate float64
	}
	gives(t, file, swap{Rate: 1}, `{"Rate": 1}¶"Pay.Rate", "Pay.Cap", "Receive.Cap", which stays zero`)
	gives(t, file, []swap{{Pay{2, 3}, Receive{4}, 1}},
		"rate,pay.rate,Pay Cap,receive_cap\n1,2,3,4\n", `[{"Rate": 1, "Pay.Rate": 2, "Pay.Cap": 3, "Receive.Cap": 4}]`)
}

func TestLiterals(t *testing.T) {
	gives(t, typed, "a b,c", "a b,c", `"a b,c"`)
	gives(t, typed, true, "true", "Yes")
	gives(t, typed, 90*time.Minute, "1h30m")
	gives(t, typed, []int{1, 2, 3}, "1,2,3", "[1, 2, 3]", "1 2 3", "1;2;3")
	gives(t, typed, [2]float64{1.5, 2}, "1.5,2", "1,5;2")
	gives(t, typed, []string{"call", "put"}, "call,put", `["call", "put"]`)
	gives(t, typed, []string{"New York"}, "New York")
	gives(t, typed, []time.Time{time.Date(2024, 1, 31, 16, 30, 0, 0, time.UTC), time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC)}, "2024-01-31 16:30,2024-02", "2024-01-31T16:30,1-Feb-24")
	gives(t, typed, []float64{}, "[]")
	gives(t, typed, [][]float64{{1}, {2, 3}}, "[[1],[2,3]]")
	gives[func()](t, typed, nil, "null")
	refuses[[]float64](t, typed, "1,,2¶missing", "1,000,000¶semicolons", "1,500, 2,500¶semicolons", "1,n=2¶a flag of its own", "¶empty")
	refuses[func()](t, typed, "f¶not JSON", "1¶does not fit")
}
