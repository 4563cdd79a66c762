package resume

import (
	"fmt"
	"go/types"
	"maps"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// A flipped path must leave memory as it found it. A trail would double the cost of each store, so the path
// first copies all that it may write. Whatever was there before, it can only get at by way of the variables
// that are live at its site, or of a slot. What those lead to by a way that cannot be spelt goes on a trail after all.

// snapshot is a search of what some values lead to.
type snapshot struct {
	*plainForm
	written analysis.Memory
	// lost gathers the memory that it cannot get at.
	lost analysis.Memory
	// open are the types that the search is within.
	open   []types.Type
	looped bool
}

// roots returns the values by which code that starts at b gets at memory.
func (p *plainForm) roots(b *block) []value {
	roots := slices.Clone(p.slots)
	for _, v := range p.variables {
		if b.live[v.id] && v.constant == "" {
			roots = append(roots, v.value())
		}
	}
	return roots
}

// writes returns the steps of the blocks that change memory.
func writes(blocks ...*block) (steps []*step) {
	for _, b := range blocks {
		for i, s := range b.steps {
			if len(s.written) > 0 || s.hidden {
				steps = append(steps, &b.steps[i])
			}
		}
	}
	return steps
}

func (p *plainForm) planSnapshots() {
	for _, final := range []bool{false, true} { // The first round only learns which stores need a trail.
		p.copies = nil
		for _, r := range p.resumptions {
			var lost analysis.Memory
			steps := writes(r.path...)
			r.snapshot, lost = p.snapshotAt(r.path[0], steps)
			for _, step := range steps {
				if !final && (step.hidden || step.written.Overlaps(lost)) {
					p.onTrail[step] = true
				}
			}
		}
	}
}

// snapshotAt spells the copying, at the start of b, of what the steps write without a trail. It cannot get at lost.
func (p *plainForm) snapshotAt(b *block, steps []*step) (text string, lost analysis.Memory) {
	s := &snapshot{plainForm: p, written: analysis.Memory{}, lost: analysis.Memory{}}
	for _, step := range steps {
		if !p.onTrail[step] {
			maps.Copy(s.written, step.written)
		}
	}
	for _, root := range p.roots(b) {
		text += s.follow(spell.Operand{Text: root.text, Place: root.place})
	}
	return text, s.lost
}

// putOffSnapshots has paths that resume in a search take theirs only as they leave it, which spares those that
// rejoin. That is as good, since the loop writes nothing, provided that the roots at each way out cover all.
// Each site has one innermost loop, so none is put off twice.
func (w *watch) putOffSnapshots() {
	if w.nests || w.writes != nil {
		return
	}
	p, texts := w.form, map[*step]string{}
	var steps []*step
	for _, r := range w.within {
		steps = append(steps, writes(r.path...)...)
	}
	for _, b := range p.paths {
		i, first := w.departure(b)
		if i < 0 {
			continue
		}
		text, lost := p.snapshotAt(b, steps)
		if !first || slices.ContainsFunc(steps, func(s *step) bool { return !p.onTrail[s] && s.written.Overlaps(lost) }) {
			return
		} else if text != "" {
			texts[&b.steps[i]] = fmt.Sprintf("\nif %s > 0 {\n%s}", w.wait, text)
		}
	}
	for s, text := range texts {
		s.text += text
	}
	for _, r := range w.within {
		r.snapshot = ""
	}
}

// follow spells the copying of the written memory that o leads to.
func (s *snapshot) follow(o spell.Operand) (text string) {
	beyond := o.Beyond()
	if !o.Refers() || !beyond.Overlaps(s.written) {
		return ""
	}
	if slices.ContainsFunc(s.open, func(t types.Type) bool { return types.Identical(t, o.Type) }) {
		maps.Copy(s.lost, beyond)
		return ""
	}
	s.open = append(s.open, o.Type)
	defer func() { s.open = s.open[:len(s.open)-1] }()
	switch t := o.Type.Underlying().(type) {
	case *types.Struct:
		for i := range t.NumFields() {
			if t.Field(i).Name() != "_" && o.Part(i).Beyond().Overlaps(s.written) {
				text += s.follow(s.Field(o, i))
			}
		}
	case *types.Pointer:
		if text = s.keep("One", o.Text, o.Part(0)) + s.follow(spell.Operand{Text: "(*" + o.Text + ")", Place: o.Part(0), Addressable: true}); text != "" {
			text = "if " + o.Text + " != nil {\n" + text + "}\n"
		}
	case *types.Slice: // which may be extended
		text = s.keep("All", o.Text, o.Part(0)) + s.each(o.Text+"[:"+s.Universal("cap")+"("+o.Text+")]", o.Part(0))
	case *types.Array:
		text = s.each(o.Text, o.Part(0))
	case *types.Interface:
		for _, held := range o.Held() {
			v, ok := s.numbered("held", len(s.open)), s.Local("ok")
			if inner := s.follow(spell.Operand{Text: v, Place: held, Addressable: true}); inner != "" {
				text += fmt.Sprintf("if %s, %s := %s; %[2]s {\n%[4]s}\n", v, ok, s.Assert(o, held.Type, false), inner)
			}
		}
	default:
		maps.Copy(s.lost, beyond)
	}
	return text
}

func (s *snapshot) keep(method, text string, content place) string {
	if !analysis.Within(content).Overlaps(s.written) {
		return ""
	}
	return fmt.Sprintf("%s.%s(%s)\n", s.pool(&s.copies, "copies", content).name, method, text)
}

// each follows the elements of a slice or an array. It does so in one loop at most, which bounds the
// cost by the size of the memory unless that is shared.
func (s *snapshot) each(elements string, element place) string {
	if s.looped {
		maps.Copy(s.lost, element.Beyond())
		return ""
	}
	k := s.Local("k")
	s.looped = true
	text := s.follow(spell.Operand{Text: elements + "[" + k + "]", Place: element})
	if s.looped = false; text == "" {
		return ""
	}
	return fmt.Sprintf("for %s := range %s {\n%s}\n", k, elements, text)
}
