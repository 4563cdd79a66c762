// Package randprog makes random branching programs for tests. A program runs
// on any num.Real, prints as plain Go, and has a naive enumerator that shares
// no code with the library.
package randprog

import "github.com/smoothad/smooth/internal/testkit/naive"

// Inputs is the number of inputs of every program.
const Inputs = naive.Inputs

const (
	variables = 3 // scalars of each function
	cells     = 3 // elements of the array that all functions share
)

// Program is a model with a point and a sharpness to try it at.
type Program struct {
	X         []float64
	Sharpness float64
	// functions[0] is the model, and each may call those after it.
	functions [][]stmt
}

type exprKind int

const (
	constant exprKind = iota
	input
	variable
	element // of the array, at index plus the innermost loop's counter
	counter // the innermost loop's
	sum
	difference
	product
	quotient // a / (1 + b*b)
	negation
	sine
	tanh
	root // sqrt(1 + a*a)
	absolute
	smaller
	larger
)

type expr struct {
	kind  exprKind
	value float64
	index int
	a, b  *expr
}

type condKind int

const (
	less condKind = iota
	lessEq
	greater
	greaterEq
	equal
	notEqual
	even // the innermost loop's counter is
	and
	or
	not
)

type cond struct {
	kind        condKind
	a, b        *expr
	left, right *cond
	// clause has a Real branch on the whole condition at once, by package logic.
	clause bool
}

type stmtKind int

const (
	assign stmtKind = iota
	increase
	call // target = functions[n](value)
	branch
	choice // a branch written as a switch
	loop   // n times
	leave
	skip
	result
)

type stmt struct {
	kind          stmtKind
	target, value *expr
	test          *cond
	body, other   []stmt
	n             int
}
