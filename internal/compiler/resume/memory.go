package resume

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

// cell is a variable of the source that is only ever read or set as a whole. If it is set
// just once, before it is read, it is simply that value.
type cell struct {
	*variable
	once value
}

// accesses returns the loads and the stores of a variable, with those in the literals that
// capture it, and the instructions that make those. ok is false if it has any other use.
func accesses(address ssa.Value) (all []ssa.Instruction, ok bool) {
	for _, user := range ir.Users(address) {
		all = append(all, user)
		switch n := user.(type) {
		case *ssa.UnOp:
			ok = n.Op == token.MUL
		case *ssa.Store:
			ok = n.Val != address
		case *ssa.MakeClosure:
			if fn := n.Fn.(*ssa.Function); fn.Parent() != nil {
				var inner []ssa.Instruction
				inner, ok = accesses(fn.FreeVars[slices.Index(n.Bindings, address)])
				all = append(all, inner...)
			}
		}
		if !ok {
			return nil, false
		}
		ok = false
	}
	return all, true
}

func setOnce(n *ssa.Alloc, all []ssa.Instruction) bool {
	stores := slices.DeleteFunc(slices.Clone(all), func(i ssa.Instruction) bool { _, ok := i.(*ssa.Store); return !ok })
	return len(stores) == 1 && stores[0].Parent() == n.Parent() && !slices.ContainsFunc(all, func(i ssa.Instruction) bool {
		return i != stores[0] && i.Parent() == n.Parent() && !analysis.Precedes(stores[0], i)
	})
}

// onlyAppended reports whether an array only carries the elements that a call of append lists.
func onlyAppended(n *ssa.Alloc) bool {
	if n.Comment != "varargs" {
		return false
	}
	users := ir.Users(n)
	call, ok := ir.Users(users[len(users)-1].(*ssa.Slice))[0].(*ssa.Call)
	if !ok {
		return false
	}
	builtin, ok := call.Call.Value.(*ssa.Builtin)
	return ok && builtin.Name() == "append"
}

// declaration marks the step that clears the slot of this name.
type declaration string

// largest is the most words of a variable for which an arena's count of elements
// still bounds its size.
const largest = 1 << 7

func (f *frame) alloc(n *ssa.Alloc) value {
	p := f.In.Place(n)
	content := p.Part(0)
	all, whole := accesses(n)
	whole = whole && !f.In.HoldsCells(content)
	_, array := content.Type.Underlying().(*types.Array)
	large := types.SizesFor("gc", "amd64").Sizeof(content.Type) > 8*largest
	switch {
	case onlyAppended(n):
		cells := make([]value, content.Type.Underlying().(*types.Array).Len())
		for i := range cells {
			cells[i] = value{cell: new(cell), place: content.Part(0).Address()}
		}
		return value{tuple: cells}
	case whole && !slices.ContainsFunc(all, func(i ssa.Instruction) bool { _, load := i.(*ssa.UnOp); return load }):
		return value{cell: new(cell)} // It is never read.
	case whole && setOnce(n, all):
		return value{cell: new(cell), place: p}
	case f.isOpen(content) && divisible(n):
		return f.newFields(content)
	case whole:
		return f.newCell(p, f.zero(content))
	case array && n.Heap:
		size := literal(fmt.Sprint(content.Type.Underlying().(*types.Array).Len()))
		return f.assign(p, combine("(§)(§.Make(§, §))", literal(f.Type(p)), f.arena(content.Part(0)), size, size))
	case n.Heap && large:
		return f.assign(p, literal(f.Universal("new")+"("+f.Type(content)+")"))
	case n.Heap:
		return f.assign(p, combine("&§.Make(1, 1)[0]", f.arena(content)))
	}
	slot := f.newSlot(p)
	f.store(slot, f.zero(content))
	f.at.steps[len(f.at.steps)-1].mark = declaration(slot.text)
	return slot
}

func (p *program) zero(of place) value {
	return value{text: "*" + p.Universal("new") + "(" + p.Type(of) + ")", place: of}
}

func (f *frame) newCell(address place, initial value) value {
	return value{cell: &cell{variable: f.assign(address.Part(0), initial).uses[0]}, place: address}
}

// newSlot returns the address of a variable that nothing refers to beyond its scope, so that one
// place serves every time round. The padding keeps other workers off its cache lines.
func (f *frame) newSlot(address place) value {
	slot := f.numbered("slot", len(f.state))
	f.state = append(f.state, fmt.Sprintf("%s := &%s(struct {\n_ [16]uintptr\nv %s\n_ [16]uintptr\n}).v\n_ = %[1]s", slot, f.Universal("new"), f.Type(address.Part(0))))
	f.slots = append(f.slots, value{text: slot, place: address})
	return f.slots[len(f.slots)-1]
}

func (f *frame) load(address value) value {
	switch c := address.cell; {
	case address.fields != nil:
		return f.assemble(address.Part(0), func(i int) value { return f.load(address.fields[i]) })
	case c == nil:
		return f.pure(address.Part(0), "*§", address)
	case c.variable == nil:
		return c.once
	default: // The variable may change before this is used.
		return f.pure(c.place, "§", c.value())
	}
}

func (f *frame) store(address, v value) {
	switch c := address.cell; {
	case address.fields != nil:
		for i, field := range address.fields {
			f.store(field, f.field(v, i))
		}
	case c == nil:
		v = f.as(v, address.Part(0))
		s := f.changes(f.emit(nil, "*§ = §", address, v), func() string { return f.save(address.text, address.Part(0)) }, address.Part(0))
		s.put = &put{address: address.text, value: v.text, content: address.Part(0)}
	case address.Type == nil:
	case c.variable == nil:
		c.once = f.runtime(f.as(v, address.Part(0)))
	default:
		f.copyTo([]*variable{c.variable}, []value{v})
		delete(f.known, c.typ+" "+c.name)
	}
}

// changes marks s as a write to the places, which undo prepares to take back.
func (f *frame) changes(s *step, undo func() string, written ...place) *step {
	clear(f.known)
	s.undo, s.written = undo, analysis.Within(written...)
	return s
}

// save returns code that puts what a pointer refers to on the trail of its type. Memory may be
// on several trails, so if there are several, the order of the saves is kept too.
func (p *program) save(pointer string, content place) string {
	trail := p.pool(&p.trails, "trail", content)
	text := fmt.Sprintf("%s.Save(%s)", trail.name, pointer)
	if len(p.trails) > 1 {
		text += fmt.Sprintf("\n%s = append(%[1]s, %d)", p.Local("order"), slices.Index(p.trails, trail))
	}
	if array, ok := content.Type.Underlying().(*types.Array); ok && !p.A.Boundaries { // which bounds the trails
		text += fmt.Sprintf("\n%s.Spend(%d)", p.Local("m"), array.Len())
	}
	return text
}

func (p *program) saveElements(slice string, element place) string {
	k, spend := p.Local("k"), p.Local("m")+".Spend(1)\n"
	if p.A.Boundaries { // whose two forms must spend alike
		spend = ""
	}
	return fmt.Sprintf("for %s := range %s {\n%s%s\n}", k, slice, spend, p.save("&"+slice+"["+k+"]", element))
}

func (f *frame) arena(element place) value {
	if l := f.nest.loop; l != nil {
		l.made = append(l.made, element)
	}
	return literal(f.pool(&f.arenas, "arena", element).name)
}

// elements returns the slice v as one whose elements can be copied into the slice to. It
// reports whether that is a new slice.
func (f *frame) elements(v value, to place) (value, bool) {
	if _, slice := v.Type.Underlying().(*types.Slice); !slice || f.Type(v.Part(0)) == f.Type(to.Part(0)) {
		return v, false
	}
	r, k := f.assign(to, combine("§.Make(len(§), len(§))", f.arena(to.Part(0)), v, v)), f.Local("k")
	element := f.Convert(v.with(v.text+"["+k+"]", v.Part(0)).operand(), to.Part(0))
	f.emit(nil, "for "+k+" := range § {\n§["+k+"] = §\n}", v, r, literal(element))
	return r, true
}

// appendEach appends the values of some cells.
func (f *frame) appendEach(p place, slice value, cells []value) value {
	var elements []value
	for _, c := range cells {
		elements = append(elements, f.as(f.load(c), p.Part(0)))
	}
	count, grown := literal(itoa(len(cells))), f.assign(p, slice)
	f.emit(grown.uses, "if len(§)+§ > "+f.Universal("cap")+"(§) {\n§ = §.Grow(§, §)\n}", grown, count, grown, grown, f.arena(p.Part(0)), grown, count)
	r, room := f.assign(p, combine("append(§, §)", grown, list(elements))), combine("§[len(§):][:§]", grown, grown, count)
	f.changes(&f.at.steps[len(f.at.steps)-1], func() string { return f.saveElements(room.text, p.Part(0)) }, p.Part(0))
	if len(elements) == 1 {
		f.noteAppend(elements[0], p.Part(0))
	}
	return r
}

func (f *frame) builtin(n *ssa.Call, name string, args []value) value {
	p := f.In.Place(n)
	overwrite := func(slice value) {
		f.changes(&f.at.steps[len(f.at.steps)-1], func() string { return f.saveElements(slice.text, args[0].Part(0)) }, args[0].Part(0))
	}
	switch name {
	case "min", "max":
		if p.Retyped() {
			r := args[0]
			for _, other := range args[1:] {
				r = f.dialect.kink(f, name == "min", origin{n, f.In}, p, r, other)
			}
			return f.as(r, p)
		}
		fallthrough
	case "len", "cap", "real", "imag", "complex":
		for i, arg := range args {
			args[i] = f.runtime(arg)
		}
		return f.pure(p, f.Universal(name)+"(§)", list(args))
	case "ssa:wrapnilchk":
		return args[0]
	case "ssa:deferstack":
		return value{}
	case "print", "println":
		if f.A.Boundaries {
			return value{}
		}
	case "append":
		if cells := args[1].tuple; cells != nil {
			return f.appendEach(p, args[0], cells)
		}
		f.dialect.handle(f, combine("len(§)", args[1]))
		more, _ := f.elements(args[1], p)
		grown := f.assign(p, combine("§.Grow(§, len(§))", f.arena(p.Part(0)), args[0], more))
		r := f.assign(p, combine("append(§, §...)", grown, more))
		overwrite(combine("§[len(§):][:len(§)]", grown, grown, more))
		return r
	case "copy":
		f.dialect.handle(f, combine("§(len(§), len(§))", literal(f.Universal("min")), args[0], args[1]))
		from, _ := f.elements(args[1], args[0].place)
		r := f.assign(p, combine("copy(§, §)", args[0], from))
		overwrite(combine("§[:§(len(§), len(§))]", args[0], literal(f.Universal("min")), args[0], from))
		return r
	case "clear", "delete":
		if name == "delete" {
			args[1] = f.key(n.Call.Args[1])
		}
		s := f.emit(nil, f.Universal(name)+"(§)", list(args))
		if _, isMap := args[0].Type.Underlying().(*types.Map); isMap {
			f.changes(s, nil, args[0].Entries()).unsafe = writesToMap
		} else {
			overwrite(args[0])
		}
		return value{}
	}
	giveUp("it calls " + name)
	return value{}
}
