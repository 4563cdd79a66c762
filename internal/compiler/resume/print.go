package resume

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// printer writes the flattened program as the body of a function that returns
// a function of its Runner.
type printer struct {
	*program
	strings.Builder
}

func (w *printer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// simplify lets jumps skip empty blocks, and drops what cannot run.
func (p *program) simplify() {
	for i, b := range p.blocks {
		b.id = i
		for k := range b.next {
			// The bound keeps an empty endless loop from trapping this one.
			for hops := 0; hops < 8 && len(b.next[k].steps) == 0 && len(b.next[k].next) == 1; hops++ {
				b.next[k] = b.next[k].next[0]
			}
		}
	}
	runs := map[*block]bool{p.blocks[0]: true}
	p.reachable(p.blocks[0], func(b *block) { runs[b] = true })
	dead := func(b *block) bool { return !runs[b] }
	p.blocks, p.sites = slices.DeleteFunc(p.blocks, dead), slices.DeleteFunc(p.sites, dead)
}

// protect puts the code that saves memory ahead of each store that follows a split.
func (p *program) protect() {
	for _, final := range []bool{false, true} { // The first round only learns how many trails there are.
		for _, b := range p.blocks {
			for i, s := range b.steps {
				switch {
				case !b.afterSplit:
				case s.unsafe != "":
					giveUp(s.unsafe)
				case s.undo != nil && !final:
					s.undo()
				case s.undo != nil:
					b.steps[i].text = s.undo() + "\n" + s.text
					b.spent++ // which bounds the trails
				}
			}
		}
	}
}

// buffer is memory that outlasts a call. Between calls it is kept outside. During one its header is on
// the stack, where it shares no cache line with another worker's.
type buffer struct {
	pool
	// reset is the format of the code that takes it from where it is kept, and empties it.
	reset string
}

const (
	resetStack = "%s := %s[:0]"
	resetArena = "%s := %s\n%[1]s.Top = 0"
)

// open writes what comes before the first block, and returns all the buffers.
func (w *printer) open(result string, more ...buffer) (buffers []buffer) {
	for _, line := range w.state {
		w.line("%s", line)
	}
	for _, t := range w.trails {
		buffers = append(buffers, buffer{pool{t.name, fmt.Sprintf("%s[%s]", w.Runtime("Trail"), t.typ)}, resetStack})
	}
	if len(w.trails) > 1 {
		buffers = append(buffers, buffer{pool{w.Local("order"), "[]uint16"}, resetStack})
	}
	if w.Boxes() {
		w.line("%s := new(%s)", w.Run, w.Runtime("Boxes"))
	}
	for i, b := range w.sites {
		if fields := w.fields(b.split); len(fields) > 0 {
			w.line("%s", structure(w.numbered("state", i), fields))
			buffers = append(buffers, buffer{pool{w.numbered("saved", i), "[]" + w.numbered("state", i)}, resetStack})
		}
	}
	for _, a := range w.arenas {
		buffers = append(buffers, buffer{pool{a.name, fmt.Sprintf("%s[%s]", w.Runtime("Arena"), a.typ)}, resetArena})
	}
	buffers = append(buffers, more...)
	for _, b := range buffers {
		w.line("var %s %s", w.Local(b.name+"Kept"), b.typ)
	}

	w.line("return func(%s *%s) %s{", w.Local("m"), w.Runner(), result)
	w.declare()
	for _, b := range buffers {
		w.line(b.reset, b.name, w.Local(b.name+"Kept"))
	}
	w.declareUndo()
	if w.Boxes() {
		w.line("%s.Top = 0", w.Run)
	}
	return buffers
}

// keep puts the buffers away for the next call.
func (w *printer) keep(buffers []buffer) {
	for _, b := range buffers {
		w.line("%s = %s", w.Local(b.name+"Kept"), b.name)
	}
}

func structure(name string, fields []field) string {
	text := "type " + name + " struct {\n"
	for _, f := range fields {
		text += f.name + " " + f.typ + "\n"
	}
	return text + "}"
}

func (p *program) print(merges bool) string {
	w := &printer{program: p}
	buffers := w.open("")
	if merges {
		w.line("%s.Offer()", w.Local("m"))
	}
	for _, b := range p.blocks {
		if b.enters != nil {
			for _, f := range w.fields(new(site)) {
				w.line("var %s int", w.start(b.enters, f))
			}
		}
	}
	for _, b := range p.blocks {
		w.block(b)
	}
	if last := p.blocks[len(p.blocks)-1]; last == last.scope.last { // unless it never returns
		w.keep(buffers)
	}
	w.line("}")
	return withoutIdleLabels(w.String())
}

var labels = regexp.MustCompile(`(?m)^(goto )?(L\d+):?\n`)

func withoutIdleLabels(text string) string {
	used := map[string]bool{}
	for _, match := range labels.FindAllStringSubmatch(text, -1) {
		used[match[2]+":\n"] = used[match[2]+":\n"] || match[1] != ""
	}
	return labels.ReplaceAllStringFunc(text, func(line string) string {
		if needed, label := used[line]; label && !needed {
			return ""
		}
		return line
	})
}

// mentions says of each variable whether the blocks use or set it.
func (w *printer) mentions() []bool {
	mentioned := make([]bool, len(w.variables))
	for _, b := range w.blocks {
		for _, s := range b.steps {
			for _, v := range slices.Concat(s.uses, s.defs) {
				mentioned[v.id] = true
			}
		}
	}
	return mentioned
}

func (w *printer) declare() {
	var kinds, unread []string
	names, mentioned := map[string][]string{}, w.mentions()
	for _, v := range w.variables {
		if !mentioned[v.id] {
			continue
		}
		if names[v.typ] == nil {
			kinds = append(kinds, v.typ)
		}
		if names[v.typ] = append(names[v.typ], v.name); !v.read {
			unread = append(unread, v.name)
		}
	}
	for _, t := range kinds {
		w.line("var %s %s", strings.Join(names[t], ", "), t)
	}
	for _, name := range unread {
		w.line("_ = %s", name)
	}
}

// declareUndo writes the function that takes back the saves on several trails, the latest first.
func (w *printer) declareUndo() {
	if len(w.trails) < 2 {
		return
	}
	order, k := w.Local("order"), w.Local("k")
	w.line("%s := func(%s int) {\nfor ; len(%s) > %[2]s; %[3]s = %[3]s[:len(%[3]s)-1] {\nswitch %[3]s[len(%[3]s)-1] {", w.Local("undo"), k, order)
	for i, t := range w.trails {
		w.line("case %d:\n%s.Undo(len(%[2]s) - 1)", i, t.name)
	}
	w.line("}\n}\n}\n_ = %s", w.Local("undo"))
}

// field is something that a site saves: how to read it, and how to put it back.
type field struct{ name, typ, get, set string }

// trailed returns the field for the length of the trails, if there are any.
func (p *program) trailed() []field {
	if order := p.Local("order"); len(p.trails) > 1 {
		return []field{{order, "int", "len(" + order + ")", p.Local("undo") + "(%s)"}}
	} else if p.trails != nil {
		return []field{{p.trails[0].name, "int", "len(" + p.trails[0].name + ")", p.trails[0].name + ".Undo(%s)"}}
	}
	return nil
}

func (p *program) fields(s *site) (fields []field) {
	for _, v := range s.saved {
		fields = append(fields, field{v.name, v.typ, v.name, v.name + " = %s"})
	}
	fields = append(fields, p.trailed()...)
	if p.Boxes() {
		fields = append(fields, field{p.Run, "int", p.Run + ".Top", p.Run + ".Top = %s"})
	}
	for _, a := range p.arenas {
		fields = append(fields, field{a.name, "int", a.name + ".Top", a.name + ".Top = %s"})
	}
	return fields
}

func (w *printer) block(b *block) {
	w.line("L%d:", b.id)
	if b.spent > 0 {
		w.line("%s.Spend(%d)", w.Local("m"), b.spent)
	}
	for _, s := range b.steps {
		if s.text != "" {
			w.line("%s", s.text)
		}
	}
	next := b.next
	switch {
	case b.split != nil && !w.A.Boundaries:
		w.site(b)
	case b.test != "" && next[0].id == b.id+1 && next[0] != next[1]:
		w.line("if !(%s) {\ngoto L%d\n}", b.test, next[1].id)
	case b.test != "":
		w.line("if %s {\ngoto L%d\n}", b.test, next[0].id)
		next = next[1:]
	case b.enters != nil:
		for _, f := range w.fields(new(site)) {
			w.line("%s = %s", w.start(b.enters, f), f.get)
		}
		w.line("%s.Enter(%v)", cmp.Or(b.enters.cells, w.Local("m")), b.enters.linear)
	case b == b.scope.last && !w.A.Boundaries:
		w.backUp(b.scope)
	}
	if len(next) > 0 && next[0].id != b.id+1 {
		w.line("goto L%d", next[0].id)
	}
}

func (w *printer) site(b *block) {
	i, s, split := slices.Index(w.sites, b), b.split, w.Local("split")
	var values []string
	for _, f := range w.fields(s) {
		values = append(values, f.get)
	}
	if values == nil {
		w.line("%s, _ = %s // %s", s.answer.name, s.call, s.where)
		return
	}
	w.line("if %s, %s := %s; %[2]s { // %[4]s", w.Local("side"), split, s.call, s.where)
	w.line("%s, %s = %s, append(%[2]s, %[4]s{%s})", s.answer.name, w.numbered("saved", i), w.Local("side"), w.numbered("state", i), strings.Join(values, ", "))
	w.line("} else {\n%s = %s\n}", s.answer.name, w.Local("side"))
}

// start names the variable that holds the state of a pool at the start of s.
func (w *printer) start(s *scope, f field) string { return w.numbered(f.name+"At", s.id) }

// backUp ends a path, and goes on from the split that the walk flips next.
func (w *printer) backUp(s *scope) {
	m, at, side, last := w.Local("m"), w.Local("site"), w.Local("side"), w.Local("last")
	sites := slices.ContainsFunc(w.sites, func(b *block) bool { return b.scope == s })
	if !sites {
		side = "_"
	}
	switch {
	case s.outer != nil:
		w.line("switch %s, %s, %s := %s.Leave(%s); %[2]s {", w.Local("mean"), at, side, cmp.Or(s.cells, m), s.result.name)
		w.line("case -2:\ngoto L%d\ncase -1:\n%s = %s", s.first.id, s.result.name, w.Local("mean"))
		for _, f := range w.fields(new(site)) {
			w.line(f.set, w.start(s, f))
		}
	case sites:
		w.line("switch %s, %s := %s.Return(%s); %[1]s {", at, side, m, s.result.name)
	default:
		w.line("%s.Return(%s)", m, s.result.name)
		return
	}
	for i, b := range w.sites {
		if b.scope != s {
			continue
		}
		w.line("case %d:", b.split.id)
		if fields := w.fields(b.split); len(fields) > 0 {
			w.line("%s := &%s[len(%[2]s)-1]\n%[2]s = %[2]s[:len(%[2]s)-1]", last, w.numbered("saved", i))
			for _, f := range fields {
				w.line(f.set, last+"."+f.name)
			}
		}
		w.line("%s = %s\ngoto L%d", b.split.answer.name, side, b.next[0].id)
	}
	w.line("}")
}
