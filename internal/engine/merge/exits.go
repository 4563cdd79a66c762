package merge

import (
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// exits are the states in which a loop is left. A walk chooses among them by halving.
type exits[T num.Real[T]] struct {
	population[T]
	// lasting is set if a later run can adopt them, since no reference in them is known by its address alone.
	lasting bool
	// odds[i] are the shares of the two halves of the range whose second half starts at member i.
	odds [][2]T
}

// weigh works out the odds, unless that is done.
func (e *exits[T]) weigh(weights elementary.Weights[T]) {
	if e.odds != nil {
		return
	}
	e.odds = make([][2]T, len(e.members))
	var total func(lo, hi int) T
	total = func(lo, hi int) T {
		if hi-lo == 1 {
			return e.members[lo].weight
		}
		mid := (lo + hi) / 2
		first, second := total(lo, mid), total(mid, hi)
		sum := weights.Add(first, second)
		e.odds[mid] = [2]T{weights.Div(first, sum), weights.Div(second, sum)}
		return sum
	}
	total(0, len(e.members))
}

// choose returns the member that the current path takes. The heavier half counts as the crisp side.
func (e *exits[T]) choose(w hook.Walk[T]) int {
	lo, hi := 0, len(e.members)
	for hi-lo > 1 {
		mid := (lo + hi) / 2
		first, second := e.odds[mid][0], e.odds[mid][1]
		p, q := first.Float64(), second.Float64()
		side, split := w.Branch(p, q, q-p, p >= q)
		if split {
			w.Weigh(first, second, side)
		}
		if side {
			hi = mid
		} else {
			lo = mid
		}
	}
	return lo
}
