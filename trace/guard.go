package trace

import (
	"github.com/smoothad/smooth/internal/engine/affine"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/num"
)

// This file follows the results of translations, as package affine explains.

// operand returns a for an operation in r, which is nil if that is on constants.
func (a Smooth[T]) operand(r *run[T]) affine.Operand {
	if r != nil {
		a.mean = a.mean.Within(r.depth)
	}
	return affine.Operand{Mark: a.mean, Constant: a.run == nil}
}

// follow returns the mark of f(a, b). r may be nil.
func (r *run[T]) follow(f num.Func, a, b Smooth[T]) affine.Mark {
	m, ok := affine.Follow(f, a.operand(r), b.operand(r))
	if !ok {
		r.Abort(walk.ErrComposed)
	}
	return m
}

// examine is called for a use of a that needs its paths. Reading a stays harmless once its run is over.
func (a Smooth[T]) examine() {
	if r := a.run; a.mean != 0 && r != nil && !r.over && r.Watches(a) {
		r.Abort(walk.ErrComposed)
	}
}

func (r *run[T]) Watch(y Smooth[T]) Smooth[T] {
	y.mean = y.operand(r).Mark.Join(affine.New(r.depth, false))
	return y
}

func (r *run[T]) Unit() Smooth[T] {
	return Smooth[T]{value: num.Const[T](1), lineage: lineage{mean: affine.New(r.depth, true)}}
}

func (r *run[T]) Watches(v Smooth[T]) bool { return v.operand(r).Mean() }
