package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// follow adds to the graph what the rule says of a function whose code is not read.
func (in *Instance) follow(rule Rule) {
	a, places := in.a, in.Interface()
	params, results := places[:len(in.Params)], places[len(in.Params):]
	switch rule.Kind {
	case Returns, Replays:
		in.touched = []touch{{read: params[len(params)-1].pointee()}}
		a.flow(results[0].Type, params[len(params)-1].Node, in.Results[0])
		if rule.Kind == Replays && a.Boundaries {
			a.makeGenerator(results[0].Type, in.Results[0]) // The argument has not been passed yet.
			a.wind(results[0])
		}
		return
	case Clones, Hands:
		in.touched = []touch{{read: in.Params[0].pointee()}}
		a.flow(Place{Type: results[0].Type}.Part(0).Type, in.Params[0].pointee(), in.Results[0].pointee())
		return
	}
	if rule.Kind == Elementary && ir.PackageOf(in.Func) == a.Twins.Pkg { // which can only be called as package num has it
		a.seeds = append(a.seeds, in.Results[0])
	}
	for i, p := range params {
		in.bend(p.Node, token.NoPos)
		switch rule.Kind {
		case Elementary, Kink:
			a.flow(p.Type, p.Node, in.Results[0])
		case Supplied:
			in.read(p, slices.Contains(rule.Inputs, i))
		case Shows:
			in.show(p)
		case Moves:
			in.move(p)
		case Pure, Opaque:
			a.share(p.Type, p.Node)
			if IsAggregate(p.Type) {
				a.pin(p.Node)
			}
		}
	}
	for _, r := range results {
		a.share(r.Type, r.Node)
	}
	if a.Boundaries && (rule.Prints || rule.Stops) {
		a.forced = append(a.forced, in.Body)
	}
	switch rule.Kind {
	case Opaque, Drops:
		in.touched = []touch{{unknown: "calls " + in.Func.String()}}
	case Supplied:
		in.touched = append(in.touched, touch{read: a.Outside})
	}
}

// show notes that an opaque function prints the value, by its methods if it has them.
func (in *Instance) show(p Place) {
	a, value := in.a, p
	if IsFloat(p.Type) || !refers(p.Type) {
		return
	}
	a.pin(p.Node)
	if slice, ok := p.Type.Underlying().(*types.Slice); ok {
		value = Place{slice.Elem(), p.pointee()}
	}
	if !types.IsInterface(value.Type) {
		return
	}
	in.touched = append(in.touched, touch{read: value.Node, deep: true})
	for _, name := range []string{"String", "Error"} {
		method := types.NewFunc(token.NoPos, nil, name, types.NewSignatureType(nil, nil, nil, nil, types.NewTuple(types.NewParam(token.NoPos, nil, "", types.Typ[types.String])), false))
		in.dynamic(value.Node, types.NewInterfaceType([]*types.Func{method}, nil).Complete(), method, token.NoPos, true)
	}
	writer := p.Type.String() == "io.Writer"
	if writer && !a.Boundaries { // which leaves the call out
		in.dynamic(p.Node, p.Type, p.Type.Underlying().(*types.Interface).Method(0), token.NoPos, true)
	}
	value.watch(func() {
		if writer && (value.IsOutside() || slices.ContainsFunc(value.contents().held, func(h *held) bool { return h.made && h.typ.String() != "*os.File" })) {
			merge(value.pointee(), a.Outside)
			in.touched = []touch{{unknown: "writes to an io.Writer"}}
		}
		for _, h := range value.contents().held {
			// The error that Errorf returns may hold those that it was given.
			if in.Func.Name() == "Errorf" && h.made && !value.IsOutside() && types.AssignableTo(h.typ, types.Universe.Lookup("error").Type()) {
				merge(value.pointee(), a.Outside)
			}
		}
	})
}

// move notes that an opaque function calls the value, reorders it, or keeps it.
func (in *Instance) move(p Place) {
	_, callback := p.Type.Underlying().(*types.Signature)
	switch {
	case callback:
		in.a.pin(p.Node)
		in.dynamic(p.Node, p.Type, nil, token.NoPos, true)
	case ir.PackageOf(in.Func).Path() == "errors":
		in.a.share(p.Type, p.Node)
		if in.Func.Name() == "As" {
			in.touched = []touch{{written: in.a.Outside}}
		}
	default:
		in.touched = append(in.touched, touch{read: p.Node, written: p.pointee(), deep: true})
	}
}

// misleads reports whether a function that only prints or keeps its arguments would do more with
// their active numbers than that.
func (s *Site) misleads() bool {
	in := s.Callee
	if in.Rule.Kind == Moves && ir.PackageOf(in.Func).Path() == "errors" {
		target, made := s.Call.Args[len(s.Call.Args)-1].(*ssa.MakeInterface)
		return in.a.unwrapsByNumber() || made && in.Func.Name() == "Is" && s.in.In.Place(target.X).HoldsActive()
	}
	for _, called := range in.sites {
		for _, method := range called.Targets {
			for n := range method.writes {
				if in.Rule.Kind == Shows && n.active && method.Translated && (!n.outside || called.method.Name() == "Write") {
					return true
				}
			}
		}
	}
	return false
}

// unwrapsByNumber reports whether an error with active numbers has a method for package errors
// that looks at a float.
func (a *Analysis) unwrapsByNumber() bool {
	for _, h := range a.Outside.contents().held {
		for _, name := range []string{"Unwrap", "Is", "As"} {
			method, _, _ := types.LookupFieldOrMethod(h.typ, false, nil, name)
			if fn, ok := method.(*types.Func); ok && h.made && (Place{h.typ, h.node}).Carries() {
				if pkg, decl := a.Universe.Declaration(fn); decl != nil && usesFloats(pkg.Info, decl.Body) {
					return true
				}
			}
		}
	}
	return false
}

func usesFloats(info *types.Info, code ast.Node) bool {
	for n := range ast.Preorder(code) {
		if e, ok := n.(ast.Expr); ok && info.TypeOf(e) != nil && IsFloat(info.TypeOf(e)) {
			return true
		}
	}
	return false
}

// OnlyShown reports whether a float is put in an interface only to be printed, for which
// its bare value will do.
func OnlyShown(n *ssa.MakeInterface) bool { return shownBy(n) != nil }

// onlyPrinted is OnlyShown where the model keeps nothing of the text, not even its length.
func onlyPrinted(n *ssa.MakeInterface) bool {
	call := shownBy(n)
	if call == nil {
		return false
	}
	fn := call.Common().StaticCallee()
	return showing(fn).Prints && !strings.HasPrefix(fn.Name(), "Fprint") && (call.Value() == nil || len(ir.Users(call.Value())) == 0)
}

func shownBy(n *ssa.MakeInterface) ssa.CallInstruction {
	users := ir.Users(n)
	if !IsFloat(n.X.Type()) || n.Pos().IsValid() || len(users) != 1 {
		return nil
	}
	user := users[0]
	if store, ok := user.(*ssa.Store); ok { // of a variadic argument
		element, ok := store.Addr.(*ssa.IndexAddr)
		if !ok {
			return nil
		}
		if array, ok := element.X.(*ssa.Alloc); ok && array.Comment == "varargs" {
			users = ir.Users(array)
			user = ir.Users(users[len(users)-1].(*ssa.Slice))[0]
		}
	}
	call, ok := user.(ssa.CallInstruction)
	if !ok {
		return nil
	}
	if fn, ok := call.Common().Value.(*ssa.Function); !ok || !shows(fn) {
		return nil
	}
	return call
}

// whyOpaque words the refusal of an active number that reaches a function with no translation.
func (in *Instance) whyOpaque() string {
	if err := in.a.Broken(in.Func); err != nil {
		return "an input-dependent value reaches " + in.Func.Name() + ", which cannot be read: " + err.Error()
	}
	if in.Rule.Kind == Supplied {
		return in.bypass()
	}
	advice := "write what it does in plain Go, or pass it only values that do not depend on an input"
	if strings.HasPrefix(in.Func.String(), "(*sync.WaitGroup)") {
		advice = "call the function directly, and set Options.Workers for speed"
	}
	return "an input-dependent value reaches " + in.Func.String() + ", which cannot be translated; " + advice
}
