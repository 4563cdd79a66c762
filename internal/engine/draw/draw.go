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

// Draw is a number plus one draw of the noise, with the interval in which that is known to lie.
type Draw[T Number[T]] struct {
	x       T
	weights elementary.Weights[T]
	lo, hi  end[T]
}

// end is known by the weight beyond it as seen from x, since 1 less that would lose a tail.
type end[T any] struct {
	at   float64
	tail T
}

// New returns a Draw of x that may lie anywhere.
func New[T Number[T]](x T) Draw[T] {
	return Draw[T]{x, elementary.WeightsOf[T](), end[T]{at: math.Inf(-1)}, end[T]{at: math.Inf(1)}}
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
func (d *Draw[T]) end(v T) (end[T], hook.Walk[T]) {
	e, x, walk := end[T]{at: v.Float64()}, d.x.Float64(), hook.WalkOf(d.x, v)
	if walk == nil {
		return e, nil
	}
	walk.Vet(d.x, v)
	f, smoothed := walk.Below()
	if !smoothed || x-x != e.at-e.at {
		return e, nil
	}
	a, b := d.weights.Apart(d.x, v)
	if a, b = hook.Stretch(walk, d.weights, a, b); e.at > x {
		a, b = b, a
	}
	e.tail = d.weights.Below(f, a, b)
	return e, walk
}

// between returns the weight from a up to b.
func (d *Draw[T]) between(a, b end[T]) T {
	var zero T
	switch w, x := d.weights, d.x.Float64(); {
	case a.at > x:
		return w.Sub(a.tail, b.tail)
	case b.at > x:
		return w.Sub(zero.AddConst(1), w.Add(a.tail, b.tail))
	default:
		return w.Sub(b.tail, a.tail)
	}
}

// Below answers whether the draw is below cut, and narrows it to that side. crisp is the answer without noise.
func (d *Draw[T]) Below(cut T, crisp bool) bool {
	middle, walk := d.end(cut)
	switch {
	case walk == nil:
		return crisp
	case middle.at <= d.lo.at || middle.at >= d.hi.at: // A table need not be in order.
		return middle.at >= d.hi.at
	}
	p, q := d.between(d.lo, middle), d.between(middle, d.hi)
	below, lopsided := Lopsided(p.Float64(), q.Float64(), crisp)
	if !lopsided {
		total := d.weights.Add(p, q)
		below = walk.Branch(d.weights.Div(p, total), d.weights.Div(q, total), crisp)
	}
	if below {
		d.hi = middle
	} else {
		d.lo = middle
	}
	return below
}

// Lopsided answers a question of which a side has no weight. p is that of below.
func Lopsided(p, q float64, crisp bool) (below, lopsided bool) {
	return p > 0 || q <= 0 && crisp, p <= 0 || q <= 0
}
