package fused

// addHessian adds the second derivatives of the result that the tape was just
// swept for. For each input it carries a tangent forward, then differentiates
// the sweep along that tangent.
func (e *engine) addHessian() {
	n, entries := e.inputs, e.entries[:e.length()]
	for j := range n {
		e.tangent, e.cotangent = zeros(e.tangent, len(entries)), zeros(e.cotangent, len(entries))
		dot, bar := e.tangent, e.cotangent
		dot[1+j] = 1
		for k := n + 1; k < len(entries); k++ {
			x := &entries[k]
			dot[k] = x.da*dot[x.a] + x.db*dot[x.b]
		}
		for k := len(entries) - 1; k > n; k-- {
			x, c := &entries[k], &e.curves[k]
			da, db := dot[x.a], dot[x.b]
			bar[x.a] += bar[k]*x.da + x.adjoint*(c.aa*da+c.ab*db)
			bar[x.b] += bar[k]*x.db + x.adjoint*(c.ab*da+c.bb*db)
		}
		for i := range n {
			e.hessian[j*n+i] += bar[1+i]
		}
	}
}
