package resume

import (
	"fmt"
	"slices"
)

// The plain form has the model twice. The first copy is the scout: it makes the unflipped run, and saves
// its variables at each site that is to be flipped. The second runs each flipped path from there. Most of the time
// goes to that one, so it does next to nothing that the original does not: it only looks out for ties. It is a
// function of its own, which leaves it all the registers.

// resumption is a site with what its flipped paths do.
type resumption struct {
	*site
	choice
	scout *block // that ends with it
	loop  *loop
	// path has the blocks of the second copy that may run, beginning with the first.
	path     []*block
	snapshot string
	watches  []*watch
}

// plainForm is a program on its way to being printed for a Flipper.
type plainForm struct {
	*program
	resumptions []*resumption
	// scouts are the blocks of the first copy, and paths those of the second. twin leads from one to the other.
	scouts, paths []*block
	twin          map[*block]*block
	// onTrail says of each step that a trail must undo whether it needs that even while the kinks sleep.
	onTrail map[*step]bool
	copies  []*pool
	watches []*watch
	// constants are the steps that set them.
	constants []step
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
	form := &plainForm{program: p, scouts: p.blocks, twin: map[*block]*block{}, onTrail: map[*step]bool{}}
	form.hoistConstants()
	p.findLive()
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
	form.planTrails()
	form.planMerges()
	form.planRejoins()
	form.protect()
	form.boundTrails()
	return form.print()
}

// hoistConstants takes out the steps that set them. Each copy starts with those, so that no site saves a constant.
func (p *plainForm) hoistConstants() {
	for _, b := range p.blocks {
		b.steps = slices.DeleteFunc(b.steps, func(s step) bool {
			constant := len(s.defs) == 1 && s.defs[0].constant != ""
			if constant {
				p.constants = append(p.constants, s)
			}
			return constant
		})
	}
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
			if seen[b] = true; p.twin[b] == nil {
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
	}
	for _, b := range p.scouts {
		twin := p.twin[b]
		if twin == nil {
			continue
		}
		if p.paths = append(p.paths, twin); passed[b] {
			for _, next := range b.next {
				twin.next = append(twin.next, p.twin[next])
			}
		}
		if end, ok := b.lastMark().(exit); ok && stopped[b] {
			text := p.end(end.sums...)
			if passed[b] {
				text = fmt.Sprintf("if %s.part == %d {\n%s\n}", p.Local("from"), end.id, text)
			}
			twin.steps[len(twin.steps)-1].text = text
		} else if c, ok := b.lastMark().(choice); ok && c.distance != "" {
			twin.steps[len(twin.steps)-1].text = fmt.Sprintf("if %s%s.MayTie(%s) && %[2]s.Flips(%[3]s, %d) { // %s\n%s = %s\n}",
				p.awake(c), p.Local("m"), c.distance, b.split.id, b.split.where, b.split.answer.name, c.other)
		} else if b == p.scope.last {
			twin.steps[len(twin.steps)-1].text = p.end(p.scope.result.value())
		}
	}
	p.blocks = slices.Concat(p.scouts, p.paths)
}

// end spells the end of a flipped path.
func (p *plainForm) end(outcomes ...value) (text string) {
	for _, v := range outcomes {
		text += fmt.Sprintf("%s.End(%s)\n", p.Local("m"), v.text)
	}
	return text + "return"
}

// awake spells the start of a site's condition.
func (p *program) awake(c choice) string {
	if isKink(c.Boundary) {
		return p.Local("awake") + " && "
	}
	return ""
}
