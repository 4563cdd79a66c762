package resume

import (
	"fmt"
	"slices"
	"strings"
)

// This file prints the plain form. One type of state serves all the sites, and each fills in its own fields.

func (p *plainForm) print() string {
	p.sites = nil // They get no states and stacks of their own.
	state, saved := p.Local("state"), p.Local("saved")
	p.state = append(p.state, structure(state, p.stateFields()))
	more := []buffer{{pool{saved, "[]" + state}, resetStack}}
	for _, c := range p.copies {
		more = append(more, buffer{pool{c.name, fmt.Sprintf("%s[%s]", p.Runtime("Snapshot"), c.typ)}, "%s := %s"})
	}
	for _, m := range p.watches {
		more = append(more, m.buffers...)
	}
	for _, r := range p.resumptions {
		r.scout.steps[len(r.scout.steps)-1].text = p.split(r)
	}
	// Go would inline a literal that it could see through, and the copies would share registers after all.
	paths := fmt.Sprintf("var %s func(*%s)\n%[1]s = func(%[3]s *%[2]s) {\n%[4]s}", p.Local("path"), state, p.Local("from"), p.printPaths())
	w := p.printerOf(p.scouts)
	buffers := w.open("", more...)
	w.line("%s", paths)
	p.start(w)
	for _, b := range p.scouts {
		if w.block(b); b == p.scope.last {
			w.line("_ = %s\ngoto back", p.scope.result.name)
		}
	}
	p.backUp(w)
	w.keep(buffers)
	w.line("}")
	return withoutIdleLabels(w.String())
}

// printerOf returns a printer that declares the variables of one copy.
func (p *plainForm) printerOf(blocks []*block) *printer {
	for _, v := range p.variables {
		v.read = false
	}
	for _, b := range blocks {
		for _, s := range b.steps {
			for _, v := range s.uses {
				_, asks := s.mark.(choice) // whose text may leave some out
				v.read = v.read || !asks
			}
		}
	}
	own := *p.program
	own.blocks = blocks
	return &printer{program: &own}
}

// start writes what both copies begin with.
func (p *plainForm) start(w *printer) {
	w.declareAwake()
	mentioned := w.mentions()
	for _, s := range p.constants {
		if mentioned[s.defs[0].id] {
			w.line("%s", s.text)
		}
	}
	for _, m := range p.watches {
		w.line("var %s int\n_ = %[1]s", m.wait)
	}
}

// stateFields are those of all the sites.
func (p *plainForm) stateFields() []field {
	fields := []field{{name: "site", typ: "int32"}, {name: "part", typ: "int32"}}
	for _, r := range p.resumptions {
		for _, f := range slices.Concat(p.fields(r.site), r.turnFields()) {
			if !slices.ContainsFunc(fields, func(known field) bool { return known.name == f.name }) {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

// split spells what the scout does at a site. After the last flip it has nothing left to do, unless paths may merge with it.
func (p *plainForm) split(r *resumption) string {
	values := []string{fmt.Sprint("site: ", r.id)}
	if r.part != nil {
		values = append(values, fmt.Sprint("part: ", r.part.id))
	}
	for _, f := range slices.Concat(p.fields(r.site), r.turnFields()) {
		if f.name == r.answer.name {
			f.get = r.other
		}
		values = append(values, f.name+": "+f.get)
	}
	text := fmt.Sprintf("if %s%s.Due() { // %s\n", p.awake(r.choice), p.Local("m"), r.where)
	for _, m := range r.watches {
		text += m.begin() + "\n"
	}
	text += fmt.Sprintf("%s = append(%[1]s, %s{%s})\n", p.Local("saved"), p.Local("state"), strings.Join(values, ", "))
	if slices.ContainsFunc(p.watches, func(m *watch) bool { return r.loop.within(m.loop) }) {
		return text + fmt.Sprintf("%s.Split(%d)\n}", p.Local("m"), r.id)
	}
	return text + fmt.Sprintf("if %s.Split(%d) {\ngoto back\n}\n}", p.Local("m"), r.id)
}

// printPaths returns the body of the second copy. Variables that it never sets are read once for all sites,
// so that Go's compiler sees that they do not change.
func (p *plainForm) printPaths() string {
	w, from := p.printerOf(p.paths), p.Local("from")
	set := map[*variable]bool{}
	for _, b := range p.paths {
		for _, s := range b.steps {
			for _, v := range s.defs {
				set[v] = true
			}
		}
	}
	w.declare()
	p.start(w)
	for _, v := range p.variables {
		if !set[v] && slices.ContainsFunc(p.resumptions, func(r *resumption) bool { return slices.Contains(r.saved, v) }) {
			w.line("%s = %s.%[1]s", v.name, from)
		}
	}
	w.line("switch %s.site {", from)
	for i, r := range p.resumptions {
		if i < len(p.resumptions)-1 {
			w.line("case %d:", r.id)
		} else {
			w.line("default:")
		}
		for _, v := range r.saved {
			if set[v] {
				w.line("%s = %s.%[1]s", v.name, from)
			}
		}
		for _, f := range r.turnFields() {
			w.line(f.set, from+"."+f.name)
		}
		w.line("%sgoto L%d", r.snapshot, r.path[0].id)
	}
	w.line("}")
	for _, b := range p.paths {
		w.block(b)
	}
	return w.String()
}

// backUp runs the flips, the latest first. It takes back what the scout did after each site, and then what the path did.
func (p *plainForm) backUp(w *printer) {
	from := p.Local("from")
	if strings.Contains(w.String(), "goto back\n") {
		w.line("back:")
	}
	w.line("for %s.Back() >= 0 {\n%s := &%s[len(%[3]s)-1]\n%[3]s = %[3]s[:len(%[3]s)-1]", p.Local("m"), from, p.Local("saved"))
	for _, f := range p.fields(new(site)) {
		w.line(f.set, from+"."+f.name)
	}
	w.line("%s(%s)", p.Local("path"), from)
	for _, f := range p.trailed() {
		w.line(f.set, from+"."+f.name)
	}
	for _, c := range p.copies {
		w.line("%s.Restore(%s)", c.name, p.Local("m"))
	}
	w.line("}")
}
