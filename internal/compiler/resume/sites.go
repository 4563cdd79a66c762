package resume

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/draw"
)

// flipping is the dialect of boundaries. Each choice is made crisply. Then a Tape records it, or a Flipper may change it.
type flipping struct {
	sites []analysis.Boundary
	parts int
}

// choice marks the step of a site in the plain form, which ends its block.
type choice struct {
	analysis.Boundary
	// distance is "" for a draw, with which nothing is tied. other is the answer on the far side.
	distance, other string
	part            *part
}

// part is a region in one inlined call.
type part struct{ id int }

// exit marks the end of a part in the plain form, which ends its block.
type exit struct {
	*part
	sums []value
}

var float = place{Type: types.Typ[types.Float64]}

func isKink(b analysis.Boundary) bool { return b.Kind == boundary.Kink }

func (d *flipping) reach(f *frame, instruction ssa.Instruction) bool {
	f.current = instruction
	f.account(instruction)
	for _, r := range f.In.Regions {
		if r.Start == instruction {
			if d.parts++; f.parts == nil {
				f.parts = map[*analysis.Region]*part{}
			}
			if f.parts[r] = (&part{d.parts}); !f.Flipping {
				f.emit(nil, f.Local("m")+".Enter()")
			}
		} else if slices.Contains(r.Ends, instruction) {
			f.leavePart(r)
		}
	}
	return true
}

func (f *frame) leavePart(r *analysis.Region) {
	var sums []value
	for _, address := range f.all(r.Sums) {
		sum := f.load(address)
		if sums = append(sums, sum); !f.Flipping {
			f.store(address, f.assign(sum.place, combine(f.Local("m")+".Sum(§)", sum)))
		}
	}
	if !f.Flipping {
		f.emit(nil, f.Local("m")+".Leave()")
		return
	}
	f.emit(nil, strings.Repeat("_, ", len(sums)-1)+"_ = §", list(sums)).mark = exit{f.parts[r], sums}
	f.cut()
}

// cut ends the current block, and goes on in a new one.
func (f *frame) cut() {
	f.jump(new(block))
	f.start(f.at.next[0])
}

// around returns the innermost part in which an instruction of f lies, or nil.
func (f *frame) around(instruction ssa.Instruction) *part {
	for ; f.Body != nil; f, instruction = f.caller, f.caller.current {
		for _, r := range f.In.Regions { // Inner ones come first.
			if r.Has(instruction) {
				return f.parts[r]
			}
		}
	}
	return nil
}

// visit follows the step that gave a site its crisp answer. record is the call of the Tape, up to its last argument.
func (d *flipping) visit(f *frame, b analysis.Boundary, answer, distance, other value, record func() value) {
	id := len(d.sites)
	if d.sites = append(d.sites, b); !f.Flipping {
		format := fmt.Sprintf("%s.§, %d) // §", f.Local("m"), id)
		if isKink(b) {
			format = "if " + f.Local("awake") + " {\n" + format + "\n}"
		}
		f.emit(nil, format, record(), literal(f.where(b.Pos)))
		return
	}
	s := f.emit(nil, "§§§", answer, distance, other)
	s.text, s.mark = "", choice{b, distance.text, other.text, f.around(f.current)}
	f.at.split, f.sites = &site{id: id, answer: answer.uses[0], where: f.where(b.Pos)}, append(f.sites, f.at)
	f.cut()
}

// float returns a number as a float64 that is no constant.
func (f *frame) float(v value) value { return f.runtime(f.bare(v)) }

// difference is visit for a site whose distance is a - b.
func (d *flipping) difference(f *frame, site analysis.Boundary, a, b, answer, other value) {
	distance := combine("§-§", f.float(a), f.float(b))
	d.visit(f, site, answer, distance, other, func() value { return combine("Compare(§, §, §", distance, f.indexOf(a), f.indexOf(b)) })
}

// indexOf spells a number's index on the tape.
func (f *frame) indexOf(v value) value {
	if v = f.number(v); v.node != nil {
		return literal("0")
	}
	return combine("§.I", v)
}

func (d *flipping) comparison(f *frame, n *ssa.BinOp, a, b value) value {
	if (n.Op == token.EQL || n.Op == token.NEQ) && !f.Flipping && f.In.Mode(n.Op, n.Pos()) == analysis.Smoothed {
		return combine(map[token.Token]string{token.NEQ: "!"}[n.Op]+f.Local("m")+".Equal(§, §)", f.float(a), f.float(b))
	}
	answer := f.assign(boolean, combine("§ "+n.Op.String()+" §", f.float(a), f.float(b)))
	switch site, is := f.In.Boundary(n); {
	case !is:
	case site.Kind == boundary.Comparison || isKink(site):
		d.difference(f, site, a, b, answer, combine("!§", answer))
	default:
		d.visit(f, site, answer, value{}, combine("!§", answer), func() value { return f.drawn(n, a, b) })
	}
	return answer
}

// drawn records a comparison with a draw.
func (f *frame) drawn(n *ssa.BinOp, sides ...value) value {
	draw, _ := f.In.Draw(n)
	factor := value{text: "1.0", place: float}
	if draw.Factor != nil {
		if factor = f.get(draw.Factor); factor.text == putOff {
			factor = f.write(factor.place, factor.node)
		}
	}
	return combine("Drawn(§, §, §", f.bare(f.get(draw.Number)), f.number(factor), f.number(sides[1-draw.Side]))
}

func (d *flipping) kink(f *frame, least bool, at origin, p place, a, b value) value {
	pick, opposite, op := f.Universal("max"), f.Universal("min"), ">"
	if least {
		pick, opposite, op = opposite, pick, "<"
	}
	x, y := f.float(a), f.float(b)
	r := combine(pick+"(§, §)", x, y)
	if !f.Flipping { // The index is picked without a branch, which would be hard to predict.
		index := f.assign(place{Type: types.Typ[types.Int32]}, f.indexOf(a))
		f.emit(index.uses, "if § "+op+" § {\n"+index.text+" = §\n}§", y, x, f.indexOf(b), index.with("", place{}))
		r = combine(f.Num()+"{V: §, I: §}", r, index)
	}
	r = f.assign(active(p), r)
	if site, is := at.boundary(); is {
		d.difference(f, site, a, b, r, combine(opposite+"(§, §)", x, y))
	}
	return r
}

func (d *flipping) abs(f *frame, at origin, p place, a value) value {
	site, is := at.boundary()
	if call := at.Instruction.(*ssa.Call); !is && call.Call.StaticCallee() != nil {
		return f.arithmetic(call, "Abs", a)
	}
	r := f.write(p, f.tree("Abs", []value{a}))
	if is {
		d.difference(f, site, a, value{text: "0.0", place: float}, r, combine("-§", r))
	}
	return r
}

func (d *flipping) round(f *frame, mode draw.Mode, at origin, x value) value {
	name := ""
	for known, m := range draw.Modes {
		if m == mode {
			name = known
		}
	}
	v := f.float(x)
	r := f.assign(float, combine(f.math(name)+"(§)", v))
	if site, is := at.boundary(); is {
		distance := combine(fmt.Sprintf("%s(%d, §)", f.Runtime("Step"), mode), v)
		d.visit(f, site, r, distance, combine(fmt.Sprintf("%s(%d, §)", f.Runtime("Beyond"), mode), v), func() value {
			return combine("Compare(§, §, 0", distance, f.indexOf(x))
		})
	}
	return r
}

func (*flipping) global(f *frame, t types.Type) string { return f.generator("Global", t) }

// generator spells a generator that a method of the Runner hands out, as a t.
func (p *program) generator(method string, t types.Type) string {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	text := p.Local("m") + "." + method + "()"
	if types.Unalias(t).(*types.Named).Obj().Pkg().Path() == "math/rand" {
		return p.Runtime("Old") + "(" + text + ")"
	}
	return text
}

// handle spends first, which also stops a flipped run before it asks for far too much memory.
func (*flipping) handle(f *frame, count value) { f.emit(nil, f.Local("m")+".Spend(§ >> 2)", count) }
