package fused

import (
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/draw"
	"github.com/smoothad/smooth/internal/engine/supplied"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// These are the Machine's methods for lookups, and for what directives ask for.

// Sharpen is Compare under a factor on the sharpness.
func (m *Machine) Sharpen(factor float64, op walk.Op, a, b Num, site int32) (side, split bool) {
	defer m.walker.SetSharpness(m.walker.Sharpness)
	m.walker.SetSharpness(m.walker.Sharpness * factor)
	return m.Compare(op, a, b, site)
}

// Round asks the next question of rounding x.
func (m *Machine) Round(factor float64, mode draw.Mode, x Num, s draw.Span, site int32) (below, split bool) {
	q := mode.Ask(x.V, s)
	return m.Below(factor, Num{x.V - q.Origin, x.I}, [3]Num{{V: q.Lo}, {V: q.Cut}, {V: q.Hi}}, q.Crisp, site)
}

// Below is that of a draw.Draw of x. at holds the lower end, the cut and the upper end.
func (m *Machine) Below(factor float64, x Num, at [3]Num, crisp bool, site int32) (below, split bool) {
	w, lo, cut, hi := m.walker, at[0], at[1], at[2]
	defer w.SetSharpness(w.Sharpness)
	if w.SetSharpness(w.Sharpness * factor); w.Crisp() || x.I|cut.I == 0 || x.V-x.V != cut.V-cut.V {
		return crisp, false
	}
	var ends [3]draw.End
	var density [3]float64
	for k, v := range at {
		ends[k].At = v.V
		ends[k].Tail, density[k] = w.Tail(math.Abs(v.V - x.V))
	}
	p, q, total, below := draw.Odds(x.V, ends[0], ends[1], ends[2], crisp)
	if total == 0 {
		return below, false
	}
	below, s := w.Branch(p, q, x.V-cut.V, crisp, 0)
	if s == nil || s.Pinned {
		return below, false
	}
	inLo, inCut, inHi := -q*density[0]/total, density[1]/total, -p*density[2]/total
	m.Spend(3)
	weight := m.Push(m.Push(lo.I, inLo, hi.I, inHi), 1, m.Push(cut.I, inCut, x.I, -(inLo+inCut+inHi)), 1)
	s.A, s.B, s.Mark, s.Site, s.Spent = weight, 0, int32(m.last)+1, site, int32(m.allowed-m.left)
	return below, !w.Sampling
}

// Apart reports whether the smoothing can part two equal numbers.
func (m *Machine) Apart(a, b Num) bool { return a.I != b.I && !m.walker.Crisp() }

// Supplied returns a function of x, given its first derivative.
func (m *Machine) Supplied(name string, rows [][]Num, value, gradient supplied.Func) Num {
	p := supplied.At(name, rows, func(v Num) float64 { return v.V }, value, gradient)
	y := Num{V: p.Order(0)[0]}
	for i, x := range slices.Concat(rows...) {
		if x.I == 0 {
			continue
		}
		partial := 0.0
		if !m.valueOnly {
			if partial = p.Order(1)[i]; math.Abs(partial) > elem.Tame {
				partial = math.NaN()
			}
		}
		m.Spend(1)
		y.I = m.Push(x.I, partial, y.I, 1)
	}
	return y
}
