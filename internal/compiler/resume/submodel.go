package resume

import (
	"slices"

	"golang.org/x/tools/go/ssa"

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
	// cells names the genrt.Cells that walks it, if one does. stores is set if that must know of stores.
	cells  string
	stores bool
}

const drawsWithin = "a part that is smoothed by itself draws random numbers between its comparisons"

// submodel returns the mean of the code that body writes. That calls end with each path's result.
func (f *frame) submodel(p place, linear bool, cells string, body func(end func(*frame, value))) value {
	f.scopes++
	s := &scope{first: new(block), last: new(block), result: f.newVariable(active(p)), outer: f.scope, linear: linear, id: f.scopes, cells: cells}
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
	return f.submodel(b.Returned()[0], false, "", func(end func(*frame, value)) {
		f.inline(b, args, nil, func(g *frame, results []value) { end(g, results[0]) })
	})
}

// separate gives what a region leaves behind its mean.
func (f *frame) separate(r *analysis.Region) {
	if r.Generator != nil || r.Global {
		giveUp(drawsWithin)
	}
	if !r.OnlyAdds() {
		f.average(r)
		return
	}
	for _, sum := range r.Sums {
		f.addTo(sum, f.submodel(f.get(sum).Part(0), true, "", func(end func(*frame, value)) {
			f.alone(r, func(g *frame) { end(g, g.load(g.get(sum))) })
		}))
	}
}

func (f *frame) addTo(sum ssa.Value, term value) {
	total := f.get(sum)
	f.store(total, f.write(total.Part(0), f.tree("Add", []value{f.load(total), term})))
}

// alone writes out a region on variables of its own, and calls end wherever it is left.
func (f *frame) alone(r *analysis.Region, end func(*frame)) {
	g := f.within(r, func(g *frame, _ []value) { end(g) })
	for _, v := range r.Sums {
		g.values[v] = g.newCell(g.In.Place(v), literal(g.Num()+"{}"))
	}
	for _, v := range r.Lists {
		g.values[v] = g.newCell(g.In.Place(v), g.zero(g.In.Place(v).Part(0)))
	}
	for _, v := range slices.Concat(r.Copies, r.Sets) {
		switch own := g.get(v); {
		case own.cell == nil:
			g.values[v] = g.newSlot(own.place)
			g.store(g.values[v], g.load(own))
		case own.cell.variable != nil:
			g.values[v] = g.newCell(own.place, g.load(own))
		case slices.Contains(r.Sets, v): // This is the one place that sets it.
			g.values[v] = g.newCell(own.place, literal(g.Num()+"{}"))
		}
	}
	g.walk(following(r.Start))
}
