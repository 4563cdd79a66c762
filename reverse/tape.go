package reverse

import (
	"errors"

	"github.com/smoothad/smooth/internal/engine/chain"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/residue"
	"github.com/smoothad/smooth/num"
)

var (
	// ErrMixed is the cause of the panic when numbers of two tapes meet.
	ErrMixed = errors.New("reverse: numbers of two different tapes met")
	// ErrTapeFull is the cause of the panic when a tape passes its Limit.
	ErrTapeFull = fault.ErrTapeFull
)

const defaultLimit = 1 << 24

// Tape records operations on its Vars. The zero Tape is ready for use. It must
// not be copied, or used by two goroutines at once.
type Tape[T num.Real[T]] struct {
	// Limit is the most operations the tape takes. 0 means 2^24.
	Limit int

	entries  []entry[T]        // a Var's index counts from 1; 0 marks a constant
	tangents []residue.Residue // for AppendKey, by index
}

type entry[T num.Real[T]] struct {
	operands [2]int
	partials [2]chain.Partial[T]
}

// Input returns a new independent variable with the value x.
func (t *Tape[T]) Input(x T) Var[T] { return Var[T]{value: x, tape: t, index: t.push(entry[T]{})} }

// push appends e, and returns its index.
func (t *Tape[T]) push(e entry[T]) int {
	limit := t.Limit
	if limit <= 0 {
		limit = defaultLimit
	}
	n := len(t.entries)
	if n >= limit {
		fault.Raise("%w at %d operations; use a Tape with a higher Limit, or smooth.Gradient, which keeps one path at a time", ErrTapeFull, limit)
	}
	if n == cap(t.entries) {
		// Doubling leaves far less garbage than append does on a long tape.
		t.entries = append(make([]entry[T], 0, min(2*n+16, limit)), t.entries...)
	}
	t.entries = append(t.entries, e)
	return n + 1
}

// claim panics unless v is a constant or on t.
func (t *Tape[T]) claim(v Var[T]) {
	if v.tape != nil && v.tape != t {
		fault.Raise("%w; nest the types, as in Var[Var[T]], and wrap the outer number with reverse.Const", ErrMixed)
	}
}

// Gradient returns the derivatives of y in the inputs x. It leaves the tape as
// it is, so it can be called for several results.
func (t *Tape[T]) Gradient(y Var[T], x []Var[T]) []T {
	t.claim(y)
	// An entry that y does not reach passes on nothing, not even 0·∞.
	adjoint, reached := make([]chain.Scaled[T], len(t.entries)+1), make([]bool, len(t.entries)+1)
	adjoint[y.index], reached[y.index] = chain.Of(num.Const[T](1)), true
	for k := y.index; k > 0; k-- {
		e := &t.entries[k-1]
		for side, to := range e.operands {
			if reached[k] && to != 0 {
				adjoint[to], reached[to] = adjoint[to].Add(adjoint[k].Times(e.partials[side])), true
			}
		}
	}
	gradient := make([]T, len(x))
	for i, v := range x {
		t.claim(v)
		if v.index != 0 {
			gradient[i] = adjoint[v.index].Value()
		}
	}
	return gradient
}
