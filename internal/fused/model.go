package fused

import (
	"unsafe"

	"github.com/smoothad/smooth/num"
)

// Model is a user's function with its precision erased.
type Model struct {
	// instance returns the function with buffers of its own, for one engine.
	instance func() func(*engine)
	format   format
	vector   bool
	// resume returns generated code with buffers of its own. It may be nil.
	resume func() func(*Machine)
}

// Scalar wraps a model with one result.
func Scalar[F num.Float](f func([]Number[F]) Number[F]) Model {
	if f == nil {
		return Model{}
	}
	return Model{format: unsafe.Sizeof(F(0)), instance: func() func(*engine) {
		var in inputs[F]
		return func(e *engine) { e.outputs = append(e.outputs[:0], cell(f(in.load(e)))) }
	}}
}

// Vector wraps a model with several results.
func Vector[F num.Float](f func([]Number[F]) []Number[F]) Model {
	if f == nil {
		return Model{}
	}
	return Model{format: unsafe.Sizeof(F(0)), vector: true, instance: func() func(*engine) {
		var in inputs[F]
		return func(e *engine) {
			e.outputs = e.outputs[:0]
			for _, y := range f(in.load(e)) {
				e.outputs = append(e.outputs, cell(y))
			}
		}
	}}
}

// inputs holds the argument of the model, which may overwrite it, and from a
// walk's second run on a master copy.
type inputs[F num.Float] struct {
	_                padding
	master, argument []Number[F]
	origin           place
	_                padding
}

// few is the most inputs for which a loop beats copy.
const few = 4

func (in *inputs[F]) load(e *engine) []Number[F] {
	if len(in.argument) != len(e.x) {
		*in = inputs[F]{argument: padded[Number[F]](len(e.x))}
	}
	again := len(e.x) > few && in.origin == e.origin
	if again && len(in.master) > 0 {
		copy(in.argument, in.master)
		return in.argument
	}
	for i, v := range e.x {
		in.argument[i] = Number[F]{v, &e.tape, e.origin + place(i+1)}
	}
	if in.origin, in.master = e.origin, in.master[:0]; again {
		in.master = append(in.master, in.argument...)
	}
	return in.argument
}

// Resuming returns m with generated code that resumes at its splits.
func (m Model) Resuming(resume func() func(*Machine)) Model {
	m.resume = resume
	return m
}
