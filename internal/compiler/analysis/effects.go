package analysis

import (
	"cmp"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// touch is what one instruction does to memory, or what a rule says that a function does.
type touch struct {
	read, written *Node
	// deep extends both to all that they refer to.
	deep                  bool
	unknown, unrepeatable string
}

// Effects are what some code may do to the memory that was there before it ran.
type Effects struct {
	reads, writes map[*Node]bool
	// Unknown says why it may do anything, and Unrepeatable why it may do something else
	// the next time. Each completes a sentence about the code.
	Unknown, Unrepeatable string
}

// Changes reports whether the code may write anything.
func (e *Effects) Changes() bool { return len(e.writes) > 0 || e.Unknown != "" }

// Writes reports whether the code is known to write the node.
func (e *Effects) Writes(n *Node) bool { return e.writes[n.find()] }

func (e *Effects) size() int {
	return len(e.reads) + len(e.writes) + min(len(e.Unknown), 1) + min(len(e.Unrepeatable), 1)
}

func (e *Effects) add(o Effects) {
	if e.reads == nil {
		e.reads, e.writes = map[*Node]bool{}, map[*Node]bool{}
	}
	maps.Copy(e.reads, o.reads)
	maps.Copy(e.writes, o.writes)
	e.Unknown, e.Unrepeatable = cmp.Or(e.Unknown, o.Unknown), cmp.Or(e.Unrepeatable, o.Unrepeatable)
}

func (e *Effects) touch(t touch) {
	extent := inline
	if t.deep {
		extent = reach
	}
	e.add(Effects{extent(t.read), extent(t.written), t.unknown, t.unrepeatable})
}

func (e *Effects) call(s *Site) {
	for _, b := range s.Bodies() {
		e.add(b.Effects)
	}
	e.callUnseen(s)
}

// callUnseen adds what a call may do besides running the code of its Bodies.
func (e *Effects) callUnseen(s *Site) {
	switch {
	case s.value == nil:
	case s.value.IsOutside() && (s.method != nil && slices.Contains(readers, s.method.FullName()) || s.in.In.a.Boundaries && s.addsNothing()):
		e.touch(touch{read: s.value.pointee()})
	case s.value.IsOutside() && (!s.implied || s.method == nil):
		e.touch(touch{unknown: "calls a function or a method that comes from its data or a global"})
	case s.value.contents().source && !s.implied:
		e.touch(touch{read: s.value.pointee(), written: s.value.pointee()})
	}
}

// EffectsOf returns the effects of some of the instance's instructions.
func (in *Instance) EffectsOf(instructions ...ssa.Instruction) (e Effects) {
	for _, instruction := range instructions {
		if t, ok := in.touches[instruction]; ok {
			e.touch(t)
		}
		if call, ok := instruction.(ssa.CallInstruction); ok && in.calls[call] != nil {
			e.call(in.calls[call])
		}
	}
	return e
}

// maxSummary bounds the nodes in a function's effects, which keeps their cost linear.
const maxSummary = 500

// visible returns all that b can reach from its parameters, its captures or the outside. It
// returns nil if that is too much to list.
func (b *Body) visible() map[*Node]bool {
	roots := slices.Concat(b.Free, []*Node{b.In.a.Outside}, b.In.a.generators(), targets(inline(b.Params...))) // The parameters are copies.
	count := 0
	nodes := spread(roots, func(n *Node) []*Node {
		if count++; count > maxSummary {
			return nil
		}
		return n.within()
	})
	if count > maxSummary {
		return nil
	}
	return nodes
}

// summarise finds the effects of each function. What is not visible to it, it has made itself,
// and that is left out.
func (a *Analysis) summarise() {
	visible, callers := map[*Body]map[*Node]bool{}, map[*Body][]*Body{}
	for _, b := range a.bodies {
		visible[b] = b.visible()
	}
	keep := func(b *Body, e Effects) {
		large := visible[b] == nil && (b.Unknown != "" || e.size()+b.size() > 2*maxSummary)
		if large {
			e.Unknown = cmp.Or(e.Unknown, "works on more kinds of memory than can be followed")
		}
		private := func(n *Node, _ bool) bool { return !n.outside && (large || visible[b] != nil && !visible[b][n]) }
		maps.DeleteFunc(e.reads, private)
		maps.DeleteFunc(e.writes, private)
		b.Effects.add(e)
	}
	for _, b := range a.bodies {
		var own Effects
		for _, t := range b.touched {
			own.touch(t)
		}
		for _, block := range b.Func.Blocks {
			for _, instruction := range block.Instrs {
				if t, ok := b.In.touches[instruction]; ok {
					own.touch(t)
				}
			}
		}
		keep(b, own)
		for _, s := range b.sites {
			for _, callee := range s.Bodies() {
				callers[callee] = append(callers[callee], b)
			}
		}
	}
	// Callees were mostly reached later, so most are done before their callers.
	queued := map[*Body]bool{}
	queue := slices.Clone(a.bodies)
	for slices.Reverse(queue); len(queue) > 0; queue = queue[1:] {
		b, before := queue[0], queue[0].size()
		var called Effects
		for _, s := range b.sites {
			called.call(s)
		}
		keep(b, called)
		queued[b] = false
		for _, caller := range callers[b] {
			if waiting, done := queued[caller]; done && !waiting && b.size() > before {
				queued[caller], queue = true, append(queue, caller)
			}
		}
	}
}

// overlap reports whether two sets of nodes have one in common.
func overlap(a, b map[*Node]bool) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	for n := range a {
		if b[n] {
			return true
		}
	}
	return false
}

// Borrows reports whether the model may leave a box in memory that is outside it.
func (a *Analysis) Borrows() bool { return a.Outside.active && a.Root.Writes(a.Outside) }

func (a *Analysis) generators() []*Node {
	return []*Node{a.Draws["math/rand"].Node, a.Draws["math/rand/v2"].Node}
}
