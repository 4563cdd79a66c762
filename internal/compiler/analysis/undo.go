package analysis

import (
	"go/types"
	"maps"
	"slices"
	"strings"
)

// Undoable says how to take back what a function writes, without looking inside it. It returns
// the parameters whose targets are all that is written: a pointer's value, a slice's elements,
// or the position of a generator.
func (b *Body) Undoable() (parameters []int, ok bool) {
	left := b.In.a.lasting(b.Effects).writes
	writes := maps.Clone(left)
	for i, p := range b.Interface()[:len(b.Params)] {
		written := inline(p.peek(-1))
		switch p.Type.Underlying().(type) {
		case *types.Pointer, *types.Slice:
		default:
			continue
		}
		if IsRand(p.Type) && !overlap(written, writes) && p.drawsFrom("PCG") && !p.source().mayBeWound() {
			written = reach(p.peek(-1))
		} else if refers(p.Part(0).Type) && overlap(reach(targets(written)...), written) {
			continue // The same node may stand for other memory, further on.
		}
		if overlap(written, writes) {
			if b.reachedOtherwise(i, written) {
				return nil, false
			}
			parameters = append(parameters, i)
			maps.DeleteFunc(left, func(n *Node, _ bool) bool { return written[n] })
		}
	}
	return parameters, len(left) == 0 && b.Unknown == "" && len(b.Free) == 0
}

// reachedOtherwise reports whether b can get at the nodes by another way than as the
// direct target of a parameter.
func (b *Body) reachedOtherwise(except int, nodes map[*Node]bool) bool {
	roots := b.In.a.generators()
	if b.In.Func.Signature.Recv() != nil && except == 0 && IsRand(b.Interface()[0].Type) {
		roots = nil // Its methods draw from nothing else.
	}
	for i, p := range b.Interface()[:len(b.Params)] {
		if _, slice := p.Type.Underlying().(*types.Slice); i != except && slice {
			roots = append(roots, targets(inline(p.peek(-1)))...)
		} else if i != except {
			roots = append(roots, p.Node)
		}
	}
	return overlap(reach(roots...), nodes)
}

func targets(nodes map[*Node]bool) (list []*Node) {
	for n := range nodes {
		list = append(list, n.target)
	}
	return list
}

// source returns the node of what a generator draws from.
func (p Place) source() *Node {
	if types.IsInterface(p.Type) {
		return p.peek(-1)
	}
	return p.peek(-1).peek(0).peek(-1)
}

// drawsFrom reports whether a *Rand's source is one that the model is given, or of the named types.
func (p Place) drawsFrom(types ...string) bool {
	source := p.source()
	return source != nil && !source.outside && source.object != nil &&
		!slices.ContainsFunc(source.object.held, func(h *held) bool {
			return h.made && !slices.Contains(types, strings.TrimPrefix(plainName(h.typ), "*math/rand/v2."))
		})
}
