package fused

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// A constant is on no tape, yet it can overflow, or be the Log(0) of a path on which a variable
// kept its first value. So the high half of its place, which is otherwise 0, holds a tag. After an
// overflow below float64 the tag is the leading bits of what the constant should have been. Any
// other NaN or infinity has a digest of its operation there, with the lowest bit set.
const digestTag = oneRun

// origins tells where the constants with each tag began. It is kept only while some careful run
// is under way, and only messages depend on it.
var origins struct {
	sync.Mutex
	runs  atomic.Int32
	byTag map[place]*mishap.Origin
}

const maxOrigins = 1 << 14

// keepOrigins keeps origins until the function that it returns is called.
func keepOrigins() (stop func()) {
	origins.Lock()
	defer origins.Unlock()
	if origins.runs.Add(1) == 1 {
		origins.byTag = map[place]*mishap.Origin{}
	}
	return func() {
		origins.Lock()
		defer origins.Unlock()
		if origins.runs.Add(-1) == 0 {
			origins.byTag = nil
		}
	}
}

// tagged returns v, which is fn(a, b) for two constants, with its tag.
func tagged(fn elem.Func, v float64, a, b cell, f format) cell {
	if origins.runs.Load() == 0 && (f == format64 || a.at|b.at == 0 && !finite([]float64{a.v, b.v})) {
		return cell{v: v} // no overflow below float64, and nobody to ask for a line
	}
	c, m := cell{v: v}, mishap.Follow(fn, a.value(), b.value(), v, precision(f))
	switch {
	case m == nil:
		return c
	case m.Overflowed && f != format64 && vast.Normal(m.True.Float64()):
		c.at = place(math.Float64bits(m.True.Float64())) &^ (2*digestTag - 1)
	case v-v == 0:
		return c
	default:
		digest := walk.Mix(walk.Mix(math.Float64bits(a.v)+uint64(a.at+b.at))+math.Float64bits(b.v)) + walk.Mix(math.Float64bits(v))
		c.at = place(digest).run() | digestTag
	}
	origins.Lock()
	defer origins.Unlock()
	if origins.byTag != nil && len(origins.byTag) < maxOrigins {
		origins.byTag[c.at] = m.Origin
	}
	return c
}

// overflowed reports whether c is a constant that comes from an overflow below float64.
func (c cell) overflowed() bool { return c.t == nil && c.at != 0 && c.at&digestTag == 0 }

// truth returns what the constant c should have been.
func (c cell) truth() float64 {
	if c.overflowed() {
		return math.Float64frombits(uint64(c.at))
	}
	return c.v
}

// value returns c with the Mark that its tag stands for, if it is a constant.
func (c cell) value() mishap.Value {
	if c.t != nil || c.at == 0 {
		return mishap.Value{V: c.v}
	}
	origins.Lock()
	origin := origins.byTag[c.at]
	origins.Unlock()
	switch {
	case origin != nil:
	case c.overflowed():
		origin = mishap.Constant(c.truth())
	default:
		return mishap.Value{V: c.v}
	}
	return mishap.Value{V: c.v, Mark: &mishap.Mark{True: vast.Of(c.truth()), Overflowed: c.overflowed(), Origin: origin}}
}
