package fused

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/affine"
	"github.com/smoothad/smooth/internal/engine/audit"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// A walk that goes well pays nothing to know its lines or its range. It only lets any doubt show:
// a partial or an adjoint that is not elem.Tame becomes NaN, 0·∞ stays NaN, and an infinity below
// float64 sets a flag. Then the model runs again, path by path, with an audit.Tape beside the
// engine's. That gives the right derivatives, or the place where they cease to exist.

// sound reports whether the outcome of a walk can stand. The bound on what underflow loses is
// absolute, so it does not vouch for the slopes of a tiny result.
func (e *engine) sound(err error) bool {
	for _, v := range e.values {
		if v*v < 1/(elem.Tame*elem.Tame) && v != 0 && !e.valueOnly {
			return false
		}
	}
	return err == nil && !e.overflow && finite(e.derivatives) && finite(e.hessian)
}

func finite(x []float64) bool {
	for _, v := range x {
		if v-v != 0 {
			return false
		}
	}
	return true
}

// review replaces the outcome of a walk over the whole tree, which is not sound, by that of a
// careful one. After a failure it does so only to find the line of a NaN.
func (e *engine) review(ctx context.Context, first error) error {
	if e.audit != nil || first != nil && !walk.NotFinite(first) && (!e.overflow || !errors.Is(first, fault.ErrInvalidPath)) {
		return first
	}
	var err error
	e.carefully(func() { err = e.walk(ctx, nil) })
	switch {
	case first != nil && !errors.Is(err, fault.ErrInvalidPath):
		return first
	case err != nil:
		return err
	}
	return e.blamed()
}

// carefully calls do with the audit in force.
func (e *engine) carefully(do func()) {
	defer keepOrigins()()
	weighing := e.weighing
	defer func() { e.audit, e.watched, e.weighing = nil, e.second || e.format != format64, weighing }()
	e.audit, e.watched, e.weighing = &audit.Tape{Precision: precision(e.format), Order: 1}, true, e.block == nil
	if e.valueOnly {
		e.audit.Order = 0
	} else if e.second {
		e.audit.Order = 2
	}
	e.blame = audit.Blame{}
	do()
}

// blamed returns the error for the derivatives of a careful walk, if any.
func (e *engine) blamed() error {
	switch b := e.blame; {
	case b.Certain:
		return fmt.Errorf("%w: the result depends on x[%d] where %s. Move the point, or keep the argument away from there",
			fault.ErrNotFinite, b.Input, b.Origin.Describe(e.root.Precision))
	case finite(e.derivatives) && finite(e.hessian):
		return nil
	case b.Origin != nil:
		return fmt.Errorf("%w: a derivative in x[%d] is too large, because %s", fault.ErrNotFinite, b.Input, b.Origin.Describe(e.root.Precision))
	}
	k := slices.IndexFunc(slices.Concat(e.derivatives, e.hessian), func(v float64) bool { return v-v != 0 })
	return fmt.Errorf("%w: a derivative in x[%d] overflows float64 in the sum over the paths", fault.ErrNotFinite, k%e.inputs)
}

// watch is the rest of recording v = fn(a, b) on a tape that is watched.
func (t *tape) watch(fn elem.Func, v float64, a, b cell) {
	if t.second {
		t.curves = append(t.curves[:t.length()], curve{})
	}
	if t.audit != nil {
		t.audit.Apply(fn, a.ref(), b.ref(), v)
	} else if t.format != format64 && (math.IsInf(v, 0) || a.overflowed() || b.overflowed()) {
		t.overflow = true
	}
}

func (c cell) ref() audit.Ref { return audit.Ref{Index: c.at.index(), Value: c.value()} }

// vetResult shows a result to the walker, or notes that a careful run must.
func (t *tape) vetResult(y cell) {
	if t.audit != nil {
		t.walker.VetResult(t.audit.Value(y.ref()), !t.valueOnly)
	} else if y.overflowed() {
		t.overflow = true
	}
}

// vetComparison is vetResult for the operands of a comparison.
func (t *tape) vetComparison(op walk.Op, a, b cell) {
	if t.audit != nil {
		t.walker.VetComparison(op, t.audit.Value(a.ref()), t.audit.Value(b.ref()), !t.valueOnly)
	} else if a.overflowed() || b.overflowed() {
		t.overflow = true
	}
}

// localWeight returns the weight of a comparison's side by operations that the audit can follow.
func (t *tape) localWeight(op walk.Op, a, b cell, side bool) cell {
	f, _ := t.walker.Below()
	below := func(a, b cell) cell { return apply(f, a, b, format64) }
	switch {
	case op == walk.Equal && side:
		return product(below(a, b), below(b, a))
	case op == walk.Equal:
		return sub(cell{v: 1}, product(below(a, b), below(b, a)), format64)
	case side:
		return below(a, b)
	}
	return below(b, a)
}

// sweepCarefully adds to row the gradient that the entries' adjoints ask for.
func (e *engine) sweepCarefully(row []float64) {
	e.audit.AddGradient(row, func(k int) float64 { return e.entries[k].adjoint })
}

// accuse notes that the derivatives depend on the entry with the given index.
func (e *engine) accuse(index int32) { e.blame = e.blame.Or(e.audit.Blame(index)) }

// averager is the hook.Sub by which a careful run condenses a sub-model.
type averager struct {
	t    *tape
	body interface{ run() cell }
	base place
	last cell
	mean *audit.Mean
	mark affine.Mark // of the mean
}

func (t *tape) collapseCarefully(body interface{ run() cell }) cell {
	a := &averager{t: t, body: body, base: t.last}
	t.explore(1, a)
	y := cell{v: round(t.format, a.mean.Value())}
	a.mean.Write(y.v, func(index int32, partial float64) {
		if t.last >= t.alarm {
			t.grow()
		}
		y = t.push(y.v, cell{at: place(index)}, y, partial, 1)
	})
	return t.withMark(y, a.mark)
}

func (a *averager) back() {
	t := a.t
	t.last, t.printed = a.base, min(t.printed, a.base.index()+1)
	t.ties.forget(t.ties.count(), t.length())
}

func (a *averager) Start() {
	a.back()
	a.mean = a.t.audit.Mean(a.t.length())
}

func (a *averager) Run() cell {
	y := a.body.run()
	a.last, a.mark = y.bare(), a.mark.Join(a.t.outlasting(y))
	return a.last
}

func (a *averager) Collect(weight cell) {
	a.mean.Add(product(weight, a.last).ref())
	a.back()
}
