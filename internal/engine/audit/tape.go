// Package audit is the careful tape, on which a gradient is computed again if float64 alone could not
// be trusted with it. Partials and adjoints have unbounded range here. It knows which numbers cannot
// move, so that it can tell an infinite partial that does no harm from one that leaves the slope unknown.
package audit

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/internal/scalar/vast"
)

// Ref is the number at an index of the tape, or for the index 0 a constant.
type Ref struct {
	Index int32
	mishap.Value
}

// Blame says why the derivatives of a number may not be finite. The zero Blame has no reason.
type Blame struct {
	Origin *mishap.Origin
	// Input is one that the trouble depends on.
	Input int32
	// Certain is set for a partial that is NaN or infinite. Otherwise a bound on the slope has overflowed.
	Certain bool
}

// Or returns the graver of the two, and else the first.
func (b Blame) Or(other Blame) Blame {
	if b.Origin == nil || other.Certain && !b.Certain {
		return other
	}
	return b
}

// node is an operation. Its operands that cannot move have the index 0.
type node struct {
	mishap.Value
	operands [2]int32
	partials [2]vast.Float
	// exact is the value as float64 would have it. gain bounds the slopes, and input is the
	// input that has most to do with that.
	exact, gain float64
	input       int32
	moves       bool
	blame       Blame
}

// curve holds a node's second partials by their order in the second operand, and a bound on its second derivatives.
type curve struct {
	partials [3]vast.Float
	gain     float64
}

// Tape numbers its nodes as the engine's tape does: a constant is 0, and the inputs follow.
type Tape struct {
	Precision mishap.Precision
	// Order is the highest derivative wanted.
	Order int

	nodes              []node
	curves             []curve
	constants          [2]node // the operands that are on no tape
	inputs             int
	adjoints, dot, bar []vast.Float
}

// Reset leaves only the inputs x on the tape. An infinite one stays where it is when it is nudged.
func (t *Tape) Reset(x []float64) {
	t.nodes, t.curves, t.inputs = append(t.nodes[:0], node{}), t.curves[:0], len(x)
	for i, v := range x {
		t.nodes = append(t.nodes, node{Value: mishap.Value{V: v}, exact: v, gain: 1, input: int32(i), moves: !math.IsInf(v, 0)})
	}
	if t.Order == 2 {
		t.curves = append(t.curves, make([]curve, len(t.nodes))...)
	}
}

// Truncate keeps the first n nodes. It is not for second derivatives.
func (t *Tape) Truncate(n int) { t.nodes = t.nodes[:n] }

// Value returns the number that r refers to, with its Mark.
func (t *Tape) Value(r Ref) mishap.Value { return t.node(r, 0).Value }

// Blame returns that of the number at an index.
func (t *Tape) Blame(index int32) Blame { return t.nodes[index].blame }

// node returns the operand r with the index side. It is valid until the next call for that side.
func (t *Tape) node(r Ref, side int) *node {
	if r.Index != 0 {
		return &t.nodes[r.Index]
	}
	c := &t.constants[side]
	c.Value, c.exact = r.Value, r.V
	return c
}

// Apply appends v, which is f(a, b) in the tape's precision. The model's line must be on the stack.
func (t *Tape) Apply(f elem.Func, a, b Ref, v float64) {
	t.nodes = append(t.nodes, node{exact: v})
	n, x, y := &t.nodes[len(t.nodes)-1], t.node(a, 0), t.node(b, 1)
	n.V, n.Mark = v, mishap.Follow(f, x.Value, y.Value, v, t.Precision)
	if t.Precision.Narrow() {
		n.exact = f.At(x.exact, y.exact)
		if o := n.Origin(); o != nil && o != x.Origin() && o != y.Origin() {
			o.Rounded = n.exact-n.exact == 0
		}
	}
	if t.Order == 2 {
		t.curves = append(t.curves, curve{})
	}
	n.moves = (x.moves || y.moves) && f != elementary.Zero && (f != elementary.Sub || a.Index != b.Index) &&
		!x.absorbs(f, true, y.V) && !y.absorbs(f, false, x.V)
	if n.moves && t.Order > 0 {
		s := step{t, f, [2]*node{x, y}, n, x.True(), y.True()}
		s.differentiate([2]int32{a.Index, b.Index})
	}
}

// absorbs reports whether n, as an operand of f, keeps the result from moving.
func (n *node) absorbs(f elem.Func, first bool, other float64) bool {
	return !n.moves && n.True().Fits() && elementary.Absorbs(f, n.True().Float64(), first, other)
}

// step is an operation whose partials are being taken.
type step struct {
	*Tape
	f    elem.Func
	in   [2]*node
	out  *node
	x, y vast.Float // the true operands
}

func (s *step) differentiate(indices [2]int32) {
	n, most := s.out, -1.0
	n.blame = s.in[0].blame.Or(s.in[1].blame)
	for k, f := range [...]elem.Func{s.f.DX(), s.f.DY()} {
		if in := s.in[k]; in.moves {
			n.operands[k], n.partials[k] = indices[k], s.partial(f, in)
			gain := bound(n.partials[k], in.gain)
			if n.gain += gain; gain > most {
				most, n.input = gain, in.input
			}
		}
	}
	gain := n.gain
	if s.Order == 2 {
		gain += s.bend()
	}
	if !(gain <= math.MaxFloat64) && n.blame.Origin == nil {
		n.blame = Blame{Origin: mishap.Steep(s.f, s.in[0].V, s.in[1].V), Input: n.input}
	}
}

// bend takes the second partials, and returns the bound on the second derivatives.
func (s *step) bend() float64 {
	c := &s.curves[len(s.curves)-1]
	for j, f := range [...]elem.Func{s.f.DX().DX(), s.f.DX().DY(), s.f.DY().DY()} {
		if p, q := s.in[j/2], s.in[(j+1)/2]; p.moves && q.moves {
			c.partials[j] = s.partial(f, p)
			c.gain += 2 * bound(vast.Of(bound(c.partials[j], p.gain)), q.gain)
		}
	}
	for k, index := range s.out.operands {
		c.gain += bound(s.out.partials[k], s.curves[index].gain)
	}
	return c.gain
}

// partial returns the derivative f in the operand of. One that is not finite becomes 0 and a Blame.
func (s *step) partial(f elem.Func, of *node) vast.Float {
	d := elem.Vast(f, s.x, s.y)
	if d.Finite() {
		return d
	}
	if x, y := s.in[0], s.in[1]; !s.out.blame.Certain {
		s.out.blame = Blame{mishap.Singular(f, x.Value, y.Value, d.Float64()), of.input, true}
		s.out.blame.Origin.Rounded = s.Precision.Narrow() && vast.Of(f.At(x.exact, y.exact)).Finite()
	}
	return vast.Float{}
}

func bound(partial vast.Float, gain float64) float64 {
	if partial.IsZero() {
		return 0
	}
	return math.Abs(partial.Scale(gain).Float64())
}
