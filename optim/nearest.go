package optim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// nearest returns the shortest vector that is a mean of the points plus positive
// multiples of the rays. It also returns the points' weights, which may be passed back
// in as a start once more points are appended.
//
// This is Lawson and Hanson's non-negative least squares, which gonum lacks. Each point
// gets a last entry of 1, and the target is 0 but for a last entry of 1.
func nearest(points, rays [][]float64, start []float64) (shortest, weights []float64) {
	n := len(points[0])
	var columns [][]float64
	for _, p := range points {
		columns = append(columns, append(slices.Clone(p), 1))
	}
	for _, r := range rays {
		columns = append(columns, append(slices.Clone(r), 0))
	}
	w := make([]float64, len(columns))
	copy(w, start)
	var active []int
	for k := range start {
		if w[k] > 0 {
			active = append(active, k)
		}
	}
	var residual []float64
	for range 3 * len(columns) {
		active, residual = fit(columns, active, w)
		enter, most := -1, 1e-3*floats.Dot(residual[:n], residual[:n])/(1+floats.Dot(residual[:n], residual[:n]))
		for k, column := range columns {
			if gain := -floats.Dot(column, residual); gain > most && !slices.Contains(active, k) {
				enter, most = k, gain
			}
		}
		if enter < 0 || len(active) > n {
			break
		}
		active = append(active, enter)
	}
	weights = w[:len(points)]
	floats.Scale(1/floats.Sum(weights), residual)
	return residual[:n], weights
}

// fit moves the weights w to the least squares on the active columns, dropping each
// column whose weight reaches 0 on the way. It returns the columns left and the residual.
func fit(columns [][]float64, active []int, w []float64) (left []int, residual []float64) {
	rows := len(columns[0])
	target := mat.NewVecDense(rows, nil)
	target.SetVec(rows-1, 1)
	for len(active) > 0 {
		a := mat.NewDense(rows, len(active), nil)
		for j, k := range active {
			a.SetCol(j, columns[k])
		}
		var z, r, correction mat.VecDense
		if z.SolveVec(a, target) != nil { // the newest column depends on the others
			w[active[len(active)-1]], active = 0, active[:len(active)-1]
			continue
		}
		step, leave := 1.0, -1
		for j, k := range active {
			if to := z.AtVec(j); to <= 0 && w[k] <= step*(w[k]-to) {
				step, leave = w[k]/max(w[k]-to, math.SmallestNonzeroFloat64), j
			}
		}
		for j, k := range active {
			w[k] += step * (z.AtVec(j) - w[k])
		}
		if leave >= 0 {
			w[active[leave]], active = 0, slices.Delete(active, leave, leave+1)
			continue
		}
		// A short residual is mostly rounding, until it is projected once more.
		r.MulVec(a, &z)
		if r.SubVec(&r, target); correction.SolveVec(a, &r) == nil {
			var along mat.VecDense
			along.MulVec(a, &correction)
			r.SubVec(&r, &along)
		}
		return active, r.RawVector().Data
	}
	target.ScaleVec(-1, target)
	return nil, target.RawVector().Data
}
