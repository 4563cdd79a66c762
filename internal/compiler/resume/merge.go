package resume

import (
	"fmt"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// A flipped path merges with the unflipped run if it comes to the head of a loop in the same state. Suppose that
// the loop reads no live memory that it changes (ledger.go), and that the path resumed within this very run of the loop.
// Then the memory that it reads is the same for both, and so are the variables that it does not set. If the others are
// equal too, and the generators, and no tie is still to come, then all further turns go alike. Sums that the loop only
// adds to need not be equal, since nothing in it looks at them. So the path may skip to the scout's last turn,
// with its sums shifted, and leave the loop from there.

// merge is a loop in which that may happen.
type merge struct {
	*watch
	// among has the loop's own instructions.
	among map[ssa.Instruction]bool
	// state must be equal, and sums need not.
	state, sums []*variable
	ledgers     []*ledger
}

// lookCost is about how many steps are to pass between two looks, so that they add little where paths never merge.
const lookCost = 256

func (p *plainForm) planMerges() {
	p.heads(func(l *loop, b *block, i int) {
		m := p.mergeOf(l, p.twin[b])
		if m == nil {
			return
		}
		fields := fieldsOf(slices.Concat(m.state, m.sums))
		for k, l := range m.ledgers {
			l.name = p.Local(fmt.Sprintf("ledger%dx%d", len(p.watches), k))
			fields = append(fields, m.openLedger(l))
		}
		m.install(fields)
		for _, l := range m.ledgers {
			m.note(l)
		}
		b.steps[i].text += "\n" + m.every(m.record(fields))
		p.twin[b].steps[i].text += "\n" + m.every(m.look())
	})
}

// mergeOf returns nil unless paths can merge in the loop, whose head starts the given block.
func (p *plainForm) mergeOf(l *loop, start *block) *merge {
	m := &merge{watch: p.watchOf(l), among: map[ssa.Instruction]bool{}}
	if m.watch == nil {
		return nil
	}
	for b := range l.blocks {
		for _, instruction := range b.Instrs {
			m.among[instruction] = true
		}
	}
	live := analysis.Memory{}
	for _, root := range p.roots(start) {
		if !m.renewed[root.text] {
			maps.Copy(live, root.Beyond())
		}
	}
	if !m.planLedgers(live) {
		return nil
	}
	sums := l.sums(m.among)
	for _, v := range p.variables {
		switch {
		case !m.set[v] || !start.live[v.id] || slices.ContainsFunc(m.ledgers, func(l *ledger) bool { return l.list == v }):
		case refers(v.place):
			return nil
		case sums[v]:
			m.sums = append(m.sums, v)
		default:
			m.state = append(m.state, v)
		}
	}
	if m.sums == nil && m.ledgers == nil && len(m.state) < 2 { // It only searches, so a flip leaves it or changes nothing.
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

// every spells code that runs in one of several turns.
func (m *merge) every(code string) string {
	stride := 1
	if !m.nests {
		stride += lookCost / m.steps()
	}
	return fmt.Sprintf("if %s--; %[1]s == 0 {\n%[1]s = %d\n%s\n}", m.wait, stride, code)
}

// look spells what a flipped path does at the head.
func (m *merge) look() string {
	then, last := m.form.Local("then"), m.form.Local("last")
	condition, skip := m.same(m.state), ""
	for _, v := range m.state {
		skip += fmt.Sprintf("%s = %s.%[1]s\n", v.name, last)
	}
	for _, v := range m.sums {
		condition += fmt.Sprintf(" && %s.%s*0 == 0", last, v.name)
		skip += fmt.Sprintf("%s = %s.%[1]s + (%[1]s - %[3]s.%[1]s)\n", v.name, last, then)
	}
	for _, l := range m.ledgers {
		further, more := m.makeUp(l)
		condition, skip = condition+further, skip+more
	}
	return fmt.Sprintf("if %s, %s := %s.Next(); %[1]s != nil%[4]s {\n%[3]s.Skip(%[5]s)\n%s}", then, last, m.turns, condition, m.form.Local("m"), skip)
}
