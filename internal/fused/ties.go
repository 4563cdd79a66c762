package fused

import (
	"context"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/site"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// Each comparison draws its own noise. So a number compared with itself is less half of the time, and
// two tests that turn at the same point can disagree. To learn whether that matters, a careful walk
// finds such ties by the distances' tangents, and can answer them as the program would.

// Tie is a comparison that turns at the same point as an Earlier one.
type Tie struct {
	Earlier, Site site.Site
	// Self says that it instead compares two numbers which stay equal as the inputs move.
	Self bool
}

// Tied is the outcome of a walk that watched for ties.
type Tied struct {
	// Ties are those that it met.
	Ties []Tie
	// StdErrs are those of Values and then of Derivatives, or nil if they are exact.
	Values, Derivatives, StdErrs []float64
}

// tangent is a number's derivative along two fixed random directions.
type tangent [2]float64

// turn is where a distance would reach 0 along the first direction, and the ratio of its two
// tangents. Two tests with one turn have the same boundary to first order. Their rounding differs,
// and so only the leading digits count.
type turn struct{ at, ratio float32 }

// test is a comparison on the current path.
type test struct {
	turn  turn
	site  site.Site
	slope float64
	side  bool
}

type ties struct {
	bound    func(Tie) bool
	found    []Tie
	tests    []test
	first    map[turn]int
	tangents []tangent
	sites    site.Cache
}

// Ties computes the first derivatives at the point given to Acquire. A tie for which bound is true gets
// no noise of its own. Any other has the same scale of noise as its earlier test, so that binding a
// tie changes nothing but their independence. v must have one worker.
func (v *Evaluator) Ties(ctx context.Context, bound func(Tie) bool) (r Tied, err error) {
	e := v.main
	e.prepare(Jacobian, v.x)
	e.ties = &ties{bound: bound, first: map[turn]int{}}
	defer func() { e.ties = nil }()
	e.carefully(func() {
		err = e.root.Follow(ctx, func() error {
			if v.options.Samples > 0 {
				return v.sample(ctx)
			}
			return e.walk(ctx, nil)
		})
	})
	return Tied{e.ties.found, slices.Clone(e.values), slices.Clone(e.derivatives), slices.Clone(v.StdErrs())}, err
}

// forget drops the tests from the given one on, and the tangents from the given entry on. k may be nil.
func (k *ties) forget(tests, entries int) {
	if k == nil {
		return
	}
	for _, gone := range k.tests[min(tests, len(k.tests)):] {
		delete(k.first, gone.turn)
	}
	k.tests, k.tangents = k.tests[:min(tests, len(k.tests))], k.tangents[:min(entries, len(k.tangents))]
}

// count returns the number of tests so far. k may be nil.
func (k *ties) count() int {
	if k == nil {
		return 0
	}
	return len(k.tests)
}

// binds notes a tie, and reports whether it is bound.
func (k *ties) binds(tie Tie) bool {
	if !slices.Contains(k.found, tie) {
		k.found = append(k.found, tie)
	}
	return k.bound(tie)
}

func (t *tape) tangent(c cell) tangent {
	k := t.ties
	for i := len(k.tangents); i <= int(c.at.index()); i++ {
		var d tangent
		for j := range d {
			switch e := &t.entries[i]; {
			case i == 0:
			case i <= t.inputs:
				d[j] = 1 + float64(walk.Mix(uint64(2*i+j)))*0x1p-64
			default:
				d[j] = e.da*k.tangents[e.a][j] + e.db*k.tangents[e.b][j]
			}
		}
		k.tangents = append(k.tangents, d)
	}
	return k.tangents[c.at.index()]
}

// gap returns a-b, or 0 if only rounding parts them.
func gap(a, b float64) float64 {
	if math.Abs(a-b) <= 1e-12*math.Abs(a) {
		return 0
	}
	return a - b
}

// compareTied is compare while ties are watched.
func (t *tape) compareTied(op walk.Op, a, b cell) bool {
	k, da, db := t.ties, t.tangent(a), t.tangent(b)
	d, slope, other := gap(a.v, b.v), gap(da[0], db[0]), gap(da[1], db[1])
	t.ties = nil // so that compare goes its usual way
	defer func() { t.ties = k }()
	this := test{turn: turn{float32(d / slope), float32(other / slope)}, site: k.sites.Here(), slope: slope}
	if d == 0 && slope == 0 && other == 0 && da != (tangent{}) && k.binds(Tie{Site: this.site, Self: true}) {
		return op.Holds(0, 0)
	}
	if op == walk.Equal || !finite([]float64{float64(this.turn.at), float64(this.turn.ratio)}) {
		return compare(a, b, relation(op))
	}
	index, tied := k.first[this.turn]
	if !tied {
		this.side = compare(a, b, relation(op))
		k.first[this.turn], k.tests = len(k.tests), append(k.tests, this)
		return this.side
	}
	earlier := k.tests[index]
	if k.binds(Tie{Earlier: earlier.site, Site: this.site}) {
		return earlier.side == (earlier.slope > 0 == (slope > 0))
	}
	return compare(mulConst(sub(a, b, format64), cell{v: math.Abs(earlier.slope / slope)}, format64), cell{}, relation(op))
}
