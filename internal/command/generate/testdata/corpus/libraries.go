package corpus

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

//smooth:model
func Floats(x []float64) float64 {
	v := slices.Clone(weights)
	floats.AddScaled(v, x[0], x)
	floats.Scale(x[1], v)
	floats.CumSum(v, v)
	return floats.Dot(v, weights) + floats.Norm(x, 2) + floats.Max(x) + floats.Distance(x, weights, 2) + floats.Prod(x)
}

//smooth:model
func SlowFloats(x []float64) float64 {
	v, order := slices.Clone(x), make([]int, len(x))
	floats.Argsort(v, order)
	return v[0]*float64(order[1]) + floats.LogSumExp(x)
}

//smooth:model
func Statistics(x []float64) float64 {
	mean, deviation := stat.MeanStdDev(x, nil)
	_, slope := stat.LinearRegression(weights, x, nil, false)
	v := slices.Clone(x)
	slices.Sort(v)
	return mean*deviation + slope + stat.Correlation(x, weights, nil) + stat.Quantile(0.5, stat.Empirical, v, nil)
}

//smooth:model
func Spatial(x []float64) float64 {
	p := r3.Cross(r3.Unit(r3.Vec{X: x[0], Y: x[1], Z: 1}), r3.Vec{X: 1, Z: x[2]})
	q := r2.Rotate(r2.Vec{X: p.X, Y: p.Y}, x[2], r2.Vec{X: 1})
	return r3.Norm(r3.Rotate(p, x[0], r3.Vec{Y: 1, Z: x[1]})) + r2.Dot(q, q)
}

//smooth:model
func Distributions(x []float64) float64 {
	spread, p := 1+x[1]*x[1], 1/(1+math.Exp(x[2]))
	normal := distuv.Normal{Mu: x[0], Sigma: spread}
	y := normal.CDF(x[2]) + normal.Prob(0.5) + normal.Quantile(p) + distuv.LogNormal{Mu: x[0], Sigma: 1}.Mean()
	y += distuv.Gamma{Alpha: 1.5 * spread, Beta: 2}.LogProb(p) + distuv.StudentsT{Mu: x[0], Sigma: 1, Nu: 4}.CDF(x[1])
	y += distuv.Exponential{Rate: spread}.Survival(p) + distuv.Beta{Alpha: 2, Beta: 1 + spread}.CDF(p) + distuv.Poisson{Lambda: spread}.Prob(2)
	return y + mathext.Digamma(spread) + distuv.ChiSquared{K: 3}.CDF(spread)
}

var design = mat.NewDense(2, 3, []float64{1, 0, 2, -1, 0.5, 0})

//smooth:model
func SlowMatrices(x []float64) float64 {
	v := mat.NewVecDense(3, x)
	var y mat.VecDense
	y.MulVec(design, v)
	y.AddScaledVec(&y, x[0], mat.NewVecDense(2, []float64{1, 2}))
	var outer, product mat.Dense
	outer.Outer(1, v, &y)
	product.Mul(outer.T(), design.T())
	product.Apply(func(_, _ int, v float64) float64 { return math.Tanh(v) }, &product)
	product.Mul(&product, &product)
	return mat.Trace(&product) + mat.Dot(&y, &y) + mat.Sum(&outer) + max(y.AtVec(0), y.AtVec(1))
}

//smooth:model
func SlowSolving(x []float64) float64 {
	a := mat.NewSymDense(2, []float64{2 + x[0]*x[0], x[1] / 4, x[1] / 4, 3})
	b := mat.NewVecDense(2, []float64{x[2], 1})
	var cholesky mat.Cholesky
	var y, z mat.VecDense
	var inverse mat.Dense
	if !cholesky.Factorize(a) || cholesky.SolveVecTo(&y, b) != nil || z.SolveVec(a, b) != nil || inverse.Inverse(a) != nil {
		return math.NaN()
	}
	return y.AtVec(0) + 2*z.AtVec(1) + inverse.At(0, 1) + mat.Det(a) + cholesky.LogDet()
}

//smooth:model
func Curves(x []float64) float64 {
	var line interp.PiecewiseLinear
	knots := []float64{0, 1, 2}
	if line.Fit(knots, x) != nil {
		return math.NaN()
	}
	return line.Predict(0.3)*line.Predict(1.5) + integrate.Trapezoidal(knots, x)
}

// SlowSpecial is tried at the whole numbers and the zeros for which gonum has special cases.
//
//smooth:model
func SlowSpecial(x []float64) float64 {
	a, b := 1+x[0]*(1+x[0]), 2+math.Sin(x[2])
	var fit mat.VecDense
	if fit.SolveVec(mat.NewDense(3, 2, []float64{2, x[0], x[1], 5, x[2], 1}), mat.NewVecDense(3, weights)) != nil {
		return math.NaN()
	}
	y := distuv.Beta{Alpha: a, Beta: b}.Prob(0.4) + distuv.Beta{Alpha: a, Beta: b}.CDF(0.5) + distuv.Gamma{Alpha: b, Beta: 1}.CDF(4)
	y += stat.CrossEntropy(x, []float64{0.2, 0.3, 0.5}) + quad.Fixed(math.Sin, 0, b, 5, nil, 0)
	return y + fit.AtVec(0) + mat.Inner(mat.NewVecDense(2, x[:2]), design, mat.NewVecDense(3, x))
}

//smooth:model
func SlowEigenvalue(a, b float64) float64 {
	var e mat.EigenSym
	e.Factorize(mat.NewSymDense(2, []float64{a, b, b, -a}), false)
	return e.Values(nil)[1]
}

var rows mat.Matrix = design

//smooth:model
func ExactOverAMatrix(x []float64) float64 {
	wrong := 0.0
	for j := range x {
		if x[j] > rows.At(1, j) {
			wrong += rows.At(0, j)
		}
	}
	return wrong
}
