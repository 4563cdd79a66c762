package fused

import (
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// wide is a cell as weights are computed with, whatever the model's precision.
type wide = Number[float64]

func (h handle[F]) Sharpness() hook.Sharpness[Number[F]] {
	s := hook.With(h.t.sharpness, Number[F](h.t.sharpness.Ratio))
	s.Value = h.t.walker.Sharpness
	return s
}

func (h handle[F]) SetSharpness(s hook.Sharpness[Number[F]]) {
	h.t.sharpness = hook.With(s, cell(s.Ratio).examined())
	h.t.walker.SetSharpness(s.Value)
}

// stretch returns the operands of a comparison under a sharpness that moves.
func (t *tape) stretch(a, b cell) (cell, cell) {
	x, y := elementary.Weights[wide]{}.Stretch(wide(a), wide(b), wide(t.sharpness.Ratio))
	return cell(x), cell(y)
}

// WithSharpnessInput returns an Evaluator of v's model with one more input, a factor on the sharpness.
func (v *Evaluator) WithSharpnessInput() *Evaluator {
	m := v.model
	m.resume, m.instance = nil, func() func(*engine) {
		model := v.model.instance()
		return func(e *engine) {
			x, walk := e.x, handle[float64]{&e.tape}
			if len(x) == 0 {
				fault.Raise("%w: x is empty, but its last element must be the factor on the sharpness", fault.ErrInput)
			}
			defer walk.SetSharpness(hook.SharpenBy(walk, wide{x[len(x)-1], &e.tape, e.origin + place(len(x))}))
			defer func() { e.x = x }()
			e.x = x[:len(x)-1]
			model(e)
		}
	}
	w := &Evaluator{options: v.options, model: m, rules: v.rules}
	w.main = w.newEngine()
	return w
}
