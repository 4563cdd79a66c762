package resume

import (
	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// scope is the model, or a sub-model that is smoothed by itself. Its paths all
// come to its last block, which backs up to its sites.
type scope struct {
	first, last *block
	result      *variable
	outer       *scope
	linear      bool
	id          int
}

const drawsWithin = "a part that is smoothed by itself draws random numbers between its comparisons"

// submodel returns the mean of the code that body writes. That calls end with each path's result.
func (f *frame) submodel(p place, linear bool, body func(end func(*frame, value))) value {
	f.scopes++
	s := &scope{first: new(block), last: new(block), result: f.newVariable(active(p)), outer: f.scope, linear: linear, id: f.scopes}
	f.at.enters = s
	f.emit(nil, "") // so that no jump skips this block
	f.jump(s.first)
	f.scope = s
	f.start(s.first)
	f.emit(nil, "")
	body(func(g *frame, y value) {
		g.copyTo([]*variable{s.result}, []value{y})
		g.jump(s.last)
	})
	f.start(s.last)
	f.emit([]*variable{s.result}, "§", s.result.value()).text = ""
	f.scope = s.outer
	f.jump(new(block))
	f.start(f.at.next[0])
	return s.result.value()
}

// wholeFunction inlines a function marked //smooth:separate.
func (f *frame) wholeFunction(b *analysis.Body, args []value) value {
	if b.In.Drawn >= 0 {
		giveUp(drawsWithin)
	}
	return f.submodel(b.Returned()[0], false, func(end func(*frame, value)) {
		f.inline(b, args, nil, func(g *frame, results []value) { end(g, results[0]) })
	})
}

// separate adds to each of a region's sums the mean of what the region adds.
func (f *frame) separate(r *analysis.Region) {
	if r.Generator != nil || r.Global {
		giveUp(drawsWithin)
	}
	for _, sum := range r.Sums {
		total := f.get(sum)
		mean := f.submodel(total.Part(0), true, func(end func(*frame, value)) {
			g := f.within(r, func(g *frame, _ []value) { end(g, g.load(g.get(sum))) })
			for _, v := range r.Sums {
				g.values[v] = g.newCell(g.In.Place(v), literal(g.Num()+"{}"))
			}
			for _, v := range r.Copies {
				switch own := g.get(v); {
				case own.cell == nil:
					g.values[v] = g.newSlot(own.place)
					g.store(g.values[v], g.load(own))
				case own.cell.variable != nil:
					g.values[v] = g.newCell(own.place, g.load(own))
				}
			}
			g.walk(following(r.Start))
		})
		f.store(total, f.write(total.Part(0), f.tree("Add", []value{f.load(total), mean})))
	}
}
