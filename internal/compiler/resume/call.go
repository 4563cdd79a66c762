package resume

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"github.com/smoothad/smooth/internal/engine/draw"
)

// startGenerators makes what the model draws from in place of the global generators.
func (f *frame) startGenerators() {
	for _, pkg := range []string{"math/rand", "math/rand/v2"} {
		if p, ok := f.A.Draws[pkg]; ok {
			f.generators[pkg] = f.assign(p, literal(f.dialect.global(f, p.Type)))
		}
	}
}

func (f *frame) callValue(n *ssa.Call) value {
	args := f.all(n.Call.Args)
	if b, ok := n.Call.Value.(*ssa.Builtin); ok {
		return f.builtin(n, b.Name(), args)
	}
	var got []value
	switch site := f.In.Site(n); {
	case site.Global != "":
		got = f.invoke(n, site.Callee.Body, append([]value{f.generators[site.Global]}, args...), nil)
	case site.Callee != nil:
		got = f.invoke(n, site.Callee.Body, args, nil)
	case n.Call.IsInvoke():
		got = f.dispatch(n, site, args)
	default:
		callee := f.get(n.Call.Value)
		if callee.code == nil {
			giveUp("it calls a function value that is picked at run time")
		}
		got = f.invoke(n, callee.code, args, callee.bindings)
	}
	if len(got) == 1 {
		return f.as(got[0], f.In.Place(n))
	}
	return value{tuple: got}
}

// dispatch calls a method of an interface, by trying each type that it may hold.
func (f *frame) dispatch(n *ssa.Call, site *analysis.Site, args []value) []value {
	face, e := f.get(n.Call.Value), f.In.EffectsOf(n)
	if plain, _ := site.Otherwise(); !site.Dispatches() && (plain || !e.Changes()) {
		f.noteRead(n)
		args = f.passed(args, site.Params)
		got := f.several(site.Results, combine("§."+n.Call.Method.Name()+"(§"+dots(n.Call.Signature())+")", face, list(args)))
		if s := &f.at.steps[len(f.at.steps)-1]; e.Changes() {
			if f.changes(s, nil).draws = true; !f.A.OnlyDraws(e) {
				s.unsafe, s.hidden = "it draws from a source after a comparison", true
			}
		}
		return got.unpacked()
	}
	var variables []*variable
	var got []value
	for _, p := range site.Results {
		variables = append(variables, f.newVariable(p))
		got = append(got, variables[len(variables)-1].value())
	}
	after := new(block)
	for _, t := range site.Targets {
		held := f.several([]place{t.Receiver, {Type: types.Typ[types.Bool]}}, face.with(f.Assert(face.operand(), t.Receiver.Type, false), face.place)).tuple
		f.branch(held[1], func(i int) {
			if i == 0 {
				f.copyTo(variables, f.invoke(n, t.Body, append(held[:1:1], args...), nil))
				f.jump(after)
			}
		})
	}
	f.fail()
	f.start(after)
	return got
}

func dots(sig *types.Signature) string {
	if sig.Variadic() {
		return "..."
	}
	return ""
}

// invoke calls the code b at n, and returns its results.
func (f *frame) invoke(n *ssa.Call, b *analysis.Body, args, bindings []value) []value {
	in := b.In
	undoable := func() bool { _, ok := b.Undoable(); return ok }
	switch {
	case in.Refusal != "" || in.Rule.Name == analysis.Fail || f.A.Boundaries && in.Rule.Stops:
		f.fail()
		return f.several(b.Returned(), value{}).unpacked() // which cannot be reached
	case f.A.Boundaries && in.Rule.Prints:
		var zeros []value
		for _, p := range b.Returned() {
			zeros = append(zeros, f.assign(p, f.zero(p)))
		}
		return zeros
	case in.Rule.Kind != analysis.Code && (in.Translated || in.Rule.Kind >= analysis.Bare):
		f.noteRead(n, args...)
		return f.byRule(n, in, args)
	case in.Rule.Kind != analysis.Code:
	case in.Separate && b == in.Body:
		return []value{f.wholeFunction(b, args)}
	case b != in.Body || ir.IsWrapper(b.Func) || f.Copied(in) || (in.Own || f.A.Boundaries && b.Sites() == nil) && !undoable() || slices.ContainsFunc(args, func(v value) bool { return v.code != nil }):
		return f.call(b, args, bindings)
	}
	f.noteRead(n)
	return f.original(in, args)
}

// passed returns arguments in the representation of their parameters.
func (f *frame) passed(args []value, params []place) (passed []value) {
	for i, p := range params {
		passed = append(passed, f.as(args[i], p))
	}
	return passed
}

// original calls a function as it was written.
func (f *frame) original(in *analysis.Instance, args []value) []value {
	if f.Copied(in) {
		giveUp("it calls " + in.Func.String() + ", which its package hides")
	}
	params, results := in.Untranslated()
	args = f.passed(args, params)
	name := ""
	if in.Func.Signature.Recv() == nil {
		name = f.Declared(in)
	} else {
		name = "(" + f.Plain(params[0].Type) + ")." + in.Named.Object().Name()
	}
	got := f.several(results, combine("§(§"+dots(in.Func.Signature)+")", literal(name), list(args)))
	if !in.Changes() {
		return got.unpacked()
	}
	written, undoable := in.Undoable()
	var targets []place
	for _, i := range written {
		targets = append(targets, params[i].Part(0))
	}
	s := f.changes(&f.at.steps[len(f.at.steps)-1], func() string {
		var lines []string
		for _, i := range written {
			switch _, slice := params[i].Type.Underlying().(*types.Slice); {
			case slice:
				lines = append(lines, f.saveElements(args[i].text+"[:"+f.Universal("cap")+"("+args[i].text+")]", params[i].Part(0)))
			case analysis.IsRand(params[i].Type):
				lines = append(lines, f.save(f.Runtime("Position")+"("+args[i].text+")", place{Type: types.NewArray(types.Typ[types.Uint64], 2)}))
			default:
				lines = append(lines, "if "+args[i].text+" != nil {\n"+f.save(args[i].text, params[i].Part(0))+"\n}")
			}
		}
		return strings.Join(lines, "\n")
	}, targets...)
	s.draws, s.hidden = true, !undoable || slices.ContainsFunc(written, func(i int) bool { return analysis.IsRand(params[i].Type) })
	if !undoable {
		s.unsafe = "it calls " + in.Func.String() + " after a comparison, and what that changes cannot be undone"
	}
	return got.unpacked()
}

// byRule calls a function that is known by a rule, with active numbers.
func (f *frame) byRule(n *ssa.Call, in *analysis.Instance, args []value) []value {
	result, at := append(in.Returned(), place{})[0], origin{n, in}
	switch in.Rule.Kind {
	case analysis.Elementary:
		if n.Call.StaticCallee() == nil {
			return []value{f.write(result, f.tree(in.Rule.Name, args))}
		}
		return []value{f.arithmetic(n, in.Rule.Name, args...)}
	case analysis.Kink:
		if in.Rule.Name == "Abs" {
			return []value{f.dialect.abs(f, at, result, args[0])}
		}
		return []value{f.dialect.kink(f, in.Rule.Name == "Min", at, result, args[0], args[1])}
	case analysis.Rounding:
		return []value{f.dialect.round(f, draw.Modes[in.Rule.Name], at, args[0])}
	case analysis.Below:
		return []value{f.ask(n.Pos(), "Below("+spell.Factor(at.manner())+", §, §, §, §", f.number(args[0]), f.number(args[1]), f.number(args[2]), f.number(args[3]))}
	case analysis.Apart:
		return []value{f.assign(result, combine(f.Local("m")+".Apart(§, §)", f.number(args[0]), f.number(args[1])))}
	case analysis.Supplied:
		head, params, results := f.Supplied(in)
		return []value{f.assign(results[0], combine("§§"+dots(in.Func.Signature)+")", literal(head), list(f.passed(args, params))))}
	case analysis.Bare:
		return []value{f.runtime(f.bare(args[0]))}
	case analysis.Probe:
		return []value{f.assign(result, combine(f.Local("m")+".Smoothed(§)", f.number(args[0])))}
	case analysis.Clones, analysis.Hands:
		f.dialect.handle(f, combine("len(§)", args[0]))
		v, copied := f.elements(args[0], result)
		v = f.assign(result, combine("(§)(§)", literal(f.Type(result)), v))
		if in.Rule.Kind == analysis.Clones && !copied {
			v = f.assign(result, combine("append(§.Grow(§[:0:0], len(§)), §...)", f.arena(result.Part(0)), v, v, v))
		} else if in.Rule.Kind == analysis.Clones {
			f.emit(v.uses, "if § == nil {\n§ = nil\n}", args[0], v)
		}
		return []value{v}
	case analysis.Replays:
		if f.A.Boundaries {
			return []value{f.assign(result, literal(f.generator("Generator", result.Type)))}
		}
		args[0] = value{text: f.Local("m") + ".Scenario()", place: args[0].place}
	case analysis.Step, analysis.Shows:
		return f.shown(in, args)
	}
	return f.original(in, args)
}

// shown calls a function on the bare values.
func (f *frame) shown(in *analysis.Instance, args []value) []value {
	var holders []value
	for i, arg := range args {
		if arg.operand().Active() {
			args[i] = f.bare(arg)
		} else if arg.Carries() && (!f.A.Boundaries || analysis.IsAggregate(arg.Type)) {
			giveUp("it prints a value that holds input-dependent floats")
		} else if arg.Carries() && f.Boxes() {
			holders = append(holders, arg)
		}
	}
	if holders != nil {
		restore := f.assign(place{Type: types.NewSignatureType(nil, nil, nil, nil, nil, false)}, combine(f.Run+".Show(§)", list(holders)))
		defer f.emit(nil, "§()", restore)
	}
	return f.original(in, args)
}
