package resume

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// watch is a loop in which the scout keeps its state, for paths to compare theirs with. Both early stops
// (merge.go, rejoin.go) are only for paths that resumed within the very run of the loop that was kept.
type watch struct {
	*loop
	form *plainForm
	// within are the sites whose paths can get to the loop's head and its ways out.
	within []*resumption
	// The rest is what the loop does, with all inside it. renewed has the slots that it declares.
	set       map[*variable]bool
	renewed   map[string]bool
	writes    []*step
	allReads  []read
	allocated analysis.Memory
	draws     bool

	// turns names the genrt.Turns, and turn the type of what that keeps. wait counts the turns up to the next look,
	// and is not positive while there is none to come.
	turns, turn, wait string
	buffers           []buffer
}

// watchOf returns nil if the loop has no flips to speak of, or does what cannot be followed.
func (p *plainForm) watchOf(l *loop) *watch {
	w := &watch{loop: l, form: p, set: map[*variable]bool{}, renewed: map[string]bool{}, allocated: analysis.Memory{}}
	w.within = slices.DeleteFunc(slices.Clone(p.resumptions), func(r *resumption) bool { return !r.loop.within(l) || r.part != l.part })
	if !slices.ContainsFunc(w.within, func(r *resumption) bool { return !isKink(r.Boundary) }) { // Kinks mostly sleep.
		return nil
	}
	for b := range l.blocks {
		if !l.header.Dominates(b) { // It can be entered elsewhere.
			return nil
		}
	}
	for _, b := range p.scouts {
		for i, s := range b.steps {
			if !s.loop.within(l) {
				continue
			} else if s.hidden {
				return nil
			}
			for _, v := range s.defs {
				w.set[v] = true
			}
			switch mark := s.mark.(type) {
			case declaration:
				w.renewed[string(mark)] = true
			case head:
				w.allReads = append(w.allReads, mark.reads...)
				maps.Copy(w.allocated, analysis.Within(mark.made...))
			}
			if len(s.written) > 0 {
				w.writes = append(w.writes, &b.steps[i])
			}
			w.draws = w.draws || s.draws
		}
	}
	return w
}

// heads calls visit for each loop whose head a path may come to, with the place of that in the scout.
func (p *plainForm) heads(visit func(l *loop, b *block, i int)) {
	for _, b := range p.scouts {
		for i, s := range b.steps {
			if h, ok := s.mark.(head); ok && h.header != nil && p.twin[b] != nil {
				visit(h.loop, b, i)
			}
		}
	}
}

// install has the sites start the watch. The scout is to keep the fields.
func (w *watch) install(fields []field) {
	p := w.form
	k := len(p.watches)
	w.turns, w.turn, w.wait = p.numbered("turns", k), p.numbered("turn", k), p.numbered("wait", k)
	w.buffers = append(w.buffers, buffer{pool{w.turns, p.Runtime("Turns") + "[" + w.turn + "]"}, resetByMethod})
	p.watches, p.state = append(p.watches, w), append(p.state, structure(w.turn, fields))
	for _, r := range w.within {
		r.watches = append(r.watches, w)
	}
	for _, b := range p.blocks {
		for i, s := range b.steps {
			if s.mark == (entry{w.loop}) {
				b.steps[i].text = strings.TrimPrefix(s.text+"\n"+w.wait+" = 0", "\n")
			}
		}
	}
}

const resetByMethod = "%s := %s\n%[1]s.Reset()"

// turnFields are what a site saves of the loops that are watched for its paths.
func (r *resumption) turnFields() (fields []field) {
	for _, w := range r.watches {
		fields = append(fields, field{w.wait, "int", w.wait, w.wait + " = %s"}, field{w.turns, "[2]int", w.turns + ".Mark()", w.turns + ".Resume(%s)"})
	}
	return fields
}

// begin spells what the scout does before it saves its state within the loop. It keeps nothing before that.
func (w *watch) begin() string {
	return fmt.Sprintf("if %s <= 0 {\n%[1]s = 1\n%s.Begin()\n}", w.wait, w.turns)
}

func fieldsOf(variables []*variable) (fields []field) {
	for _, v := range variables {
		fields = append(fields, field{name: v.name, typ: v.typ, get: v.name})
	}
	return fields
}

// record spells how the scout keeps some of the fields.
func (w *watch) record(fields []field) string {
	var values []string
	for _, f := range fields {
		values = append(values, f.name+": "+f.get)
	}
	return fmt.Sprintf("%s.Add(%s, %t, %s{%s})", w.turns, w.form.Local("m"), w.draws, w.turn, strings.Join(values, ", "))
}

// same spells further conditions: that the variables are as they were kept in then, and that all else is too.
func (w *watch) same(variables []*variable) (text string) {
	then := w.form.Local("then")
	for _, v := range variables {
		if analysis.IsFloat(v.Type) { // 0 and -0 differ
			text += fmt.Sprintf(" && %s(%s(%s.%s)) == %[1]s(%[2]s(%[4]s))", w.form.math("Float64bits"), w.form.Universal("float64"), then, v.name)
		} else {
			text += fmt.Sprintf(" && %s.%s == %[2]s", then, v.name)
		}
	}
	return text + fmt.Sprintf(" && %s.Meets(%s)", w.turns, w.form.Local("m"))
}
