package resume

import (
	"fmt"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// repeat writes a sub-model once, and has a genrt.Cells walk it again for each of its results. It returns
// the name of that. body calls end with each path's outputs.
func (f *frame) repeat(outputs int, body func(end func(*frame, []value))) (cells string) {
	cells = f.numbered("cells", len(f.state))
	f.state = append(f.state, fmt.Sprintf("%s := %s(%s)\n_ = %[1]s", cells, f.Universal("new"), f.Runtime("Cells")))
	f.emit(nil, fmt.Sprintf("%s.Open(%s, %d)", cells, f.Local("m"), outputs))
	f.cut()
	again := f.at
	mean := f.submodel(float, true, cells, func(end func(*frame, value)) {
		body(func(g *frame, results []value) {
			end(g, g.assign(active(float), combine(cells+".Pick(§)", list(results))))
		})
	})
	f.branch(f.assign(place{Type: types.Typ[types.Bool]}, combine(cells+".Again(§)", mean)), func(i int) {
		if i == 0 {
			f.jump(again)
		}
	})
	return cells
}

// averageCall returns the mean of a call that is a region by itself.
func (f *frame) averageCall(n *ssa.Call) value {
	cells := f.repeat(1, func(end func(*frame, []value)) { end(f, []value{f.number(f.callValue(n))}) })
	return f.assign(f.In.Place(n), literal(cells+".Mean(0)"))
}

// average writes out a region that leaves more than sums behind.
func (f *frame) average(r *analysis.Region) {
	outputs, number := r.Outputs(), active(float)
	cells := f.repeat(len(outputs), func(end func(*frame, []value)) {
		f.scope.stores = r.Stores
		f.alone(r, func(g *frame) {
			var results []value
			for _, v := range outputs {
				result := g.load(g.get(v))
				if slices.Contains(r.Lists, v) {
					result = g.assign(number, combine("§[0]", result))
				}
				results = append(results, g.number(result))
			}
			end(g, results)
		})
	})
	if r.Stores {
		f.changes(f.emit(nil, cells+".Store()"), func() string {
			k := f.Local("k")
			return fmt.Sprintf("for _, %s := range %s.Addresses() {\n%s.Spend(1)\n%s\n}", k, cells, f.Local("m"), f.save(k, number))
		})
	}
	for i, v := range outputs {
		f.receive(r, v, f.assign(number, literal(fmt.Sprintf("%s.Mean(%d)", cells, i))))
	}
}

// receive gives one of a region's outputs its mean.
func (f *frame) receive(r *analysis.Region, v ssa.Value, mean value) {
	switch {
	case slices.Contains(r.Sums, v):
		f.addTo(v, mean)
		return
	case slices.Contains(r.Lists, v):
		mean = f.appendEach(f.get(v).Part(0), f.load(f.get(v)), []value{{cell: &cell{once: mean}}})
	case slices.Contains(r.Declared, v):
		f.values[v] = f.alloc(v.(*ssa.Alloc))
	}
	f.store(f.get(v), mean)
}

// noteCells comes before a store, and tells the regions around it of the cells that it overwrites.
func (f *frame) noteCells(address ssa.Value) {
	content := f.In.Place(address).Part(0)
	for s := f.scope; s != nil; s = s.outer {
		if s.stores && f.In.HoldsCells(content) {
			f.noteEach(s, f.get(address), content)
		}
	}
}

func (f *frame) noteEach(s *scope, address value, content place) {
	if _, whole := content.Type.Underlying().(*types.Struct); !whole {
		f.emit(nil, s.cells+".Note(§)", address)
		return
	}
	for i, part := range content.Parts() {
		f.noteEach(s, f.pure(part.Address(), "&§", address.with(f.Field(address.operand(), i).Text, part)), part)
	}
}
