package resume

import (
	"maps"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// planTrails finds the scout's stores that must be undone: those after a site to memory that its paths can get at.
func (p *plainForm) planTrails() {
	for _, r := range p.resumptions {
		needed := analysis.Memory{}
		for _, root := range p.roots(r.path[0]) {
			maps.Copy(needed, root.Beyond())
		}
		p.reachable(r.scout, func(b *block) {
			for _, s := range writes(b) {
				if s.hidden || s.written.Overlaps(needed) {
					p.onTrail[s] = p.onTrail[s] || !isKink(r.Boundary)
				}
			}
		})
	}
}

// protect puts the code that saves memory ahead of each store that needs it.
func (p *plainForm) protect() {
	for _, final := range []bool{false, true} { // The first round only learns how many trails there are.
		for _, s := range writes(p.blocks...) {
			always, needed := p.onTrail[s]
			if !needed {
				continue
			} else if s.unsafe != "" {
				giveUp(s.unsafe)
			}
			if undo := s.undo(); final && always {
				s.text = undo + "\n" + s.text
			} else if final {
				s.text = "if " + p.Local("awake") + " {\n" + undo + "\n}\n" + s.text
			}
		}
	}
}

// boundTrails has each loop that adds to a trail see that this does not fill the memory.
func (p *plainForm) boundTrails() {
	for _, blocks := range [][]*block{p.scouts, p.paths} {
		adds := map[*loop]bool{}
		for _, s := range writes(blocks...) {
			_, needed := p.onTrail[s]
			adds[s.loop] = adds[s.loop] || needed
		}
		for _, b := range blocks {
			for i, s := range b.steps {
				if h, ok := s.mark.(head); ok && h.header != nil && adds[h.loop] {
					b.steps[i].text += "\n" + p.Runtime("Trailed") + "(" + p.trailed()[0].get + ")"
				}
			}
		}
	}
}
