package resume

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// store marks s as a write, which undo prepares to take back.
func (f *frame) store(s *step, undo func() string) *step {
	clear(f.known)
	s.undo = undo
	return s
}

// save returns code that puts what a pointer refers to on the trails. Each word
// goes by itself, so no two trails hold the same memory and their order is free.
func (p *program) save(pointer string, t types.Type, depth int) string {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return p.saveElements(pointer, u.Elem(), depth)
	case *types.Struct:
		var lines []string
		for field := range u.Fields() {
			if !field.Exported() && !p.Sees(field.Pkg()) {
				return p.saveWhole(pointer, t)
			}
			if field.Name() != "_" {
				lines = append(lines, p.save("(&"+pointer+"."+field.Name()+")", field.Type(), depth))
			}
		}
		return strings.Join(lines, "\n")
	}
	if !isNumber(t) && t != t.Underlying() {
		t = t.Underlying()
		pointer = "(*" + p.Type(t) + ")(" + pointer + ")"
	}
	return p.saveWhole(pointer, t)
}

func (p *program) saveWhole(pointer string, t types.Type) string {
	return fmt.Sprintf("%s.Save(%s)", p.pool(&p.trails, "trail", t).name, pointer)
}

func (p *program) saveElements(of string, elem types.Type, depth int) string {
	k := p.numbered("k", depth)
	return fmt.Sprintf("for %s := range %s {\n%s.Spend(1)\n%s\n}", k, of, p.local("m"), p.save("(&"+of+"["+k+"])", elem, depth+1))
}

func (f *frame) arena(elem types.Type) value { return literal(f.pool(&f.arenas, "arena", elem).name) }

// largest is the most bytes of a variable for which an arena's count of elements
// still bounds its size.
const largest = 1 << 10

// setOnce reports whether a variable is set where it is declared, and after that
// only read, if also by closures. It then needs no memory.
func setOnce(n *ssa.Alloc) bool {
	users := *n.Referrers()
	first := slices.IndexFunc(n.Block().Instrs, func(i ssa.Instruction) bool { return slices.Contains(users, i) })
	if first < 0 {
		return false
	}
	store, ok := n.Block().Instrs[first].(*ssa.Store)
	return ok && store.Addr == n && onlyRead(n, store)
}

func onlyRead(address ssa.Value, except ssa.Instruction) bool {
	return !slices.ContainsFunc(*address.Referrers(), func(user ssa.Instruction) bool {
		if closure, ok := user.(*ssa.MakeClosure); ok {
			return !onlyRead(closure.Fn.(*ssa.Function).FreeVars[slices.Index(closure.Bindings, address)], nil)
		}
		_, load := user.(*ssa.UnOp)
		return !load && user != except
	})
}

func (f *frame) alloc(n *ssa.Alloc) value {
	if setOnce(n) {
		return value{cell: new(value)}
	}
	t := elementType(n.Type())
	if array, ok := t.Underlying().(*types.Array); ok && n.Heap {
		return f.assign(n.Type(), combine("(§)(§.Make(§, §))", literal(f.Type(n.Type())), f.arena(array.Elem()), literal(fmt.Sprint(array.Len())), literal(fmt.Sprint(array.Len()))))
	}
	if n.Heap && f.Size(t) > largest {
		return f.assign(n.Type(), literal("new("+f.Type(t)+")"))
	}
	if n.Heap {
		return f.assign(n.Type(), combine("&§.Make(1, 1)[0]", f.arena(t)))
	}
	// Nothing refers to it beyond its scope, so one place serves every time round.
	// The padding keeps other workers off its cache lines.
	slot := f.numbered("slot", len(f.state))
	f.state = append(f.state, fmt.Sprintf("%s := &new(struct {\n_ [128]byte\nv %s\n_ [128]byte\n}).v", slot, f.Type(t)))
	f.store(f.emit(nil, "*§ = *new(§)", literal(slot), literal(f.Type(t))), func() string { return f.save(slot, t, 0) })
	return literal(slot)
}

func (f *frame) builtin(n *ssa.Call, name string, args []value) value {
	t := n.Type()
	var elem types.Type
	if len(args) > 0 {
		elem = elementType(n.Call.Args[0].Type())
	}
	overwrite := func(s *step, slice value) {
		f.store(s, func() string { return f.saveElements(slice.text, elem, 0) })
	}
	switch name {
	case "len", "cap":
		return f.pure(t, name+"(§)", args[0])
	case "min", "max", "real", "imag", "complex":
		return f.pure(t, f.Universal(name)+"(§)", list(args))
	case "ssa:wrapnilchk":
		return args[0]
	case "append":
		grown := f.assign(t, combine("§.Grow(§, len(§))", f.arena(elem), args[0], args[1]))
		r := f.assign(t, combine("append(§, §...)", grown, args[1]))
		overwrite(&f.at.steps[len(f.at.steps)-1], combine("§[len(§):][:len(§)]", grown, grown, args[1]))
		return r
	case "copy":
		r := f.assign(t, combine("copy(§)", list(args)))
		overwrite(&f.at.steps[len(f.at.steps)-1], args[0])
		return r
	case "clear", "delete":
		s := f.emit(nil, name+"(§)", list(args))
		if _, isMap := n.Call.Args[0].Type().Underlying().(*types.Map); isMap {
			f.store(s, nil).unsafe = writesToMap
		} else {
			overwrite(s, args[0])
		}
		return value{}
	}
	giveUp("it calls " + name)
	return value{}
}

// opaque calls a function that was not translated.
func (f *frame) opaque(n *ssa.Call, callee *ssa.Function, args []value) value {
	fn, _ := callee.Object().(*types.Func)
	if fn == nil {
		giveUp("it calls " + callee.Name())
	}
	if fn.FullName() == "slices.Clone" {
		grown := combine("§.Grow(§[:0:0], len(§))", f.arena(elementType(n.Type())), args[0], args[0])
		return f.assign(n.Type(), combine("append(§, §...)", grown, args[0]))
	}
	name := f.Qualify(fn)
	if fn.Signature().Recv() != nil {
		name = "(" + f.Type(n.Call.Args[0].Type()) + ")." + fn.Name()
	} else if len(callee.TypeArgs()) > 0 {
		var texts []string
		for _, t := range callee.TypeArgs() {
			texts = append(texts, f.Type(t))
		}
		name += "[" + strings.Join(texts, ", ") + "]"
	}
	format := "§(§)"
	if fn.Signature().Variadic() {
		format = "§(§...)"
	}
	r := f.several(n.Type(), combine(format, literal(name), list(args)))

	var undo []func() string
	s := &f.at.steps[len(f.at.steps)-1]
	for i, writes := range f.Writes(fn) {
		t, arg := n.Call.Args[i].Type(), args[i].text
		_, slice := t.Underlying().(*types.Slice)
		_, pointer := t.Underlying().(*types.Pointer)
		switch {
		case !writes:
		case t.String() == "*math/rand/v2.Rand":
			undo = append(undo, func() string { return f.saveWhole(f.local("m")+".Draws("+arg+")", types.Typ[types.Int]) })
		case slice && f.Flat(t) && fn.Pkg().Path() != "slices", fn.FullName() == "slices.Reverse", fn.FullName() == "slices.Sort":
			undo = append(undo, func() string { return f.saveElements(arg+"[:cap("+arg+")]", elementType(t), 0) })
		case pointer && f.Flat(t) && fn.Pkg().Path() != "math/rand/v2":
			undo = append(undo, func() string { return f.save(arg, elementType(t), 0) })
		default:
			s.unsafe = "it calls " + fn.FullName() + " after a comparison, and what that changes cannot be undone"
		}
	}
	if undo != nil || s.unsafe != "" {
		f.store(s, func() string {
			var lines []string
			for _, code := range undo {
				lines = append(lines, code())
			}
			return strings.Join(lines, "\n")
		})
	}
	return r
}
