package analysis

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Site is a call, with all that it may call.
type Site struct {
	Call *ssa.CallCommon
	// Callee is set if the call names its function.
	Callee *Instance
	// Global is the package whose global generator is the Callee's receiver, if one is.
	Global string
	// Targets are the methods that a call on an interface may come to. For a function
	// value they are those from outside, which are told apart when the call is made.
	Targets []Target
	// Params and Results are the places of a call that does not name its function.
	Params, Results []Place

	in      *Body
	pos     token.Pos // of a call that does not name its function
	value   *Node     // the function value or the interface
	method  *types.Func
	sig     *types.Signature
	face    *types.Interface
	implied bool // an opaque function makes it, with no help from translated code
	// connected is set once a function's slots are used. The other two are for a value from
	// outside: whether what it may be has been listed, and whether it may be anything else.
	connected, listed, escaped bool
}

// Target is one thing that a Site may call.
type Target struct {
	*Instance
	// Receiver is the type in the interface, and where its value is.
	Receiver Place
}

// result returns a result as callers see it.
func (b *Body) result(i int) *Node {
	if b.In.mean != nil && b == b.In.Body && i == 0 {
		return b.In.mean
	}
	return b.Results[i]
}

// Returned returns the places of the results as callers see them.
func (b *Body) Returned() (places []Place) {
	for i, t := range ir.Types(b.Func.Signature.Results()) {
		places = append(places, Place{t, b.result(i)})
	}
	return places
}

func (b *Body) call(n ssa.CallInstruction) (carried []ssa.Value) {
	in, call := b.In, n.Common()
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return b.builtin(n, builtin.Name())
	}
	var s *Site
	var params []*Node
	var results []Place
	if fn, ok := call.Value.(*ssa.Function); ok && fn.Parent() == nil {
		s = b.static(call, fn)
		params, results = s.Callee.Params[len(s.Callee.Params)-len(call.Args):], s.Callee.Returned()
	} else {
		s = b.dynamic(b.node(call.Value), call.Value.Type(), call.Method, call.Pos(), false)
		for _, p := range s.Params {
			params = append(params, p.Node)
		}
		results = s.Results
	}
	s.Call, in.calls[n] = call, s
	for i, arg := range call.Args {
		b.assign(arg, params[i])
	}
	if v := n.Value(); v != nil {
		for i, result := range results {
			if len(results) == 1 {
				b.alias(v, result.Node)
			} else {
				merge(b.node(v).field(i), result.Node)
			}
		}
	}
	if _, ok := n.(*ssa.Go); ok {
		in.touches[n] = touch{unknown: "starts a goroutine"}
		b.refuseIf(n.Pos(), func() bool { return slices.ContainsFunc(s.Bodies(), func(b *Body) bool { return b.Translated }) },
			"a goroutine cannot work with input-dependent values; call the function directly, and set Options.Workers for speed")
	}
	return slices.Clone(call.Args)
}

func (b *Body) newSite() *Site {
	s := &Site{in: b}
	b.sites, b.In.a.sites = append(b.sites, s), append(b.In.a.sites, s)
	return s
}

func (b *Body) static(call *ssa.CallCommon, fn *ssa.Function) *Site {
	s, a := b.newSite(), b.In.a
	method := a.generatorMethod(fn)
	if method != nil {
		s.Global, fn = fn.Pkg.Pkg.Path(), method
	}
	s.Callee = a.instantiate(fn, b.In, b.In.Manner(call.Pos()), call.Pos())
	s.Callee.users = append(s.Callee.users, b)
	if method != nil {
		t := fn.Signature.Recv().Type()
		if a.Draws[s.Global].Node == nil {
			a.Draws[s.Global] = Place{t, a.newNode()}
			a.makeGenerator(t, a.Draws[s.Global].Node)
			a.wind(a.Draws[s.Global])
		}
		a.flow(t, a.Draws[s.Global].Node, s.Callee.Params[0])
	}
	return s
}

// dynamic adds a call of a function value, or of a method of an interface.
func (b *Body) dynamic(value *Node, t types.Type, method *types.Func, pos token.Pos, implied bool) *Site {
	s, a := b.newSite(), b.In.a
	s.value, s.method, s.pos, s.implied = value, method, pos, implied
	if method != nil {
		s.sig, s.face = method.Signature(), t.Underlying().(*types.Interface)
	} else {
		s.sig = t.Underlying().(*types.Signature)
	}
	for _, t := range ir.Types(s.sig.Params()) {
		s.Params = append(s.Params, Place{t, a.newNode()})
	}
	for _, t := range ir.Types(s.sig.Results()) {
		s.Results = append(s.Results, Place{t, a.newNode()})
	}
	value.watch(func() {
		for _, p := range s.Params {
			if value.IsOutside() || value.contents().source { // where anything may be done with them
				if p.find().bent = true; IsAggregate(p.Type) {
					a.pin(p.Node)
				}
			}
		}
		switch o := value.contents(); {
		case method == nil && slices.ContainsFunc(o.closures, func(b *Body) bool { return b.fits(s.sig) }):
			s.connect()
		case method != nil && (!value.IsOutside() || s.listed):
			for _, h := range o.held {
				if h.made {
					s.addMethod(Place{h.typ, h.node})
				}
			}
		}
	})
	return s
}

// connect ties a call to the slots of its function value.
func (s *Site) connect() {
	if a := s.in.In.a; !s.connected {
		s.connected = true
		for i, p := range s.Params {
			a.flow(p.Type, p.Node, s.value.slot(i))
		}
		for i, r := range s.Results {
			a.flow(r.Type, s.value.slot(len(s.Params)+i), r.Node)
		}
	}
}

// addMethod notes that the interface may hold the receiver.
func (s *Site) addMethod(receiver Place) {
	a := s.in.In.a
	if slices.ContainsFunc(s.Targets, func(t Target) bool { return types.Identical(t.Receiver.Type, receiver.Type) }) || !types.Implements(receiver.Type, s.face) {
		return
	}
	fn := a.MethodValue(a.MethodSets.MethodSet(receiver.Type).Lookup(s.method.Pkg(), s.method.Name()))
	callee := s.addTarget(fn, receiver)
	a.flow(receiver.Type, receiver.Node, callee.Params[0])
}

func (s *Site) addTarget(fn *ssa.Function, receiver Place) *Instance {
	a := s.in.In.a
	callee := a.instantiate(fn, s.in.In, s.in.In.Manner(s.pos), s.pos)
	if s.Targets = append(s.Targets, Target{callee, receiver}); !s.implied {
		callee.users = append(callee.users, s.in)
	}
	for i, p := range s.Params {
		a.flow(p.Type, p.Node, callee.Params[len(callee.Params)-len(s.Params)+i])
	}
	for i, r := range s.Results {
		a.flow(r.Type, callee.result(i), r.Node)
	}
	return callee
}

// Bodies returns all the code that the call may run, as far as that is known.
func (s *Site) Bodies() (bodies []*Body) {
	if s.Callee != nil {
		return []*Body{s.Callee.Body}
	}
	for _, t := range s.Targets {
		bodies = append(bodies, t.Body)
	}
	if s.method == nil {
		for _, b := range s.value.contents().closures {
			if b.fits(s.sig) {
				bodies = append(bodies, b)
			}
		}
	}
	return bodies
}

// takesActive reports whether an argument may be or lead to an active number.
func (s *Site) takesActive() bool { return slices.ContainsFunc(s.Params, Place.Carries) }

// Dispatches reports whether translated code must find out for itself what it is calling.
func (s *Site) Dispatches() bool {
	if s.Callee != nil || s.method == nil && !s.value.IsOutside() {
		return false
	}
	return s.takesActive() || s.hidden() || slices.ContainsFunc(s.Targets, func(t Target) bool { return t.Translated }) ||
		s.method == nil && slices.ContainsFunc(s.Results, func(p Place) bool { return p.Varies(p.Type) })
}

// hidden reports whether the call is of a method that only its own package may name.
func (s *Site) hidden() bool {
	return s.method != nil && !s.method.Exported() && s.method.Pkg() != s.in.In.a.Home.Types
}

// Otherwise reports whether a call that Dispatches may be made as it stands, if it finds
// none of its Targets. Made reports whether it may find a function that the model has made.
func (s *Site) Otherwise() (plain, made bool) {
	return (s.value.IsOutside() || s.value.contents().source) && !s.takesActive() && !s.hidden(), s.connected
}
