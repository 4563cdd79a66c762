package audit

import (
	"slices"

	"github.com/smoothad/smooth/internal/scalar/vast"
)

func zeros(buffer []vast.Float, n int) []vast.Float {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// AddGradient adds to row the gradient of a sum of the nodes, each times its seed.
func (t *Tape) AddGradient(row []float64, seed func(index int) float64) {
	t.adjoints = zeros(t.adjoints, len(t.nodes))
	for k := range t.adjoints {
		if bar := seed(k); bar != 0 {
			t.adjoints[k] = vast.Of(bar)
		}
	}
	t.sweep(t.adjoints, 0, t.inputs+1, nil)
	for i := range row {
		if t.nodes[1+i].moves {
			row[i] += t.adjoints[1+i].Float64()
		}
	}
}

// sweep passes back the adjoints of the nodes from first on. adjoints starts at the node
// offset, and what reaches an earlier one goes to out.
func (t *Tape) sweep(adjoints []vast.Float, offset, first int, out func(index int32, bar vast.Float)) {
	for k := len(t.nodes) - 1; k >= first; k-- {
		bar := adjoints[k-offset]
		if bar.IsZero() {
			continue
		}
		for side, to := range t.nodes[k].operands {
			switch part := bar.Mul(t.nodes[k].partials[side]); {
			case to == 0 || part.IsZero():
			case int(to) < offset:
				out(to, part)
			default:
				adjoints[int(to)-offset] = adjoints[int(to)-offset].Add(part)
			}
		}
	}
}

// AddHessian adds the second derivatives of what AddGradient was last called for. For each
// input it carries a tangent forward, then differentiates the sweep along that tangent.
func (t *Tape) AddHessian(hessian []float64) {
	n := t.inputs
	for j := range n {
		t.dot, t.bar = zeros(t.dot, len(t.nodes)), zeros(t.bar, len(t.nodes))
		t.dot[1+j] = vast.Of(1)
		for k := n + 1; k < len(t.nodes); k++ {
			x, c := &t.nodes[k], t.curves[k].partials
			da, db := t.dot[x.operands[0]], t.dot[x.operands[1]]
			t.dot[k] = x.partials[0].Mul(da).Add(x.partials[1].Mul(db))
			for side, to := range x.operands {
				t.bar[to] = t.bar[to].Add(t.adjoints[k].Mul(c[side].Mul(da).Add(c[side+1].Mul(db))))
			}
		}
		t.sweep(t.bar, 0, n+1, nil)
		for i := range n {
			hessian[j*n+i] += t.bar[1+i].Float64()
		}
	}
}
