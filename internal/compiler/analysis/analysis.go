// Package analysis works out what may point where in a model, and takes from that every
// decision that the printers need: which floats depend on an input, which memory may
// change its type, what a call may write, and which parts of loops can be smoothed alone.
//
// It builds a graph whose nodes are places that hold values (node.go). Two invariants make
// its answers safe:
//
//  1. Places that may be the same memory are one node. Copying a pointer, a slice, a map,
//     a function or an interface merges what the two copies refer to. So whatever may
//     alias has one representation, and a write is seen by every route.
//  2. All that the analysis cannot see is one node, the outside: globals, the model's data,
//     and whatever an opaque function gets or returns. It refers only to itself.
//
// Copying a float merges nothing, but adds an edge. A float is active if edges lead to it
// from an input. An active float becomes a T, unless its node is pinned: outside, held by
// an interface, or otherwise seen by code that is not translated. Then it keeps its type
// and holds a box, as package genrt explains.
//
// The graph ignores the order of statements, but tells call sites apart (instance.go). Each
// instruction adds to it (flow.go, arithmetic.go, dynamic.go), and so do calls as their callees
// come to light (call.go, outside.go) and the functions that are known by a rule (rules.go,
// opaque.go). The later passes read it: effects.go, then region.go with isolate.go and
// linear.go, then merge.go, order.go and refusal.go.
//
// An analysis for the method of boundaries also finds the sites (boundary.go, draw.go), and
// checks that a flipped run can do no harm (harmless.go, endless.go).
package analysis

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// Analysis is what is known of one model.
type Analysis struct {
	*ir.Program
	// Boundaries is set by ForBoundaries, and Merging by ForMerging.
	Boundaries, Merging bool
	// Root is the model's entry. It takes the inputs in a slice, and then the data.
	Root *Instance
	// Instances are in the order in which they were reached.
	Instances []*Instance
	// Outside is the node of all that the analysis cannot see.
	Outside *Node
	// Globals are those that the model reaches.
	Globals []*ssa.Global
	// Boxes is set if some active float is pinned, and Separates if some part is smoothed by itself.
	Boxes, Separates bool
	// Draws holds a place for each global generator that the model draws from, by its package.
	Draws map[string]Place
	// Refusals are what cannot be translated, and Notes what may surprise.
	Refusals, Notes []source.Problem

	nodes, seeds, pins []*Node
	bodies             []*Body
	forced             []*Body // translated, whatever their numbers
	sites              []*Site
	work               []func()
	checks             []func()
	clones             map[cloneKey][]*Instance
	spare              int // instructions that may still be cloned
	listed             int // the last Body.Listed
	panicked           *Node
	outlines           map[*ir.Syntax]*outline
	known              candidates
	tested             map[*Node]bool // the numbers that lead to a comparison or a rounding
	reseeds            bool           // a generator that the model is given may be seeded
}

// Pass is one step of the analysis.
type Pass struct {
	Name string
	Run  func(*Analysis)
}

// Passes are run in this order on a new Analysis.
var Passes = []Pass{
	{"flow", (*Analysis).solve},
	{"pin", (*Analysis).pinAll},
	{"boundaries", (*Analysis).findBoundaries},
	{"effects", (*Analysis).summarise},
	{"separate", (*Analysis).separate},
	{"merge", (*Analysis).findMerges},
	{"represent", (*Analysis).represent},
	{"order", (*Analysis).findOrder},
	{"refuse", (*Analysis).refuse},
}

// New starts the analysis of an entry.
func New(p *ir.Program, entry *ssa.Function) *Analysis { return start(p, entry, false) }

// ForMerging is New for a translation whose loops merge their paths. More of its numbers are means, and so active.
func ForMerging(p *ir.Program, entry *ssa.Function) *Analysis {
	a := New(p, entry)
	a.Merging = true
	return a
}

// ForBoundaries is New for the method of boundaries. Its target depends only on what the model
// returns, so no directive counts but //smooth:derivative.
func ForBoundaries(p *ir.Program, entry *ssa.Function) *Analysis { return start(p, entry, true) }

func start(p *ir.Program, entry *ssa.Function, boundaries bool) *Analysis {
	a := &Analysis{Program: p, Boundaries: boundaries, clones: map[cloneKey][]*Instance{}, spare: spareAtFirst, Draws: map[string]Place{}, outlines: map[*ir.Syntax]*outline{}}
	a.Outside, a.panicked = a.newNode(), a.newNode()
	a.Outside.outside = true
	a.pin(a.Outside)
	a.Root = a.instantiate(entry, nil, usual, token.NoPos)
	result := a.Root.Results[0]
	if !IsFloat(entry.Signature.Results().At(0).Type()) {
		result = result.pointee()
	}
	a.seeds = append(a.seeds, a.Root.Params[0].pointee(), result)
	for i, t := range ir.Parameters(entry)[1:] {
		n := a.Root.Params[1+i]
		if boundaries && pointsToGenerator(t) { // The entry gives the model a copy.
			a.pin(n)
			t, n = Place{Type: t}.Part(0).Type, n.pointee()
		}
		a.supply(t, n)
	}
	return a
}

// supply gives the model one of its data. A generator among them is taken to be the
// model's own, and all else is outside.
func (a *Analysis) supply(t types.Type, n *Node) {
	fields, isStruct := t.Underlying().(*types.Struct)
	switch {
	case IsGenerator(t):
		a.makeGenerator(t, n)
	case isStruct:
		for i := range fields.NumFields() {
			a.supply(fields.Field(i).Type(), n.field(i))
		}
	default:
		a.share(t, n)
	}
}

// solve adds to the graph until nothing more follows.
func (a *Analysis) solve() {
	for more := true; more; more = a.listOutside() || a.settleCalls() {
		for ; len(a.work) > 0; a.work = a.work[1:] {
			a.work[0]()
		}
		a.activate()
	}
}

// activate lights all the floats that the seeds lead to.
func (a *Analysis) activate() {
	spread(a.seeds, func(n *Node) []*Node {
		n.active = true
		return n.feeds
	})
}

func (a *Analysis) pin(n *Node) { a.pins = append(a.pins, n) }

// pinAll pins all that a pinned node leads to, since a type cannot change in part.
func (a *Analysis) pinAll() {
	spread(a.pins, func(n *Node) []*Node {
		n.pinned = true
		return append(n.typeParts(), n.payloads()...)
	})
}

// represent finds the nodes whose type changes, and from them the code to translate.
func (a *Analysis) represent() {
	var leaves []*Node
	holders := map[*Node][]*Node{}
	for _, n := range a.nodes {
		if n.merged != nil {
			continue
		}
		if a.Boxes = a.Boxes || n.active && n.pinned; n.active && !n.pinned {
			leaves = append(leaves, n)
		}
		for _, part := range n.typeParts() {
			holders[part.find()] = append(holders[part.find()], n)
		}
	}
	spread(leaves, func(n *Node) []*Node {
		n.retyped = true
		return holders[n]
	})
	for _, in := range a.Instances {
		for v, n := range in.values {
			if b := in.bodies[v.Parent()]; b != nil && n.Varies(v.Type()) {
				b.translate()
			}
		}
		if slices.ContainsFunc(in.Interface(), func(p Place) bool {
			return p.Varies(p.Type) || in.Rule.Kind != Code && in.Rule.Kind != Moves && p.Carries()
		}) {
			in.translate()
		}
	}
	for _, b := range a.forced {
		b.translate()
	}
	for _, s := range a.sites {
		if s.Global != "" || s.Callee == nil && !s.implied && !s.hidden() && s.Dispatches() {
			s.in.translate()
		}
	}
}

// translate marks b as code that cannot run as it was written, and so too its users.
func (b *Body) translate() {
	if !b.Translated {
		b.Translated = true
		for _, user := range b.users {
			user.translate()
		}
	}
}

func (a *Analysis) problem(pos token.Pos, format string, args ...any) source.Problem {
	return a.Universe.Problem(pos, format, args...)
}
