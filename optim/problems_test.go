package optim_test

import (
	"math"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
)

type number = smooth.Number[float64]

func c(v float64) number { return num.Const[number](v) }

func sq(v number) number { return v.Mul(v) }

func largest(first number, rest ...number) number {
	for _, v := range rest {
		first = num.Max(first, v)
	}
	return first
}

// quadratic is k + Σ (squares[i]·x[i]² + slopes[i]·x[i]).
func quadratic(x []number, k float64, squares, slopes []float64) number {
	y := c(k)
	for i, v := range x {
		y = y.Add(v.MulConst(squares[i]).AddConst(slopes[i]).Mul(v))
	}
	return y
}

func q2(x []number, k, xx, yy, x1, y1 float64) number {
	return quadratic(x, k, []float64{xx, yy}, []float64{x1, y1})
}

func lq(x []number) number { return num.Max(q2(x, 0, 0, 0, -1, -1), q2(x, -1, 1, 1, -1, -1)) }

type problem struct {
	name         string
	f            func([]number) number
	start        []float64
	minimum, tol float64
}

// problems are from Lukšan and Vlček's collection.
var problems = []problem{
	{"Crescent", models.Crescent[number], []float64{-1.5, 2}, 0, 1e-8},
	{"CB2", func(x []number) number {
		return largest(sq(x[0]).Add(sq(sq(x[1]))), q2(x, 8, 1, 1, -4, -4), num.Exp(x[1].Sub(x[0])).MulConst(2))
	}, []float64{1, -0.1}, 1.9522245, 5e-8},
	{"CB3", func(x []number) number {
		return largest(sq(x[1]).Add(sq(sq(x[0]))), q2(x, 8, 1, 1, -4, -4), num.Exp(x[1].Sub(x[0])).MulConst(2))
	}, []float64{2, 2}, 2, 1e-8},
	{"DEM", func(x []number) number {
		return largest(q2(x, 0, 0, 0, 5, 1), q2(x, 0, 0, 0, -5, 1), q2(x, 0, 1, 1, 0, 4))
	}, []float64{1, 1}, -3, 1e-8},
	{"LQ", lq, []float64{-0.5, -0.5}, -math.Sqrt2, 1e-8},
	{"Mifflin 1", func(x []number) number { return num.Max(q2(x, -1, 1, 1, 0, 0), c(0)).MulConst(20).Sub(x[0]) }, []float64{0.8, 0.6}, -1, 1e-8},
	{"Mifflin 2", func(x []number) number {
		return num.Abs(q2(x, -1, 1, 1, 0, 0)).MulConst(1.75).Add(q2(x, -2, 2, 2, -1, 0))
	}, []float64{-1, -1}, -1, 1e-8},
	{"QL", func(x []number) number {
		return largest(q2(x, 0, 1, 1, 0, 0), q2(x, 40, 1, 1, -40, -10), q2(x, 60, 1, 1, -10, -20))
	}, []float64{-1, 5}, 7.2, 1e-8},
	{"Rosenbrock", func(x []number) number { return sq(x[1].Sub(sq(x[0]))).MulConst(100).Add(sq(x[0].AddConst(-1))) }, []float64{-1.2, 1}, 0, 1e-8},
	{"Wolfe", func(x []number) number {
		if x[0].GreaterEq(num.Abs(x[1])) {
			return num.Sqrt(q2(x, 0, 9, 16, 0, 0)).MulConst(5)
		}
		y := x[0].MulConst(9).Add(num.Abs(x[1]).MulConst(16))
		if x[0].LessEq(c(0)) {
			return y.Sub(num.Pow(x[0], c(9)))
		}
		return y
	}, []float64{3, 2}, -8, 1e-8},
	{"Rosen-Suzuki", func(x []number) number {
		return largest(c(0), quadratic(x, -8, []float64{1, 1, 1, 1}, []float64{1, -1, 1, -1}), quadratic(x, -10, []float64{1, 2, 1, 2}, []float64{-1, 0, 0, -1}),
			quadratic(x, -5, []float64{2, 1, 1, 0}, []float64{2, -1, 0, -1})).MulConst(10).Add(quadratic(x, 0, []float64{1, 1, 2, 1}, []float64{-5, -5, -21, 7}))
	}, []float64{0, 0, 0, 0}, -44, 1e-8},
}

// larger are problems of that collection with more inputs, and so more budget.
var larger = []problem{
	{"Maxquad", func(x []number) number {
		var pieces []number
		for k := 1.0; k <= 5; k++ {
			var y number
			for a, u := range x {
				i := float64(a + 1)
				diagonal := math.Abs(math.Sin(k)) * i / 10
				for b, v := range x {
					if j := float64(b + 1); a != b {
						entry := math.Exp(min(i, j)/max(i, j)) * math.Cos(i*j) * math.Sin(k)
						y, diagonal = y.Add(u.Mul(v).MulConst(entry)), diagonal+math.Abs(entry)
					}
				}
				y = y.Add(u.MulConst(diagonal).AddConst(-math.Exp(i/k) * math.Sin(i*k)).Mul(u))
			}
			pieces = append(pieces, y)
		}
		return largest(pieces[0], pieces[1:]...)
	}, models.Wave(10, 1, 0), -0.8414083, 5e-8},
	{"Maxq", func(x []number) (y number) {
		for _, v := range x {
			y = num.Max(y, sq(v))
		}
		return y
	}, alternating, 0, 1e-8},
	{"Maxl", func(x []number) (y number) {
		for _, v := range x {
			y = num.Max(y, num.Abs(v))
		}
		return y
	}, alternating, 0, 1e-8},
	{"Chained LQ", func(x []number) (y number) {
		for i := range len(x) - 1 {
			y = y.Add(smooth.Expect(x[i:i+2], lq))
		}
		return y
	}, models.Wave(1000, -0.5, 0), -999 * math.Sqrt2, 999e-6 * math.Sqrt2},
}

var alternating = models.Tabulate(20, func(i int) float64 { return math.Copysign(float64(i+1), 9.5-float64(i)) })
