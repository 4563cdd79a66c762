package estimated

import (
	"container/heap"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// These cannot resume.

type event struct {
	at   float64
	kind int
}

type events []event

func (e events) Len() int           { return len(e) }
func (e events) Less(i, j int) bool { return e[i].at < e[j].at }
func (e events) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }
func (e *events) Push(v any)        { *e = append(*e, v.(event)) }

func (e *events) Pop() any {
	last := (*e)[len(*e)-1]
	*e = (*e)[:len(*e)-1]
	return last
}

//smooth:estimate
func Queued(x []float64, rng *rand.Rand) (sum float64) {
	var queue events
	for kind, v := range x {
		heap.Push(&queue, event{v + rng.Float64(), kind})
	}
	for place := 1.0; len(queue) > 0; place *= 2 {
		e := heap.Pop(&queue).(event)
		sum += place * (e.at + float64(e.kind))
	}
	return sum
}

//smooth:estimate
func Ranked(x []float64) float64 {
	order := []int{0, 1, 2}
	sort.Slice(order, func(i, j int) bool { return x[order[i]] < x[order[j]] })
	list := []event{{x[0] * x[0], 1}, {x[1], 2}, {-x[2], 4}}
	slices.SortFunc(list, func(a, b event) int { return int(math.Copysign(1, a.at-b.at)) })
	return float64(order[0]+list[0].kind) + list[2].at
}

// Binned has a rounding on the left of an assignment, which its translation writes twice.
//
//smooth:estimate
func Binned(x []float64) float64 {
	bins := map[int]float64{}
	for _, v := range x {
		bins[int(2*v)] += v + 3
	}
	return bins[0] + 2*bins[1] - bins[-1]
}

//smooth:estimate
func Drawn(x []float64, rng *rand.Rand) float64 { return branch(x, 3, rng) }

func branch(x []float64, depth int, rng *rand.Rand) float64 {
	if depth == 0 {
		return x[2]
	}
	u := (2 + x[0]*x[0]) * rng.Float64()
	if y := branch(x, depth-1, rng); 1+x[1] > u {
		return 1 + 2*y
	} else if rng.NormFloat64() <= x[0] {
		return -y
	}
	return 7
}

// Tallied has two sums in one region.
//
//smooth:estimate
func Tallied(x []float64) float64 {
	defer func() {}()
	count, total := 0, 0.0
	for _, v := range x {
		if v < 0.25 {
			continue
		}
		count++
		total += v * v
	}
	return 3*float64(count) - total
}

// Spelt reads its numbers as text.
//
//smooth:estimate
func Spelt(x []float64) float64 {
	return x[1] + float64(len(fmt.Sprint([]event{{at: 0*x[0]*x[0] + 0.5}})))
}
