package analysis

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Variable is declared outside a loop's body, and holds or leads to some of its state.
type Variable struct {
	Var *types.Var
	*Cell
	// Live has a bit for each way after which it may be read.
	Live uint64
}

// findState lists the memory that the loop may write, and picks the numbers that can be means.
func (l *Loop) findState() {
	in, s := l.in.In, &surveyor{written: l.written()}
	var own, others []Place // the loop's own variables, and all that outlasts a turn
	for _, v := range l.variables() {
		place := in.Place(v.address).Part(0)
		if ir.Within(v.Pos(), l) {
			own = append(own, place)
		}
		if _, ranges := l.Stmt.(*ast.RangeStmt); ranges && ir.Within(v.Pos(), l) {
			continue
		}
		s.name, others = v.Name(), append(others, place)
		if c := s.cell(place, false); c != nil {
			l.Variables = append(l.Variables, Variable{v.Var, c, l.liveAfter(v)})
		}
	}
	if l.Returns() != 0 {
		for _, result := range l.Function().Interface()[len(l.Function().Params):] {
			s.name = "what it returns"
			l.Results, others = append(l.Results, s.cell(result, true)), append(others, result)
		}
	}
	if over := l.operand(s); over.Node != nil {
		l.Over, others = s.cell(over, false), append(others, over)
	}
	// Each turn has variables of its own, which one function for all turns can only fake while nothing keeps them.
	for _, p := range others {
		if p.Beyond().Overlaps(Within(own...)) {
			panic(obstacle("it keeps the address of its own variable"))
		}
	}
	for _, pkg := range slices.Sorted(maps.Keys(in.a.Draws)) {
		if in.a.Draws[pkg].Beyond().Overlaps(s.written) {
			l.Generators = append(l.Generators, pkg)
		}
	}
	l.findMeans()
	l.cells(func(c *Cell) {
		if code := c.Closure; code != nil && code.Listed == 0 && in.a.Merging {
			in.a.listed++
			code.Listed, in.a.forced = in.a.listed, append(in.a.forced, code.users...)
		}
	})
}

// variable is one that a turn uses.
type variable struct {
	*types.Var
	address ssa.Value
}

// variables returns those that are declared outside the body. An address for which the source has no name
// there is the body's, the compiler's own, or a result that a return sets.
func (l *Loop) variables() (list []variable) {
	at := ir.LoopBody(l.Stmt).Lbrace
	scope := l.in.In.Types.Scope().Innermost(at)
	for _, instruction := range l.instructions {
		for _, operand := range instruction.Operands(nil) {
			switch address := (*operand).(type) {
			case *ssa.Alloc, *ssa.FreeVar, *ssa.Phi:
				_, o := scope.LookupParent(NameOf(address), at)
				if v, ok := o.(*types.Var); ok && v.Pos() == address.Pos() && !slices.ContainsFunc(list, func(known variable) bool { return known.Var == v }) {
					list = append(list, variable{v, address})
				}
			}
		}
	}
	return list
}

// liveAfter returns the ways after which a variable may be read.
func (l *Loop) liveAfter(v variable) (ways uint64) {
	local, ok := v.address.(*ssa.Alloc)
	switch {
	case ir.Within(v.Pos(), l):
		return 1 << Again
	case !ok || local.Heap:
		return 1<<(FirstExit+len(l.Exits)) - 1
	}
	for way, ends := range l.ends {
		if l.in.live(local, ends) {
			ways |= 1 << way
		}
	}
	return ways
}

// cells calls visit for all the loop's cells.
func (l *Loop) cells(visit func(*Cell)) {
	for _, v := range l.Variables {
		v.Each(visit)
	}
	for _, c := range append(l.Results[:len(l.Results):len(l.Results)], l.Over) {
		c.Each(visit)
	}
}

// findMeans picks as many numbers as all that follows is linear in together. Where two are multiplied
// only one can be a mean, and that had best be one that builds on itself.
func (l *Loop) findMeans() {
	in := l.in.In
	var first, later []*Cell
	l.cells(func(c *Cell) {
		switch {
		case !c.Written || c.find() == nil || !adds(c.Type):
		case !spread(slices.Concat(c.find().feeds, c.find().counts), func(n *Node) []*Node { return slices.Concat(n.feeds, n.counts) })[c.find()]:
			later = append(later, c)
		case IsFloat(c.Type):
			first = slices.Insert(first, 0, c)
		default:
			first = append(first, c)
		}
	})
	var means []*Node
	for _, c := range append(first, later...) {
		if _, c.Use, c.Mean = in.linearIn(append(means, c.Node)); c.Mean {
			means = append(means, c.Node)
		}
	}
	// A lookup tells a number's copies from its equals, which a merged state does not.
	lookups := slices.ContainsFunc(in.a.Instances, func(in *Instance) bool { return in.Rule.Kind == Apart })
	for _, v := range l.Variables {
		v.Each(func(c *Cell) {
			if lookups && !c.Mean && (c.Written && c.Varies(c.Type) || c.Entries && c.Part(0).HoldsActive()) {
				panic(obstacle(c.Name + " holds an input-dependent float, and the model looks such numbers up"))
			}
		})
	}
	if in.a.Merging {
		in.average(means)
	}
}
