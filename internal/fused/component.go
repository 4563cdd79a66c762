package fused

import "github.com/smoothad/smooth/internal/engine/fault"

// Component returns result number k of a model that returns n, as a model of its own.
func (m Model) Component(k, n int) Model {
	return Model{format: m.format, instance: func() func(*engine) {
		run := m.instance()
		return func(e *engine) {
			if run(e); len(e.outputs) != n {
				e.root.Fail(fault.Outputs(n, len(e.outputs)))
			}
			e.outputs = append(e.outputs[:0], e.outputs[k])
		}
	}}
}
