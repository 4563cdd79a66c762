package ir

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// Syntax ties a function and its literals to their source.
type Syntax struct {
	// Package is nil if the function has no source.
	*source.Package
	// Size is the number of instructions.
	Size int

	values    map[ast.Expr]*ssa.DebugRef
	ordered   []*ssa.DebugRef // by position
	at        map[token.Pos][]ssa.Instruction
	functions map[ast.Node]*ssa.Function
}

// Syntax builds fn if need be, and returns its Syntax.
func (p *Program) Syntax(fn *ssa.Function) *Syntax {
	if s := p.syntax[fn]; s != nil {
		return s
	}
	p.build(PackageOf(fn))
	s := &Syntax{values: map[ast.Expr]*ssa.DebugRef{}, at: map[token.Pos][]ssa.Instruction{}, functions: map[ast.Node]*ssa.Function{}}
	if fn.Syntax() != nil && fn.Blocks != nil {
		s.Package = p.sources[PackageOf(fn)]
	}
	s.index(fn)
	slices.SortFunc(s.ordered, func(a, b *ssa.DebugRef) int { return int(a.Pos() - b.Pos()) })
	p.syntax[fn] = s
	return s
}

func (s *Syntax) index(fn *ssa.Function) {
	s.functions[fn.Syntax()] = fn
	for _, b := range fn.Blocks {
		for _, instruction := range b.Instrs {
			pos := instruction.Pos()
			switch n := instruction.(type) {
			case *ssa.DebugRef:
				if s.ordered = append(s.ordered, n); s.values[n.Expr] == nil {
					s.values[n.Expr] = n
				}
				continue
			case ssa.CallInstruction:
				pos = n.Common().Pos()
			}
			s.at[pos] = append(s.at[pos], instruction)
			s.Size++
		}
	}
	for _, inner := range fn.AnonFuncs {
		s.index(inner)
	}
}

// Value returns the value of an expression, or nil for a constant or a type. For the left
// side of an assignment it is what is assigned.
func (s *Syntax) Value(e ast.Expr) ssa.Value {
	if ref := s.values[ast.Unparen(e)]; ref != nil && !ref.IsAddr {
		return ref.X
	}
	return nil
}

// Refs returns the ties between the expressions in n and their values.
func (s *Syntax) Refs(n ast.Node) []*ssa.DebugRef {
	find := func(pos token.Pos) int {
		i, _ := slices.BinarySearchFunc(s.ordered, pos, func(r *ssa.DebugRef, pos token.Pos) int { return int(r.Pos() - pos) })
		return i
	}
	return s.ordered[find(n.Pos()):find(n.End())]
}

// Function returns the function of a literal, or of the body of a loop over an iterator.
func (s *Syntax) Function(n ast.Node) *ssa.Function { return s.functions[n] }

// At returns the instructions of the type I that have the given position: for a variable
// that of its name, for a call its left parenthesis, for a literal its left brace.
func At[I ssa.Instruction](s *Syntax, pos token.Pos) (found []I) {
	for _, instruction := range s.at[pos] {
		if i, ok := instruction.(I); ok {
			found = append(found, i)
		}
	}
	return found
}

// CalleeName returns the identifier that names the function e, if there is one.
func CalleeName(e ast.Expr) *ast.Ident {
	switch e := e.(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return e.Sel
	case *ast.ParenExpr:
		return CalleeName(e.X)
	case *ast.IndexExpr:
		return CalleeName(e.X)
	case *ast.IndexListExpr:
		return CalleeName(e.X)
	}
	return nil
}
