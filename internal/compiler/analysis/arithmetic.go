package analysis

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

func (b *Body) unary(n *ssa.UnOp) []ssa.Value {
	switch n.Op {
	case token.MUL:
		b.alias(n, b.node(n.X).pointee())
		b.In.touches[n] = touch{read: b.node(n)}
	case token.ARROW:
		b.aliasOK(n, n.CommaOk, b.node(n.X).pointee())
		b.In.touches[n] = touch{unknown: usesChannel}
	case token.SUB:
		return b.linear(n, n.X)
	}
	return nil
}

// linear notes that v is computed from the operands, and returns them if that can be linear.
func (b *Body) linear(v ssa.Value, operands ...ssa.Value) []ssa.Value {
	for _, operand := range operands {
		b.assign(operand, b.node(v))
	}
	if !adds(v.Type()) {
		return nil
	}
	return operands
}

// adds reports whether sums of the type are as good as exact, so that a mean may stand for them.
func adds(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && slices.Contains([]types.BasicKind{types.Float64, types.Int, types.Int64}, basic.Kind())
}

func (b *Body) binary(n *ssa.BinOp) []ssa.Value {
	t := n.X.Type()
	switch {
	case n.Op == token.ADD || n.Op == token.SUB:
		return b.linear(n, n.X, n.Y)
	case n.Op == token.MUL:
		x, y := b.node(n.X).find(), b.node(n.Y).find()
		x.factors = append(x.factors, factor{y, b.In.blame(n.Pos())})
		y.factors = append(y.factors, factor{x, b.In.blame(n.Pos())})
		return b.linear(n, n.X, n.Y)
	case n.Op == token.QUO && IsFloat(t):
		b.assign(n.Y, b.node(n))
		return b.linear(n, n.X)
	case n.Op != token.EQL && n.Op != token.NEQ:
	default:
		b.equate(n, t, b.node(n.X), b.node(n.Y))
		b.noteIf(n.Pos(), func() bool { return b.Splits(n) }, n.Op.String()+" on an input-dependent float is smoothed, so equality weighs at most 1/4; mark the statement //smooth:crisp for an exact test")
	}
	return nil
}

// equate notes that two places are tested for equality, which for a struct or an array goes part by part.
func (b *Body) equate(n *ssa.BinOp, t types.Type, x, y *Node) {
	switch {
	case IsAggregate(t):
		for i, part := range (Place{Type: t}).Parts() {
			b.equate(n, part.Type, x.field(i), y.field(i))
		}
	case types.IsInterface(t):
		b.refuseIf(n.Pos(), func() bool { return Place{t, x}.comparesActive() && Place{t, y}.comparesActive() },
			n.Op.String()+" compares interfaces that hold input-dependent floats; take the floats out, and compare those")
	case refers(t):
		merge(x.pointee(), y.pointee())
	default:
		x.find().bent, y.find().bent = true, true
	}
}

// comparesActive reports whether comparing the value would compare an active float.
func (p Place) comparesActive() bool {
	if face, ok := p.Type.Underlying().(*types.Interface); ok {
		target := p.peek(-1)
		return target != nil && target.object != nil && slices.ContainsFunc(target.object.held, func(h *held) bool {
			return h.made && types.Implements(h.typ, face) && Place{h.typ, h.node}.HoldsActive()
		})
	}
	return p.HoldsActive() || IsAggregate(p.Type) && slices.ContainsFunc(p.Parts(), Place.comparesActive)
}

func (b *Body) convert(n *ssa.Convert) []ssa.Value {
	from, to := n.X.Type(), n.Type()
	switch {
	case IsFloat(to) && isBasic(from, types.IsNumeric):
		if carried := b.linear(n, n.X); adds(from) {
			return carried
		}
	case IsFloat(from):
		b.noteIf(n.Pos(), func() bool { return b.In.Place(n.X).Varies(from) && !b.Splits(n) }, "the conversion to "+to.String()+" "+jumpNote(true))
	case isUnsafe(to) && refers(from) && !isUnsafe(from) && onlyCompared(n):
		b.In.a.pin(b.node(n.X))
	case isUnsafe(to) && refers(from):
		b.opaqueUse(n.Pos(), n.X, "package unsafe")
		b.In.a.share(to, b.node(n))
	case isUnsafe(to) || isUnsafe(from) && refers(to):
		b.In.a.share(to, b.node(n))
	case refers(from): // bytes or runes become a string
		b.node(n.X).pointee().bent = true
		b.In.touches[n] = touch{read: b.node(n.X).pointee()}
	}
	return nil
}

// jumpNote completes a sentence about a jump, which may be a rounding.
func jumpNote(rounds bool) string {
	note := "is a jump but not a comparison, so it stays crisp and the gradient does not see it"
	if rounds {
		note += "; //smooth:rounding smooths it"
	}
	return note
}

func isUnsafe(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

// onlyCompared reports whether a pointer only becomes an integer that no pointer is made of
// again, as in a test for overlap.
func onlyCompared(n *ssa.Convert) bool {
	for _, block := range n.Parent().Blocks {
		for _, instruction := range block.Instrs {
			if c, ok := instruction.(*ssa.Convert); ok && isUnsafe(c.Type()) && !refers(c.X.Type()) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(ir.Users(n), func(user ssa.Instruction) bool {
		c, ok := user.(*ssa.Convert)
		return !ok || refers(c.Type())
	})
}
