package optim

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/smoothad/smooth"
)

// acrossInputs probes the ways off a saddle, which need several inputs to move at once.
func (c *check) acrossInputs() error {
	if err := c.zoom(); err != nil || len(c.X) == 1 {
		return err
	}
	dirs, err := c.curvingDown()
	if err != nil {
		return err
	}
	// Where there is no slope at all, the second derivatives may vanish too.
	var flat []int
	for i := range c.X {
		if c.gradient == nil || c.gradient[i] == 0 {
			flat = append(flat, i)
		}
	}
	for k := 0; len(flat) > 1 && k < 8; k++ {
		dir := make([]float64, len(c.X))
		for _, i := range flat {
			if dir[i] = c.length(i); k > 0 {
				dir[i] *= c.random.NormFloat64()
			}
			if c.X[i] == c.lo[i] && dir[i] < 0 || c.X[i] == c.hi[i] && dir[i] > 0 {
				dir[i] = -dir[i]
			}
		}
		dirs = append(dirs, dir)
	}
	before := c.Value
	for _, dir := range dirs {
		for range 2 {
			seen, err := c.probe(c.line(dir), firstStep, c.far(floats.Norm(dir, math.Inf(1))))
			if c.rose = c.rose || seen.rose; err != nil || before-c.Value > c.tolerance {
				return err
			}
			floats.Scale(-1, dir)
		}
	}
	return nil
}

// curvingDown returns the sum of the directions in which the crisp program curves down,
// if there are any, among the inputs that no bound holds.
func (c *check) curvingDown() ([][]float64, error) {
	e, ok := c.crisp.(*smooth.Evaluator[float64])
	if !ok || len(c.X) > dense || c.gradient == nil {
		return nil, nil
	}
	if err := c.spend(); err != nil {
		return nil, err
	}
	r, err := e.Hessian(c.ctx, c.X)
	if err != nil { // a model need not have second derivatives
		return nil, c.ctx.Err()
	}
	// A diagonal of ±1 makes the eigenvalues independent of the inputs' units.
	n := len(c.X)
	units, scaled := make([]float64, n), mat.NewSymDense(n, nil)
	for i := range n {
		if units[i] = 1 / math.Sqrt(math.Abs(r.Hessian.At(i, i))); !finite(units[i]) {
			units[i] = max(c.length(i), 1)
		}
		if c.held(i, c.gradient[i]) {
			units[i] = 0
		}
		for j := range i + 1 {
			if scaled.SetSym(i, j, c.signed(r.Hessian.At(i, j))*units[i]*units[j]); !finite(scaled.At(i, j)) {
				return nil, nil
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(scaled, true) || eigen.Values(nil)[0] >= 0 {
		return nil, nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	dir, values := make([]float64, n), eigen.Values(nil)
	for k := 0; k < n && values[k] <= values[0]/100; k++ {
		floats.Add(dir, mat.Col(nil, k, &vectors))
	}
	floats.Mul(dir, units)
	floats.Scale(1/c.stride(dir), dir)
	return [][]float64{dir}, nil
}
