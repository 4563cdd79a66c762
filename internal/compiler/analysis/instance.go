package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// A function is analysed anew for each call site, so that a helper can be active in one
// place and untouched in another. To keep the cost linear, that stops at maxClones of one
// function, or when the clones outweigh the code reached. Sites then share, which can only
// make more floats active.
const (
	maxClones       = 64
	spareAtFirst    = 20000
	sparePerReached = 4
)

type cloneKey struct {
	fn *ssa.Function
	Manner
}

// Instance is a declared function at one call site, with all its literals.
type Instance struct {
	*Body
	*ir.Syntax
	// Named is the function that the caller names. Func differs if it has a twin.
	Named *ssa.Function
	// Rule stands for the code of a function that is not read.
	Rule Rule
	// Own is set for the user's code, and Separate if that is marked //smooth:separate.
	Own, Separate bool
	// Drawn is the parameter of a Separate function that it draws from, or -1.
	Drawn   int
	Regions []*Region
	Loops   []*Loop
	// Refusal says why a function that has no code fails when it is called.
	Refusal string

	a        *Analysis
	manner   Manner // as at its call site
	caller   *Instance
	called   token.Pos
	shared   bool
	mean     *Node // the result of a Separate function, as its callers see it
	bodies   map[*ssa.Function]*Body
	values   map[ssa.Value]*Node
	made     map[ssa.Value]*Body // the code of function values
	reached  map[*ssa.BasicBlock]bool
	calls    map[ssa.CallInstruction]*Site
	touches  map[ssa.Instruction]touch
	hoisted  map[*ast.CallExpr]bool
	logging  logging
	refusals []refusal
	notes    []source.Problem
}

// Body is a function or a literal within an Instance.
type Body struct {
	In   *Instance
	Func *ssa.Function
	// Params has the receiver first. Free are the addresses that a literal captures, or
	// the receiver of a method value.
	Params, Results, Free []*Node
	// Translated is set unless the code can run as it was written.
	Translated bool
	// Overtaken is set if go build makes some call before a read that SSA has first.
	Overtaken bool
	// Listed numbers, from 1, the function values whose captures are part of a loop's state.
	Listed int
	Effects

	users   []*Body // that must be translated if it is
	sites   []*Site
	touched []touch // by a rule
	splits  *bool
	recurs  *bool
}

// instantiate returns the Instance of fn for a new call site, which is at pos if that is known.
func (a *Analysis) instantiate(named *ssa.Function, caller *Instance, manner Manner, pos token.Pos) *Instance {
	fn, rule := a.ruleFor(named, caller, manner)
	syntax, own := a.Syntax(fn), a.Owns(ir.PackageOf(fn))
	key := cloneKey{named, caller.bequeath(named, own && rule.Kind == Code, manner)}
	if earlier := a.clones[key]; rule.Kind == Code && earlier != nil {
		in := caller
		for in != nil && (in.Named != named || in.manner != key.Manner) { // Recursion must come back to itself.
			in = in.caller
		}
		if in == nil && (len(earlier) >= maxClones || a.spare < syntax.Size) {
			in = earlier[len(earlier)-1]
		}
		if in != nil {
			in.shared = true
			return in
		}
		a.spare -= syntax.Size
	} else {
		a.spare += sparePerReached * syntax.Size
	}
	in := &Instance{
		Syntax: syntax, Named: named, Rule: rule, Own: own, Drawn: -1, a: a, manner: key.Manner, caller: caller, called: pos,
		bodies: map[*ssa.Function]*Body{}, values: map[ssa.Value]*Node{}, made: map[ssa.Value]*Body{},
		reached: map[*ssa.BasicBlock]bool{}, calls: map[ssa.CallInstruction]*Site{}, touches: map[ssa.Instruction]touch{},
	}
	a.Instances = append(a.Instances, in)
	if in.Body = in.body(fn); rule.Kind != Code {
		in.follow(rule)
		return in
	}
	a.clones[key] = append(a.clones[key], in)
	if in.Separate = !a.Boundaries && syntax.Package != nil && in.Has(fn.Syntax(), source.Separate) && len(in.Results) > 0; in.Separate {
		in.mean = a.newNode()
		a.flow(fn.Signature.Results().At(0).Type(), in.Results[0], in.mean)
	}
	return in
}

// body returns the Body of the instance's function, or of one of its literals.
func (in *Instance) body(fn *ssa.Function) *Body {
	if b := in.bodies[fn]; b != nil {
		return b
	}
	b, a := &Body{In: in, Func: fn}, in.a
	in.bodies[fn], a.bodies = b, append(a.bodies, b)
	for i := range ir.Parameters(fn) {
		if b.Params = append(b.Params, a.newNode()); i < len(fn.Params) && in.Rule.Kind == Code {
			in.values[fn.Params[i]] = b.Params[i]
		}
	}
	for range fn.Signature.Results().Len() {
		b.Results = append(b.Results, a.newNode())
	}
	for _, v := range fn.FreeVars {
		b.Free = append(b.Free, b.node(v))
	}
	if in.Rule.Kind == Code {
		b.reach(fn.Blocks[0])
		if fn.Recover != nil {
			b.reach(fn.Recover)
		}
	}
	return b
}

// reach has a block added to the graph, once it may run.
func (b *Body) reach(block *ssa.BasicBlock) {
	if !b.In.reached[block] {
		b.In.reached[block] = true
		b.In.a.work = append(b.In.a.work, func() {
			for _, instruction := range block.Instrs {
				b.add(instruction)
			}
		})
	}
}

// node returns the node of a value.
func (b *Body) node(v ssa.Value) *Node {
	in := b.In
	if n := in.values[v]; n != nil {
		return n
	}
	n := in.a.newNode()
	in.values[v] = n
	switch v := v.(type) {
	case *ssa.Global:
		if in.a.Universe.IsStandard(v.Pkg.Pkg.Path()) && !refers(Place{Type: v.Type()}.Part(0).Type) { // a table, which nobody sets
			in.a.pin(n)
			break
		}
		merge(n.pointee(), in.a.Outside)
		if !slices.Contains(in.a.Globals, v) {
			in.a.Globals = append(in.a.Globals, v)
		}
	case *ssa.Function:
		b.makeFunction(v, v, nil)
	}
	return n
}

// alias makes a value the very node that it is read from. Nothing flows into a value, so
// that adds nothing to the place.
func (b *Body) alias(v ssa.Value, n *Node) {
	if own := b.In.values[v]; own != nil {
		merge(own, n)
	} else {
		b.In.values[v] = n
	}
}

// fits reports whether b can be called with the given signature.
func (b *Body) fits(sig *types.Signature) bool { return types.Identical(b.Func.Signature, sig) }

// Interface returns the places of the parameters, and then of the results.
func (b *Body) Interface() (places []Place) {
	for i, t := range ir.Parameters(b.Func) {
		places = append(places, Place{t, b.Params[i]})
	}
	for i, t := range ir.Types(b.Func.Signature.Results()) {
		places = append(places, Place{t, b.Results[i]})
	}
	return places
}

// Untranslated returns the parameters and the results of the function as it was written.
func (b *Body) Untranslated() (params, results []Place) {
	places := b.Interface()
	for i, p := range places {
		if p.Retyped() && b.In.Rule.Kind != Returns { // for a rule, whose caller sees to the numbers
			places[i].Node = nil
		}
	}
	return places[:len(b.Params)], places[len(b.Params):]
}

// Place returns where a value is.
func (in *Instance) Place(v ssa.Value) Place { return Place{v.Type(), in.values[v]} }

// Made returns the code of a function, a literal or a method that is used as a value.
func (in *Instance) Made(v ssa.Value) *Body { return in.made[v] }

// Inner returns the Body of a literal.
func (in *Instance) Inner(fn *ssa.Function) *Body { return in.bodies[fn] }

// Reached reports whether a block may run.
func (in *Instance) Reached(block *ssa.BasicBlock) bool { return in.reached[block] }

// Site returns what a call may call.
func (in *Instance) Site(call ssa.CallInstruction) *Site { return in.calls[call] }

// SiteAt is Site for the call with its left parenthesis at pos, or nil.
func (in *Instance) SiteAt(pos token.Pos) *Site {
	for _, call := range ir.At[ssa.CallInstruction](in.Syntax, pos) {
		if s := in.calls[call]; s != nil {
			return s
		}
	}
	return nil
}

// Sites returns the calls of b.
func (b *Body) Sites() []*Site { return b.sites }

// Runs reports whether any expression in n may be evaluated.
func (in *Instance) Runs(n ast.Node) bool {
	return slices.ContainsFunc(in.Refs(n), func(ref *ssa.DebugRef) bool { return in.reached[ref.Block()] })
}
