package resume

import (
	"fmt"
	"slices"
	"strings"
)

// The plain form has the model twice. The first copy is the scout: it makes the unflipped run, and saves
// its variables at each site that is to be flipped. The second runs each flipped path from there. Most of the time
// goes to that one, so it does next to nothing that the original does not: it only looks out for ties.

// resumption is a site with what its flipped paths do.
type resumption struct {
	*site
	choice
	scout *block // that ends with it
	loop  *loop
	// path has the blocks of the second copy that may run, beginning with the first.
	path     []*block
	snapshot string
	merges   []*merge
}

// plainForm is a program on its way to being printed for a Flipper.
type plainForm struct {
	*program
	resumptions []*resumption
	// scouts are the blocks of the first copy, and twin gives each the one in the second, if that may run.
	scouts []*block
	twin   map[*block]*block
	// onTrail are the steps of the second copy that no snapshot covers.
	onTrail map[*step]bool
	copies  []*pool
	merges  []*merge
	// picks is set if some part's end must ask where the path resumed.
	picks bool
}

func (b *block) lastMark() any {
	if len(b.steps) == 0 {
		return nil
	}
	return b.steps[len(b.steps)-1].mark
}

func (p *program) printPlain() string {
	if len(p.sites) == 0 {
		return fmt.Sprintf("return func(*%s) {}\n", p.Runtime("Flipper"))
	}
	p.finish()
	p.hoistConstants()
	p.findLive()
	form := &plainForm{program: p, scouts: p.blocks, twin: map[*block]*block{}, onTrail: map[*step]bool{}}
	form.duplicate()
	p.findLive()
	for _, r := range form.resumptions {
		for _, v := range p.variables {
			if r.path[0].live[v.id] && v.constant == "" {
				r.saved = append(r.saved, v)
			}
		}
	}
	form.planSnapshots()
	form.planMerges()
	form.protect()
	return form.print()
}

// hoistConstants sets them once at the top, so that no site saves them and Go's compiler still knows them afterwards.
func (p *program) hoistConstants() {
	var hoisted []step
	for _, b := range p.blocks {
		b.steps = slices.DeleteFunc(b.steps, func(s step) bool {
			constant := len(s.defs) == 1 && s.defs[0].constant != ""
			if s.loop = nil; constant {
				hoisted = append(hoisted, s)
			}
			return constant
		})
	}
	p.blocks[0].steps = append(hoisted, p.blocks[0].steps...)
}

// duplicate makes the second copy, of all that may run after a site. A path that resumes in a part ends with that.
func (p *plainForm) duplicate() {
	passed, stopped := map[*block]bool{}, map[*block]bool{}
	for _, at := range p.sites {
		r := &resumption{site: at.split, choice: at.lastMark().(choice), scout: at, loop: at.steps[len(at.steps)-1].loop}
		seen := map[*block]bool{}
		for queue := slices.Clone(at.next); len(queue) > 0; queue = queue[1:] {
			b := queue[0]
			if seen[b] {
				continue
			}
			if seen[b], b.afterSplit = true, true; p.twin[b] == nil {
				p.twin[b] = &block{steps: slices.Clone(b.steps), test: b.test, scope: b.scope}
			}
			r.path = append(r.path, p.twin[b])
			if end, ok := b.lastMark().(exit); ok && end.part == r.part {
				stopped[b] = true
			} else {
				passed[b], queue = true, append(queue, b.next...)
			}
		}
		p.resumptions = append(p.resumptions, r)
		p.reachable(at, func(b *block) { b.afterSplit = true })
	}
	p.blocks = slices.Clone(p.scouts)
	for _, b := range p.scouts {
		twin := p.twin[b]
		if twin == nil {
			continue
		}
		if p.blocks = append(p.blocks, twin); passed[b] {
			for _, next := range b.next {
				twin.next = append(twin.next, p.twin[next])
			}
		}
		if end, ok := b.lastMark().(exit); ok && stopped[b] {
			text := p.end(end.sums...)
			if passed[b] {
				text, p.picks = fmt.Sprintf("if %s == %d {\n%s\n}", p.Local("part"), end.id, text), true
			}
			twin.steps[len(twin.steps)-1].text = text
		} else if c, ok := b.lastMark().(choice); ok && c.distance != "" {
			twin.steps[len(twin.steps)-1].text = fmt.Sprintf("if %s%s.MayTie(%s) && %[2]s.Tied(%[3]s) { // %s\n%s = %s\n}", p.awake(c), p.Local("m"), c.distance, b.split.where, b.split.answer.name, c.other)
		} else if b == p.scope.last {
			twin.steps[len(twin.steps)-1].text = p.end(p.scope.result.value())
		}
	}
}

// end spells the end of a flipped path.
func (p *plainForm) end(outcomes ...value) (text string) {
	for _, v := range outcomes {
		text += fmt.Sprintf("%s.End(%s)\n", p.Local("m"), v.text)
	}
	return text + "goto back"
}

// awake spells the start of a site's condition.
func (p *program) awake(c choice) string {
	if isKink(c.Boundary) {
		return p.Local("awake") + " && "
	}
	return ""
}

// protect puts the code that saves memory ahead of each store that needs it.
func (p *plainForm) protect() {
	for _, final := range []bool{false, true} { // The first round only learns how many trails there are.
		for _, b := range p.blocks {
			for i := range b.steps {
				switch s := &b.steps[i]; {
				case !b.afterSplit && !p.onTrail[s]:
				case s.unsafe != "":
					giveUp(s.unsafe)
				case s.undo != nil && s.undo() != "" && final:
					s.text = s.undo() + "\n" + s.text
				}
			}
		}
	}
}

// split spells what the scout does at a site. After the last flip it has nothing left to do, unless paths may merge with it.
func (p *plainForm) split(i int, r *resumption) string {
	var values []string
	for _, f := range p.fields(r.site) {
		if values = append(values, f.get); f.name == r.answer.name {
			values[len(values)-1] = r.other
		}
	}
	text := fmt.Sprintf("if %s%s.Due() { // %s\n", p.awake(r.choice), p.Local("m"), r.where)
	for _, m := range r.merges {
		text += m.begin() + "\n"
	}
	if values != nil {
		text += fmt.Sprintf("%s = append(%[1]s, %s{%s})\n", p.numbered("saved", i), p.numbered("state", i), strings.Join(values, ", "))
	}
	if len(p.merges) > 0 {
		return text + fmt.Sprintf("%s.Split(%d)\n}", p.Local("m"), r.id)
	}
	return text + fmt.Sprintf("if %s.Split(%d) {\ngoto back\n}\n}", p.Local("m"), r.id)
}

func (p *plainForm) print() string {
	w := &printer{program: p.program}
	var more []buffer
	for _, c := range p.copies {
		more = append(more, buffer{pool{c.name, fmt.Sprintf("%s[%s]", p.Runtime("Snapshot"), c.typ)}, "%s := %s"})
	}
	for _, m := range p.merges {
		more = append(more, m.buffer())
	}
	buffers := w.open("", more...)
	w.declareAwake()
	if p.picks {
		w.line("var %s int", p.Local("part"))
	}
	if len(p.onTrail) > 0 && p.trails != nil {
		w.line("%s := %s", p.Local("resumed"), p.math("MaxInt"))
	}
	for _, m := range p.merges {
		w.line("var %s int", m.wait)
	}
	for i, r := range p.resumptions {
		r.scout.steps[len(r.scout.steps)-1].text = p.split(i, r)
	}
	for _, b := range p.blocks {
		if w.block(b); b == p.scope.last {
			w.line("_ = %s\ngoto back", p.scope.result.name)
		}
	}
	p.backUp(w)
	w.keep(buffers)
	w.line("}")
	return withoutIdleLabels(w.String())
}

// backUp takes back what a path did, and then what the scout did after the site of the next flip.
func (p *plainForm) backUp(w *printer) {
	last, resumed, trailed := p.Local("last"), p.Local("resumed"), len(p.onTrail) > 0 && p.trails != nil
	if w.line("back:"); trailed {
		f := p.trailed()[0]
		w.line("if %s < %s {\n"+f.set+"\n}", resumed, f.get, resumed)
	}
	for _, c := range p.copies {
		w.line("%s.Restore()", c.name)
	}
	w.line("switch %s.Back() {", p.Local("m"))
	for i, r := range p.resumptions {
		w.line("case %d:", r.id)
		if fields := p.fields(r.site); len(fields) > 0 {
			w.line("%s := &%s[len(%[2]s)-1]\n%[2]s = %[2]s[:len(%[2]s)-1]", last, p.numbered("saved", i))
			for _, f := range fields {
				w.line(f.set, last+"."+f.name)
			}
		}
		if trailed {
			w.line("%s = %s", resumed, p.trailed()[0].get)
		}
		if id := 0; p.picks {
			if r.part != nil {
				id = r.part.id
			}
			w.line("%s = %d", p.Local("part"), id)
		}
		w.line("%sgoto L%d", r.snapshot, r.path[0].id)
	}
	w.line("}")
}
