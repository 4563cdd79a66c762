package fused

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/affine"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// handle is the tape as the hook.Walk of Number[F].
type handle[F num.Float] struct{ t *tape }

func (h handle[F]) Below() (elem.Func, bool) { return h.t.walker.Below() }

func (h handle[F]) MaxStates() int { return h.t.walker.MaxStates }

func (h handle[F]) Plan() *hook.Plan { return &h.t.walker.Course.Plan }

func (h handle[F]) Abort(err error) { h.t.walker.Abort(err) }

func (h handle[F]) Pause() (memo *any, replaying bool, resume func()) {
	t, check := h.t, h.t.check()
	return t.walker.Memo(), t.walker.Replaying(), func() {
		if t.walker.Lasting {
			t.digest += check - t.check()
		}
	}
}

func (h handle[F]) Sampling() bool { return h.t.walker.Sampling }

func (h handle[F]) Scenario() hook.Scenario { return h.t.scenario }

func (h handle[F]) Identical(a, b Number[F]) bool { return cell(a).bare() == cell(b).bare() }

func (h handle[F]) Vet(a, b Number[F]) {
	x, y := cell(a).examined(), cell(b).examined()
	if h.t.claim(x); h.t.watched {
		h.t.claim(y)
		h.t.vetComparison(walk.Less, x, y)
	}
}

func (h handle[F]) Branch(p, q, d float64, crisp bool) (side, split bool) {
	return h.t.branch(p, q, d, crisp)
}

func (h handle[F]) Weigh(p, q Number[F], side bool) {
	h.t.attach(cell(p).examined(), cell(q).examined(), side)
}

func (h handle[F]) Collapse(body func() Number[F], mode hook.Mode) (Number[F], bool) {
	switch t := h.t; {
	case t.audit != nil && mode.Linear && t.walker.Sampling:
		return body(), true
	case t.audit != nil && !t.second:
		return Number[F](t.collapseCarefully(bodyOf[F](body))), true
	case t.walker.Course.Patience > 0 && !t.second:
		return Number[F](t.collapseMerging(bodyOf[F](body), mode)), true
	case t.weighing:
		return Number[F]{}, false
	}
	return Number[F](h.t.collapse(bodyOf[F](body), mode)), true
}

func (h handle[F]) Explore(weight float64, sub hook.Sub[Number[F]]) {
	h.t.explore(weight, subOf[F]{sub})
}

type bodyOf[F num.Float] func() Number[F]

func (b bodyOf[F]) run() cell { return cell(b()) }

type subOf[F num.Float] struct{ hook.Sub[Number[F]] }

func (s subOf[F]) Run() cell { return cell(s.Sub.Run()) }

func (s subOf[F]) Collect(weight cell) { s.Sub.Collect(Number[F](weight)) }

// collapser is the walk.Engine of a level that is condensed.
type collapser struct {
	t    *tape
	l    *level
	body interface{ run() cell }
	mean float64
	mark affine.Mark // of the mean
}

func (t *tape) collapse(body interface{ run() cell }, mode hook.Mode) cell {
	header := t.last.index() + 1
	replaying := t.last < t.held
	var mark affine.Mark
	if !replaying || !mode.Pure || t.seeped {
		mark = t.walkLevel(body, mode.Linear, replaying)
	}
	e := &t.entries[header]
	t.last += 1 + place(e.da)
	if t.last.index() > t.held.index() && replaying || e.a|e.b != 0 {
		t.walker.FailReplay(0, 0)
	}
	v := round(t.format, e.db)
	if t.last >= t.alarm && !replaying {
		t.grow()
	}
	t.digest += math.Float64bits(v)
	if mark != 0 {
		return t.withMark(cell{v, t, t.last}, mark)
	}
	return cell{v, t, t.last}
}

// walkLevel leaves a condensed sub-model after the run's latest entry. In a
// replay that is there already, and the walk is only for its side effects and the
// mark of its mean, which it returns.
func (t *tape) walkLevel(body interface{ run() cell }, sampled, replaying bool) affine.Mark {
	outer := t.walker
	l := t.enter(max(t.last, t.held).index(), 1, sampled)
	defer t.exit()
	l.collapser = collapser{t: t, l: l, body: body}
	l.walker.Nest(outer, &l.collapser)
	l.walker.Leave(outer)
	if !replaying {
		// A header holds how many entries follow and the mean, for a replay to skip them.
		last := t.condense(l, l.base+1)
		t.entries[l.base] = entry{da: float64(last - l.base), db: l.mean}
	}
	return l.mark
}

func (c *collapser) run() Num {
	y := c.body.run()
	if y.marked() {
		y, c.mark = y.bare(), c.mark.Join(c.t.outlasting(y))
	}
	if c.t.claim(y); c.t.watched {
		c.t.vetResult(y)
	}
	return Num{y.v, y.at.index()}
}

func (c *collapser) Probe() {
	c.t.kept = c.l.base - 1
	c.t.rewind()
	c.t.quick = 0
	c.l.walker.Arrive(c.run().V)
}

func (c *collapser) Sum() {
	t, l := c.t, c.l
	t.repay(l)
	t.kept = l.base - 1
	for done := false; !done; {
		if l.splits < 0 {
			t.rewind()
		} else {
			l.walker.Draw() // the second sample follows the first on the tape
		}
		c.mean, _, done = t.arrive(l, c.run())
	}
}

// collapseMerging is collapse while states merge. The whole model may then be a sub-model, whose tape would
// otherwise hold every path of every term.
func (t *tape) collapseMerging(body interface{ run() cell }, mode hook.Mode) cell {
	defer func(weighing bool) { t.weighing = weighing }(t.weighing)
	t.weighing = false
	return t.collapse(&summer{t: t, body: body}, mode)
}

// summer is a body that has one path: the weighted sum of another's. Those stay on the tape meanwhile, so that
// the loops in them need not merge their states again for each.
type summer struct {
	t         *tape
	body      interface{ run() cell }
	last, sum cell
}

func (s *summer) run() cell {
	s.t.explore(1, s)
	return s.sum
}

func (s *summer) Start() { s.sum = cell{} }

func (s *summer) Run() cell {
	s.last = s.body.run()
	return s.last
}

func (s *summer) Collect(weight cell) {
	term := product(weight, s.last)
	s.sum = record(&elementary.WeightSum, format64, s.sum.v+term.v, s.sum, term, 1, 1)
}

// explorer is the walk.Engine of a level whose paths all stay on the tape, each
// with its weight. It is part of the outer run, and replays with it.
type explorer struct {
	on    *tape
	sub   hook.Sub[cell]
	tests int // the ties.count before it
}

func (t *tape) explore(weight float64, sub hook.Sub[cell]) {
	outer, weighing, pathWeight := t.walker, t.weighing, t.weight
	l := t.enter(t.last.index(), weight, false)
	t.kept, t.floor, t.weighing = l.outer.kept, l.outer.floor, true
	t.replaySlowly()
	defer func() {
		l.outer.last, l.outer.alarm, l.outer.room, l.base = t.last, t.alarm, max(t.room, l.outer.room), math.MaxInt32
		t.exit()
		t.ties.forget(l.tests, t.length())
		t.weighing, t.weight = weighing, pathWeight
	}()
	_, condenses := sub.(*averager)
	l.explorer, l.walker.Lasting = explorer{t, sub, t.ties.count()}, !condenses
	l.walker.Nest(outer, &l.explorer)
	l.walker.Leave(outer)
}

func (x *explorer) Probe() {
	t := x.on
	t.weight, t.digest = cell{v: 1}, -uint64(t.last.index()) // so that check starts at 0
	t.ties.forget(x.tests, t.length())
	t.walker.Rewind()
	y := x.sub.Run().bare()
	if t.claim(y); t.watched {
		t.vetResult(y)
	}
	t.walker.Arrive(y.v)
}

func (x *explorer) Sum() {
	x.sub.Start()
	for more := true; more; more = x.on.walker.Next() {
		x.Probe()
		x.sub.Collect(x.on.weight)
	}
}
