package analysis

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Loop is one of the user's loops, with what becomes of its paths.
//
// Paths that end a turn alike may go on as one. That is exact if all that the loop may write, and
// that may be read later, is either equal on them or only used linearly from there on. So the loop
// needs a list of all the memory that it may write (state.go, survey.go), and of the ways out of it (exits.go).
type Loop struct {
	ast.Stmt
	// Splits is set if it makes paths. Obstacle then says why they cannot merge, unless they can.
	Splits   bool
	Obstacle string
	exits

	// Variables hold its state, or lead to it. Results are those of a return within it.
	Variables []Variable
	Results   []*Cell
	// Over is what it ranges over, if that leads to state. Generators are the packages whose global one it draws from.
	Over       *Cell
	Generators []string

	in           *Body
	instructions []ssa.Instruction
}

// Merges reports whether the loop's paths may merge.
func (l *Loop) Merges() bool { return l.Splits && l.Obstacle == "" }

// Function returns what a return in the loop leaves. SSA makes a function of the body of a range over one.
func (l *Loop) Function() *Body {
	b := l.in
	for yields(b) {
		b = b.In.bodies[b.Func.Parent()]
	}
	return b
}

func yields(b *Body) bool {
	_, is := b.Func.Syntax().(*ast.RangeStmt)
	return is
}

// obstacle is the panic that ends the study of a loop. It completes a sentence about the loop.
type obstacle string

// extremes are the functions of libraries whose loops are worth merging: their state is the best so far.
var extremes = []string{"slices.Max", "slices.Min", gonum + "floats.MaxIdx", gonum + "floats.MinIdx"}

// findMerges studies the user's loops. Only an analysis for merging makes their means active.
func (a *Analysis) findMerges() {
	for _, b := range a.bodies {
		if !b.In.Own && !slices.Contains(extremes, fullName(b.In.Named)) || a.Boundaries {
			continue
		}
		for _, loop := range b.In.outline().loops {
			if l := b.study(loop); l != nil {
				b.In.Loops = append(b.In.Loops, l)
			}
		}
	}
}

// Merges reports whether the paths of some loop may merge.
func (a *Analysis) Merges() bool {
	return slices.ContainsFunc(a.Instances, func(in *Instance) bool { return slices.ContainsFunc(in.Loops, (*Loop).Merges) })
}

// mark returns the mark at pos, if that is in b and may run.
func (b *Body) mark(pos token.Pos) ssa.Instruction {
	for _, call := range ir.At[*ssa.Call](b.In.Syntax, pos) {
		if ir.Mark(call).IsValid() && call.Parent() == b.Func && b.In.reached[call.Block()] {
			return call
		}
	}
	return nil
}

// study returns nil unless the loop's body is in b, and may run.
func (b *Body) study(loop ast.Node) (l *Loop) {
	l = &Loop{Stmt: ir.Unlabelled(loop).(ast.Stmt), in: b}
	body := ir.LoopBody(l.Stmt)
	first := body.Rbrace
	if list := ir.Unmarked(body.List); list != nil {
		first = list[0].Pos()
	}
	start := b.mark(first)
	if start == nil {
		return nil
	}
	defer func() {
		switch why := recover().(type) {
		case nil:
		case obstacle:
			l.Obstacle = string(why)
		default:
			panic(why)
		}
	}()
	why := l.findExits(loop)
	if l.delimit(start); l.ends[Again] == nil || l.marks[first] != Again {
		why = "it never repeats"
	}
	l.FallsOff = b.mark(body.Rbrace) != nil
	if l.Splits = slices.ContainsFunc(l.instructions, l.splitsAt); !l.Splits {
		return l
	} else if why != "" {
		panic(obstacle(why))
	}
	l.findState()
	if b.In.a.Merging {
		b.In.a.forced = append(b.In.a.forced, b)
	}
	return l
}

// delimit finds the instructions of a turn, and the marks at which it ends. The header of a range
// is no part of a turn, since it is the same for all paths.
func (l *Loop) delimit(start ssa.Instruction) {
	_, ranges := l.Stmt.(*ast.RangeStmt)
	l.in.after([]ssa.Instruction{start}, func(instruction ssa.Instruction) bool {
		way, ends := l.marks[ir.Mark(instruction)]
		if ends {
			l.ends[way] = append(l.ends[way], instruction)
		}
		l.instructions = append(l.instructions, instruction)
		return instruction != start && (!ends || way == Again && !ranges)
	})
	if after := l.in.mark(ir.LoopBody(l.Stmt).Lbrace); after != nil {
		l.ends[Done] = []ssa.Instruction{after}
	}
}

func (l *Loop) splitsAt(instruction ssa.Instruction) bool {
	in := l.in.In
	return in.maySplitAt(instruction) && !slices.ContainsFunc(in.Regions, func(r *Region) bool { return ir.Within(r.Pos(), ir.LoopBody(l.Stmt)) && r.Has(instruction) })
}
