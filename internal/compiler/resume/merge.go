package resume

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// A flipped path merges with the unflipped run if it comes to the head of a loop in the same state. Suppose that
// the loop changes no memory that is live there, and that the path resumed within this very run of the loop. Then
// memory is the same for both, and so are the variables that the loop does not set. If the others are equal too,
// and the generators, and no tie is still to come, then all further turns go alike. Sums that the loop only
// adds to need not be equal, since nothing in it looks at them. So the path may skip to the scout's last turn,
// with its sums shifted, and leave the loop from there.

// merge is a loop in which that may happen.
type merge struct {
	*loop
	// state must be equal, and sums need not.
	state, sums []*variable
	draws       bool
	// turns names the genrt.Turns, and turn the type of what that keeps. wait counts the turns up to the next look,
	// and is not positive while there is none to come.
	turns, turn, wait string
	form              *plainForm
}

// lookCost is about how many steps are to pass between two looks, so that they add little where paths never merge.
const lookCost = 256

func (p *plainForm) planMerges() {
	for _, b := range p.scouts {
		for i, s := range b.steps {
			h, ok := s.mark.(head)
			if !ok || h.header == nil || p.twin[b] == nil {
				continue
			}
			within := slices.DeleteFunc(slices.Clone(p.resumptions), func(r *resumption) bool { return !r.loop.within(h.loop) || r.part != h.part })
			awake := slices.ContainsFunc(within, func(r *resumption) bool { return !isKink(r.Boundary) }) // Kinks mostly sleep.
			if m := p.mergeOf(h.loop, p.twin[b]); m != nil && awake {
				p.addMerge(m, within)
				b.steps[i].text += "\n" + m.record()
				p.twin[b].steps[i].text += "\n" + m.look()
			}
		}
	}
}

// mergeOf returns nil unless paths can merge in the loop, whose head starts the given block.
func (p *plainForm) mergeOf(l *loop, start *block) *merge {
	m, among := &merge{loop: l, form: p}, map[ssa.Instruction]bool{}
	for b := range l.blocks {
		if !l.header.Dominates(b) { // It can be entered elsewhere.
			return nil
		}
		for _, instruction := range b.Instrs {
			among[instruction] = true
		}
	}
	set, written, renewed := map[*variable]bool{}, analysis.Memory{}, map[string]bool{}
	for _, b := range p.scouts {
		for _, s := range b.steps {
			if !s.loop.within(l) {
				continue
			} else if s.hidden {
				return nil
			}
			for _, v := range s.defs {
				set[v] = true
			}
			if slot, ok := s.mark.(declaration); ok {
				renewed[string(slot)] = true
			}
			maps.Copy(written, s.written)
			m.draws = m.draws || s.draws
		}
	}
	if slices.ContainsFunc(p.roots(start), func(root value) bool { return !renewed[root.text] && root.Beyond().Overlaps(written) }) {
		return nil
	}
	sums := l.sums(among)
	for _, v := range p.variables {
		switch {
		case !set[v] || !start.live[v.id]:
		case v.Refers() && v.Type.Underlying() != types.Typ[types.String]:
			return nil
		case sums[v]:
			m.sums = append(m.sums, v)
		default:
			m.state = append(m.state, v)
		}
	}
	if m.sums == nil && len(m.state) < 2 { // It only searches, so a flip leaves it or changes nothing.
		return nil
	}
	return m
}

// sums returns the variables that the loop only adds to. None is captured, so the instructions show all their uses.
func (l *loop) sums(among map[ssa.Instruction]bool) map[*variable]bool {
	sums := map[*variable]bool{}
	for address, v := range l.frame.values {
		if variable, ok := address.(*ssa.Alloc); ok && !variable.Heap && !among[variable] && v.cell != nil && analysis.OnlyAdded(variable, among) {
			sums[v.cell.variable] = true
		}
	}
	return sums
}

func (p *plainForm) addMerge(m *merge, within []*resumption) {
	k := len(p.merges)
	m.turns, m.turn, m.wait = p.numbered("turns", k), p.numbered("turn", k), p.numbered("wait", k)
	var fields []field
	for _, v := range slices.Concat(m.state, m.sums) {
		fields = append(fields, field{name: v.name, typ: v.typ})
	}
	p.merges, p.state = append(p.merges, m), append(p.state, structure(m.turn, fields))
	for _, r := range within {
		r.merges = append(r.merges, m)
	}
	for _, b := range p.blocks {
		for i, s := range b.steps {
			if s.mark == (entry{m.loop}) {
				b.steps[i].text = m.wait + " = 0"
			}
		}
	}
}

// turnFields are what a site saves of the loops in which its paths may merge.
func (r *resumption) turnFields() (fields []field) {
	for _, m := range r.merges {
		fields = append(fields, field{m.wait, "int", m.wait, m.wait + " = %s"}, field{m.turns, "[2]int", m.turns + ".Mark()", m.turns + ".Resume(%s)"})
	}
	return fields
}

func (m *merge) buffer() buffer {
	return buffer{pool{m.turns, m.form.Runtime("Turns") + "[" + m.turn + "]"}, "%s := %s\n%[1]s.Reset()"}
}

// begin spells what the scout does before it saves its state within the loop. It keeps no turns before that.
func (m *merge) begin() string {
	return fmt.Sprintf("if %s <= 0 {\n%[1]s = 1\n%s.Begin()\n}", m.wait, m.turns)
}

// every spells code that runs in one of several turns.
func (m *merge) every(code string) string {
	stride := 1
	if !m.nests {
		stride += lookCost / m.steps()
	}
	return fmt.Sprintf("if %s--; %[1]s == 0 {\n%[1]s = %d\n%s\n}", m.wait, stride, code)
}

// record spells what the scout does at the head.
func (m *merge) record() string {
	var names []string
	for _, v := range slices.Concat(m.state, m.sums) {
		names = append(names, v.name)
	}
	return m.every(fmt.Sprintf("%s.Add(%s, %t, %s{%s})", m.turns, m.form.Local("m"), m.draws, m.turn, strings.Join(names, ", ")))
}

// look spells what a flipped path does there.
func (m *merge) look() string {
	then, last := m.form.Local("then"), m.form.Local("last")
	same, finite, skip := "", "", ""
	for _, v := range m.state {
		if v.typ == "float64" { // 0 and -0 differ
			same += fmt.Sprintf(" && %s(%s.%s) == %[1]s(%[3]s)", m.form.math("Float64bits"), then, v.name)
		} else {
			same += fmt.Sprintf(" && %s.%s == %[2]s", then, v.name)
		}
		skip += fmt.Sprintf("%s = %s.%[1]s\n", v.name, last)
	}
	for _, v := range m.sums {
		finite += fmt.Sprintf("%s.%s*0 == 0 && ", last, v.name)
		skip += fmt.Sprintf("%s = %s.%[1]s + (%[1]s - %[3]s.%[1]s)\n", v.name, last, then)
	}
	return m.every(fmt.Sprintf("if %s, %s := %s.Next(); %[1]s != nil%[4]s && %s%[3]s.Skip(%[6]s) {\n%s}", then, last, m.turns, same, finite, m.form.Local("m"), skip))
}
