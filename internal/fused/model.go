package fused

import (
	"slices"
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
		var in []Number[F]
		return func(e *engine) {
			if len(in) != e.inputs || in == nil {
				in, e.outputs = make([]Number[F], e.inputs), make([]cell, 1)
			}
			e.outputs[0] = cell(f(load(e, in)))
		}
	}}
}

// Vector wraps a model with several results.
func Vector[F num.Float](f func([]Number[F]) []Number[F]) Model {
	if f == nil {
		return Model{}
	}
	return Model{format: unsafe.Sizeof(F(0)), vector: true, instance: func() func(*engine) {
		var in []Number[F]
		return func(e *engine) {
			in, e.outputs = slices.Grow(in[:0], e.inputs)[:e.inputs:e.inputs], e.outputs[:0]
			for _, y := range f(load(e, in)) {
				e.outputs = append(e.outputs, cell(y))
			}
		}
	}}
}

// load fills in with the inputs afresh, since the model may have overwritten it.
func load[F num.Float](e *engine, in []Number[F]) []Number[F] {
	at := e.last &^ (oneRun - 1)
	for i, v := range e.x[:len(in)] {
		at++
		in[i] = Number[F]{v, &e.tape, at}
	}
	return in
}

// Resuming returns m with generated code that resumes at its splits.
func (m Model) Resuming(resume func() func(*Machine)) Model {
	m.resume = resume
	return m
}
