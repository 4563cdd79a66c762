package fused

import "github.com/smoothad/smooth/internal/scalar/elementary"

// addHessian adds the second derivatives of the result that the tape was just
// swept for. For each input it carries a tangent forward, then differentiates
// the sweep along that tangent.
func (e *engine) addHessian() {
	n, entries, times := e.inputs, e.entries[:e.length()], elementary.Times
	for j := range n {
		e.tangent, e.cotangent = zeros(e.tangent, len(entries)), zeros(e.cotangent, len(entries))
		dot, bar := e.tangent, e.cotangent
		dot[1+j] = 1
		for k := n + 1; k < len(entries); k++ {
			x := &entries[k]
			dot[k] = times(x.da, dot[x.a]) + times(x.db, dot[x.b])
		}
		for k := len(entries) - 1; k > n; k-- {
			x, c := &entries[k], &e.curves[k]
			da, db := dot[x.a], dot[x.b]
			bar[x.a] += times(bar[k], x.da) + times(x.adjoint, times(c.aa, da)+times(c.ab, db))
			bar[x.b] += times(bar[k], x.db) + times(x.adjoint, times(c.ab, da)+times(c.bb, db))
		}
		for i := range n {
			e.hessian[j*n+i] += bar[1+i]
		}
	}
}
