package resume

import (
	"fmt"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

// A loop may write live memory and still let paths merge, if it never looks at what it writes there. Then the turns
// do not depend on that memory, so a path that has merged would make just the scout's writes, with the same values
// at the same addresses. The scout notes them in ledgers, and a skip makes up for them:
//
//   - A cell that is only added to is shifted, as a sum in a variable is.
//   - A cell that is only stored to gets the scout's last value, if the skipped turns store to it at all.
//   - A list that is only appended to gets the scout's elements, one by one, so that it grows as it would have.
//
// No memory may be in two ledgers, whose order would matter. No value may refer to memory, and no cell may be one that
// the loop allocates, since the path has its own. The path's snapshot must cover the cells, as a skip keeps no trail.

// ledger is for some writes of one kind and one type.
type ledger struct {
	ledgerKind
	name    string
	steps   []*step
	written analysis.Memory
}

type ledgerKind struct {
	typ  string
	adds bool
	list *variable
}

// planLedgers reports whether each write to the live memory has a ledger.
func (m *merge) planLedgers(live analysis.Memory) bool {
	for _, s := range m.writes {
		if !s.written.Overlaps(live) {
			continue
		}
		kind, ok := m.kindOf(s)
		if !ok {
			return false
		}
		i := slices.IndexFunc(m.ledgers, func(l *ledger) bool { return l.ledgerKind == kind })
		if i < 0 {
			i, m.ledgers = len(m.ledgers), append(m.ledgers, &ledger{ledgerKind: kind, written: analysis.Memory{}})
		}
		m.ledgers[i].steps = append(m.ledgers[i].steps, s)
		maps.Copy(m.ledgers[i].written, s.written)
	}
	return !slices.ContainsFunc(m.ledgers, m.unsound)
}

func (m *merge) kindOf(s *step) (kind ledgerKind, ok bool) {
	if s.put == nil || refers(s.put.content) {
		return kind, false
	}
	kind = ledgerKind{typ: m.form.Type(s.put.content), adds: s.put.load != nil}
	if list := s.put.list; list != nil {
		c := m.frame.values[list].cell
		if s.put.frame != m.frame || list.Heap || m.among[list] || c == nil || c.variable == nil || m.form.Type(c.Part(0)) != kind.typ {
			return kind, false
		}
		kind.list = c.variable
	}
	return kind, true
}

// refers reports whether a value may share memory that can change.
func refers(p place) bool { return p.Refers() && p.Type.Underlying() != types.Typ[types.String] }

// unsound reports whether a ledger breaks one of the conditions.
func (m *merge) unsound(l *ledger) bool {
	if l.list == nil && l.written.Overlaps(m.allocated) || l.list != nil && !m.onlyExtends(l) ||
		slices.ContainsFunc(m.ledgers, func(other *ledger) bool { return other != l && other.written.Overlaps(l.written) }) ||
		slices.ContainsFunc(writes(m.form.paths...), func(s *step) bool { return m.form.onTrail[s] && s.loop.within(m.loop) && s.written.Overlaps(l.written) }) {
		return true
	}
	return slices.ContainsFunc(m.allReads, func(r read) bool {
		return r.mayRead(l.written) && !slices.ContainsFunc(l.steps, func(s *step) bool { return s.put.frame == r.frame && s.put.load == r.instruction })
	})
}

// onlyExtends reports whether the loop has no use for a list but the load and the store of each append in the ledger.
func (m *merge) onlyExtends(l *ledger) bool {
	users := slices.DeleteFunc(ir.Users(l.steps[0].put.list), func(user ssa.Instruction) bool { return !m.among[user] })
	return len(users) == 2*len(l.steps)
}

// openLedger declares a ledger, and returns the field that says how far the scout has got in it.
func (m *merge) openLedger(l *ledger) field {
	p := m.form
	if l.list != nil {
		m.buffers = append(m.buffers, buffer{pool{l.name, "[]" + l.typ}, resetStack})
		return field{name: l.name, typ: "int", get: p.Universal("len") + "(" + l.name + ")"}
	}
	m.buffers = append(m.buffers, buffer{pool{l.name, p.Runtime("Ledger") + "[" + l.typ + "]"}, resetByMethod})
	return field{name: l.name, typ: "int", get: l.name + ".Len()"}
}

// note puts the scout's entry ahead of each write.
func (m *merge) note(l *ledger) {
	for _, s := range l.steps {
		text := fmt.Sprintf("%s.Note(%s, %s)", l.name, s.put.address, s.put.value)
		if l.list != nil {
			text = fmt.Sprintf("%s = append(%[1]s, %s)", l.name, s.put.value)
		}
		s.text = fmt.Sprintf("if %s > 0 {\n%s\n}\n%s", m.wait, text, s.text)
	}
}

// makeUp spells a further condition for a skip, and what the skip does for the ledger.
func (m *merge) makeUp(l *ledger) (condition, skip string) {
	p := m.form
	from, to := p.Local("then")+"."+l.name, p.Local("last")+"."+l.name
	switch {
	case l.list != nil:
		return "", fmt.Sprintf("%s.Spend(2 * (%s - %s))\nfor _, %s := range %s[%[3]s:%[2]s] {\n%[6]s = append(%s.Grow(%[6]s, 1), %[4]s)\n}\n",
			p.Local("m"), to, from, p.Local("element"), l.name, l.list.name, l.steps[0].put.arena)
	case l.adds:
		return fmt.Sprintf(" && %s(&%s, %s, %s, %s)", p.Runtime("CanAdd"), l.name, p.Local("m"), from, to), fmt.Sprintf("%s(&%s)\n", p.Runtime("AddAll"), l.name)
	}
	return "", fmt.Sprintf("%s.Store(%s, %s, %s)\n", l.name, p.Local("m"), from, to)
}
