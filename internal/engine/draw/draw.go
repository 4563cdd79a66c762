// Package draw picks among many sides by one draw of the noise, as rounding and looking up in a
// table do. The draw is never made. A search narrows the interval in which it lies, and each of its
// questions is a split, weighed on the condition of the answers before it. The weights along a path
// then multiply to the kernel's weight of the last interval.
package draw

import (
	"math"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// Number is the part of num.Real that a draw needs.
type Number[T any] interface {
	elementary.Number[T]
	Smoother() hook.Smoother[T]
}

// End is a place on the line. It is known by the weight beyond it as seen from the number that is
// drawn around, since 1 less that would lose a tail.
type End struct{ At, Tail float64 }

// Odds returns the weights with which a draw around x is below cut and above it, if it lies between lo
// and hi, and the weight of that. If one side is certain, total is 0 and below says which.
func Odds(x float64, lo, cut, hi End, crisp bool) (p, q, total float64, below bool) {
	if cut.At <= lo.At || cut.At >= hi.At { // A table need not be in order.
		return 0, 0, 0, cut.At >= hi.At
	}
	subtract := func(a, b float64) float64 { return a - b }
	p, q = between(x, lo.At, cut.At, lo.Tail, cut.Tail, 1, subtract), between(x, cut.At, hi.At, cut.Tail, hi.Tail, 1, subtract)
	if p <= 0 || q <= 0 {
		return 0, 0, 0, p > 0 || q <= 0 && crisp
	}
	return p / (p + q), q / (p + q), p + q, false
}

// between returns the weight from a up to b, given their tails.
func between[W any](x, a, b float64, tailA, tailB, one W, subtract func(W, W) W) W {
	switch {
	case a > x:
		return subtract(tailA, tailB)
	case b > x:
		return subtract(subtract(one, tailA), tailB)
	}
	return subtract(tailB, tailA)
}

// Draw is a number plus one draw of the noise, with the interval in which that is known to lie.
type Draw[T Number[T]] struct {
	x      T
	lo, hi end[T]
}

// end is an End at the number v. Most questions are pruned, so its tail is made a number only for a split.
type end[T any] struct {
	End
	v, tail T
	weighed bool
}

// New returns a Draw of x that may lie anywhere.
func New[T Number[T]](x T) Draw[T] {
	return Draw[T]{x, end[T]{End: End{At: math.Inf(-1)}, weighed: true}, end[T]{End: End{At: math.Inf(1)}, weighed: true}}
}

// Within returns a Draw of x that lies between lo and hi, which may be infinite.
func Within[T Number[T]](x, lo, hi T) Draw[T] {
	d := New(x)
	if e, walk := d.end(lo); walk != nil {
		d.lo = e
	}
	if e, walk := d.end(hi); walk != nil {
		d.hi = e
	}
	return d
}

// end returns v as an end, and the walk that weighs it. That is nil if x is compared with v crisply.
func (d *Draw[T]) end(v T) (e end[T], walk hook.Walk[T]) {
	if walk = hook.WalkOf(d.x, v); walk == nil {
		return e, nil
	}
	walk.Vet(d.x, v)
	f, smoothed := walk.Below()
	x, at := d.x.Float64(), v.Float64()
	if !smoothed || x-x != at-at {
		return e, nil
	}
	return end[T]{End: End{at, f.At(max(x, at), min(x, at))}, v: v}, walk
}

// Below answers whether the draw is below cut, and narrows it to that side. crisp is the answer without noise.
func (d *Draw[T]) Below(cut T, crisp bool) bool {
	middle, walk := d.end(cut)
	if walk == nil {
		return crisp
	}
	x := d.x.Float64()
	p, q, total, below := Odds(x, d.lo.End, middle.End, d.hi.End, crisp)
	if total > 0 {
		var split bool
		if below, split = walk.Branch(p, q, x-middle.At, crisp); split {
			d.weigh(walk, &middle, below)
		}
	}
	switch {
	case below && middle.At < d.hi.At:
		d.hi = middle
	case !below && middle.At > d.lo.At:
		d.lo = middle
	}
	return below
}

// weigh gives the walk the weights of a split at cut.
func (d *Draw[T]) weigh(walk hook.Walk[T], cut *end[T], side bool) {
	var zero T
	w, x, one := elementary.WeightsOf[T](), d.x.Float64(), zero.AddConst(1)
	f, _ := walk.Below()
	for _, e := range [...]*end[T]{&d.lo, cut, &d.hi} {
		if !e.weighed {
			a, b := w.Apart(d.x, e.v)
			if a, b = hook.Stretch(walk, w, a, b); e.At > x {
				a, b = b, a
			}
			e.tail, e.weighed = w.Below(f, a, b), true
		}
	}
	p, q := between(x, d.lo.At, cut.At, d.lo.tail, cut.tail, one, w.Sub), between(x, cut.At, d.hi.At, cut.tail, d.hi.tail, one, w.Sub)
	// In a low precision the whole interval may weigh nothing, and then so does the path.
	if total := w.Add(p, q); total.Float64() > 0 {
		p, q = w.Div(p, total), w.Div(q, total)
	}
	walk.Weigh(p, q, side)
}
