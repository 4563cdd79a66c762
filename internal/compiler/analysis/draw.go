package analysis

import (
	"go/token"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

// Draw says how a comparison uses a random number that has no other use. A printer that cannot get at
// its parts may give the site the kind Comparison instead.
type Draw struct {
	// Side is 0 if the left operand has the draw, and 1 if the right one has. The other is the threshold.
	Side int
	// Number is the draw: that operand itself, or a factor of Product.
	Number ssa.Value
	// Product is Number times Factor, or both are nil. It is the operand, or the one value of a variable that is.
	Product *ssa.BinOp
	Factor  ssa.Value

	kind boundary.Kind
}

var densities = map[string]boundary.Kind{"Float64": boundary.Uniform, "NormFloat64": boundary.Normal, "ExpFloat64": boundary.Exponential}

// Draw reports whether a site compares with a draw whose density is known.
func (in *Instance) Draw(n *ssa.BinOp) (Draw, bool) {
	for side, operand := range []ssa.Value{n.X, n.Y} {
		candidates := []Draw{{Side: side, Number: operand}}
		if product, ok := soleSource(operand).(*ssa.BinOp); ok && product.Op == token.MUL {
			candidates = []Draw{{side, product.X, product, product.Y, 0}, {side, product.Y, product, product.X, 0}}
		}
		for _, d := range candidates {
			if call, ok := soleSource(d.Number).(*ssa.Call); ok && in.isFresh(call, n) {
				d.kind = densities[in.calls[call].Callee.Func.Name()]
				return d, true
			}
		}
	}
	return Draw{}, false
}

// soleSource returns the value that v is a copy of, through variables that are set once and read once.
// It is nil if any of them has a second use.
func soleSource(v ssa.Value) ssa.Value {
	for v.Referrers() != nil && len(ir.Users(v)) == 1 {
		load, ok := v.(*ssa.UnOp)
		if !ok || load.Op != token.MUL {
			return v
		}
		variable, ok := load.X.(*ssa.Alloc)
		if !ok || len(ir.Users(variable)) != 2 {
			return nil
		}
		users := slices.DeleteFunc(ir.Users(variable), func(i ssa.Instruction) bool { return i == load })
		store, ok := users[0].(*ssa.Store)
		if !ok || store.Addr != variable || !Precedes(store, load) {
			return nil
		}
		v = store.Val
	}
	return nil
}

// isFresh reports whether the call draws from one of the runtime's generators, and does so anew for each run of the comparison.
func (in *Instance) isFresh(call *ssa.Call, comparison *ssa.BinOp) bool {
	s := in.calls[call]
	if s == nil || s.Callee == nil || densities[s.Callee.Func.Name()] == 0 || !strings.HasPrefix(fullName(s.Callee.Func), "(*math/rand") {
		return false
	}
	if generator := s.Callee.Interface()[0]; !IsGenerator(generator.Type) || !in.a.isWound(generator.source()) {
		return false
	}
	again := false
	in.after([]ssa.Instruction{comparison}, func(i ssa.Instruction) bool {
		again = again || i == comparison
		return i != call
	})
	return !again
}

// wind notes that the runtime of boundaries makes a generator.
func (a *Analysis) wind(generator Place) {
	if source := generator.source(); a.Boundaries && source != nil && source.object != nil {
		source.object.wound = true
	}
}

func (n *Node) mayBeWound() bool { return n != nil && n.object != nil && n.object.wound }

// isWound reports whether a source is sure to be one that the runtime winds back, or a Rand that draws from such a one.
func (a *Analysis) isWound(source *Node) bool {
	return source.mayBeWound() && !source.outside && !a.reseeds && !slices.ContainsFunc(source.object.held, func(h *held) bool {
		return h.made && (!IsRand(h.typ) || Place{h.typ, h.node}.source() != source)
	})
}

// lasting returns the effects without the draws from such sources.
func (a *Analysis) lasting(e Effects) Effects {
	e.writes = maps.Clone(e.writes)
	maps.DeleteFunc(e.writes, func(n *Node, _ bool) bool { return a.isWound(n) })
	return e
}

// OnlyDraws reports whether the effects change nothing but generators that the runtime winds back.
func (a *Analysis) OnlyDraws(e Effects) bool {
	e = a.lasting(e)
	return !e.Changes()
}
