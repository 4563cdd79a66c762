package analysis

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
	engine "github.com/smoothad/smooth/internal/engine/merge"
)

// The ways in which every turn of a loop may end: the loop goes on, or what follows it does.
const (
	Again = engine.Again
	Done  = engine.Done
	// FirstExit is the way of the first of the Exits.
	FirstExit = Done + 1
)

// maxWays is the size of a mask of ways.
const maxWays = 64

// exits are the ways in which a turn ends.
type exits struct {
	// Ways has each statement that ends a turn.
	Ways map[ast.Stmt]int
	// Exits has one of them for each other place that they lead to.
	Exits []ast.Stmt
	// Ends is unset if the language knows that nothing follows the loop, and FallsOff if no turn gets to the body's end.
	Ends, FallsOff bool

	marks map[token.Pos]int
	ends  map[int][]ssa.Instruction
}

// findExits reads the jumps of the loop, which has its label if it has one. It returns why a turn cannot be a function, or "".
func (l *Loop) findExits(loop ast.Node) (why string) {
	body, in := ir.LoopBody(l.Stmt), l.in.In
	clauses, counts := l.Stmt.(*ast.ForStmt)
	l.exits = exits{Ways: map[ast.Stmt]int{}, Ends: !counts || clauses.Cond != nil, marks: map[token.Pos]int{body.Rbrace: Again, body.Lbrace: Done}, ends: map[int][]ssa.Instruction{}}
	if over, ok := l.Stmt.(*ast.RangeStmt); ok && over.Tok == token.ASSIGN {
		why = "its range sets variables that are declared outside it"
	}
	ast.PreorderStack(body, nil, func(n ast.Node, around []ast.Node) bool {
		switch n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.DeferStmt:
			why = "it defers a call"
		case *ast.ReturnStmt, *ast.BranchStmt:
			way, ends := l.wayOf(n.(ast.Stmt), loop, around)
			if !ends {
				break
			}
			l.Ways[n.(ast.Stmt)], l.Ends = way, l.Ends || way == Done
			if _, jumps := n.(*ast.BranchStmt); jumps {
				l.marks[n.Pos()] = way
			}
			// SSA has no mark for these.
			if _, labelled := around[len(around)-1].(*ast.LabeledStmt); labelled {
				why = "a jump in it has a label of its own"
			} else if slices.ContainsFunc(around, func(n ast.Node) bool { return in.Function(n) != nil }) {
				why = "a jump in it leaves a range over a function"
			}
		}
		return true
	})
	if FirstExit+len(l.Exits) > maxWays {
		return "it has too many exits"
	}
	return why
}

// wayOf returns the way of a jump or a return, unless that stays within the turn.
func (l *Loop) wayOf(s ast.Stmt, loop ast.Node, around []ast.Node) (way int, ends bool) {
	target := func(s ast.Stmt) string {
		if jump, ok := s.(*ast.BranchStmt); ok {
			return jump.Tok.String() + " " + jump.Label.Name
		}
		return "return"
	}
	if jump, ok := s.(*ast.BranchStmt); ok {
		label, _ := loop.(*ast.LabeledStmt)
		switch {
		case jump.Tok == token.FALLTHROUGH, jump.Label == nil && caught(jump.Tok, around):
			return 0, false
		case jump.Label != nil && ir.Within(l.in.In.Info.Uses[jump.Label].Pos(), ir.LoopBody(l.Stmt)):
			return 0, false
		case jump.Label != nil && (label == nil || label.Label.Name != jump.Label.Name):
		case jump.Tok == token.CONTINUE:
			return Again, true
		case jump.Tok == token.BREAK:
			return Done, true
		}
	}
	i := slices.IndexFunc(l.Exits, func(exit ast.Stmt) bool { return target(exit) == target(s) })
	if i < 0 {
		i, l.Exits = len(l.Exits), append(l.Exits, s)
	}
	return FirstExit + i, true
}

// Returns is the way of a return, or 0 if the loop has none.
func (e *exits) Returns() int {
	if i := slices.IndexFunc(e.Exits, func(s ast.Stmt) bool { _, ok := s.(*ast.ReturnStmt); return ok }); i >= 0 {
		return FirstExit + i
	}
	return 0
}
