package optim_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/optim"
)

var (
	starts  = flag.Int("starts", 0, "how many starts each convex problem gets, the slow ones too (default 200, or 2 with many inputs)")
	decades = flag.Float64("decades", 25, "the starts have sizes from 10^-decades to 10^decades")
	seed    = flag.Uint64("seed", 1, "selects the starts")
)

// convex is a problem whose every local minimum has the least value.
type convex struct {
	name     string
	n        int
	f        func([]number) number
	minimum  float64
	min, max []float64
	// unit is the size of the values that matter. 0 means 1.
	unit float64
	// most is the size of start that the model can be evaluated at. 0 means any.
	most float64
	// slow problems run only under -starts, and may run out of budget.
	slow bool
}

func sum(x []number, term func(i float64, v number) number) (y number) {
	for i, v := range x {
		y = y.Add(term(float64(i), v))
	}
	return y
}

// across and along are coordinates that are turned against x[0] and x[1], and 0 at (1, 2).
func across(x []number) number { return x[0].MulConst(0.8).Sub(x[1].MulConst(0.6)).AddConst(0.4) }

func along(x []number) number { return x[0].MulConst(0.6).Add(x[1].MulConst(0.8)).AddConst(-2.2) }

func valley(x []number) number { return num.Abs(across(x)).MulConst(100).Add(num.Abs(along(x))) }

func coshes(x []number) number {
	return sum(x, func(i float64, v number) number { return num.Cosh(v.AddConst(-1 - i)) })
}

func taxicab(x []number) number {
	return sum(x, func(i float64, v number) number {
		return smooth.Expect([]number{v}, func(v []number) number { return num.Abs(v[0].AddConst(-i)) })
	})
}

func squares(x []number) number {
	return sum(x, func(i float64, v number) number { return sq(v.AddConst(-i)) })
}

// mixed returns a problem that folds n random mixtures of the inputs, which all vanish
// at one point. The inputs' units span the given decades.
func mixed(name string, n int, decades float64, fold func(y, residual number) number) convex {
	r := rand.New(rand.NewPCG(uint64(n), 2))
	units := models.Tabulate(n, func(int) float64 { return math.Pow(10, decades*(r.Float64()-0.5)) })
	weights := models.Tabulate(2*n, func(int) float64 { return 0.6 * (2*r.Float64() - 1) })
	return convex{name: fmt.Sprintf("%s of %d over %v decades", name, n, decades), n: n, slow: decades > 0 || n > 20, f: func(x []number) (y number) {
		offset := func(i int) number { return x[i%n].MulConst(units[i%n]).AddConst(-1) }
		for i := range n {
			y = fold(y, offset(i).Add(offset(i+1).MulConst(weights[2*i])).Add(offset(i+3).MulConst(weights[2*i+1])))
		}
		return y
	}}
}

func convexProblems() []convex {
	inf := math.Inf(1)
	all := []convex{
		{name: "cosh", n: 1, f: coshes, minimum: 1, most: 700},
		{name: "three coshes", n: 3, f: coshes, minimum: 3, most: 700},
		{name: "tiny cosh", n: 1, f: func(x []number) number { return coshes(x).MulConst(1e-30) }, minimum: 1e-30, unit: 1e-30, most: 700},
		{name: "exp less a line", n: 1, f: func(x []number) number { return num.Exp(x[0]).Sub(x[0].MulConst(2)) }, minimum: 2 - 2*math.Ln2, most: 700},
		{name: "raised parabola", n: 1, f: func(x []number) number { return sq(x[0].AddConst(-5)).AddConst(1e6) }, minimum: 1e6, unit: 10},
		{name: "distant parabola", n: 1, f: func(x []number) number { return sq(x[0].MulConst(1e-30).AddConst(-1)) }},
		{name: "quartic", n: 2, f: func(x []number) number { return sq(sq(across(x))).Add(sq(sq(along(x)))) }},
		{name: "ill-conditioned", n: 2, f: func(x []number) number { return sq(across(x)).MulConst(1e10).Add(sq(along(x))) }},
		{name: "unlike units", n: 3, f: func(x []number) number {
			y := []number{x[0].MulConst(1e-9), x[1].MulConst(1e9)}
			return sq(across(y)).MulConst(100).Add(sq(along(y))).Add(sq(x[2].Sub(y[0])))
		}},
		{name: "log-sum-exp", n: 2, f: func(x []number) number {
			return num.Log(num.Exp(x[0]).Add(num.Exp(x[1])).Add(num.Exp(x[0].Add(x[1]).Neg())))
		}, minimum: math.Log(3), most: 350},
		{name: "hyperbola", n: 2, f: func(x []number) number {
			return num.Hypot(across(x), c(1)).Add(num.Hypot(along(x), c(1)).MulConst(0.01))
		}, minimum: 1.01},
		{name: "cone", n: 3, f: func(x []number) number { return num.Sqrt(squares(x)) }},
		{name: "trough", n: 2, f: func(x []number) number { return num.Sqrt(sq(across(x))).MulConst(10).Add(sq(along(x))) }},
		{name: "valley", n: 2, f: valley},
		{name: "tiny valley", n: 2, f: func(x []number) number { return valley(x).MulConst(1e-20) }, unit: 1e-20},
		{name: "valley in unlike units", n: 2, f: func(x []number) number { return valley([]number{x[0].MulConst(1e-8), x[1].MulConst(1e6)}) }},
		{name: "gutter", n: 2, f: func(x []number) number { return sq(across(x)).Add(num.Abs(along(x))) }},
		{name: "taxicab", n: 4, f: taxicab},
		{name: "hinge", n: 2, f: func(x []number) number { return num.Max(valley(x).AddConst(-1), c(0)) }},
		{name: "barrier", n: 2, f: func(x []number) number {
			return sum(x, func(_ float64, v number) number { return v.Sub(num.Log(v)) })
		}, minimum: 2, min: []float64{1e-300, 1e-300}},
		{name: "roots", n: 2, f: func(x []number) number {
			return sum(x, func(_ float64, v number) number { return v.Sub(num.Sqrt(v).MulConst(2)) })
		}, minimum: -2, min: []float64{0, 0}},
		{name: "bounded squares", n: 3, f: squares, minimum: 2, min: []float64{1, -inf, -1e30}, max: []float64{inf, 1e10, 1}},
		// The floor of the valley meets x = 4 at y = 6.
		{name: "bounded valley", n: 2, f: valley, minimum: 5, min: []float64{4, -inf}},
		{name: "bounded LQ", n: 2, f: lq, minimum: -1.4, max: []float64{0.6, inf}},
		{name: "plane in a box", n: 2, f: func(x []number) number { return x[0].MulConst(1e-9).Sub(x[1]) }, minimum: -2, min: []float64{-1e9, -1}, max: []float64{1e9, 1}},
		{name: "60 squares", n: 60, f: squares},
		{name: "200 squares", n: 200, f: squares},
		{name: "50 coshes", n: 50, f: coshes, minimum: 50, most: 600, slow: true},
		{name: "50 kinks", n: 50, f: taxicab},
		{name: "chained LQ", n: 10, f: larger[3].f, minimum: -9 * math.Sqrt2},
	}
	for _, n := range []int{5, 20, 60} {
		for _, decades := range []float64{0, 12} {
			all = append(all,
				mixed("squares", n, decades, func(y, r number) number { return y.Add(sq(r)) }),
				mixed("kinks", n, decades, func(y, r number) number {
					return y.Add(smooth.Expect([]number{r}, func(r []number) number { return num.Abs(r[0]) }))
				}),
				mixed("cones", n, decades, func(y, r number) number { return y.Add(num.Hypot(r, r)) }))
		}
	}
	for _, p := range slices.Concat(problems, larger[:3]) {
		if slices.Contains([]string{"Crescent", "Rosenbrock", "Wolfe"}, p.name) {
			continue
		}
		all = append(all, convex{name: p.name, n: len(p.start), f: p.f, minimum: p.minimum, slow: len(p.start) > 4})
	}
	return all
}

// start draws a point whose inputs have one size, or each its own, at which the model has a value.
func (p convex) start(r *rand.Rand) []float64 {
	for {
		top := *decades
		if p.most > 0 {
			top = math.Log10(p.most)
		}
		size := func() float64 {
			if r.IntN(4) == 0 {
				return math.Pow(10, min(3, top)*r.Float64())
			}
			return math.Pow(10, -*decades+(*decades+top)*r.Float64())
		}
		shared, apart := size(), r.IntN(3) > 0
		x := models.Tabulate(p.n, func(i int) float64 {
			v := shared * (2*r.Float64() - 1)
			if apart {
				v = math.Copysign(size(), v)
			}
			if p.min != nil {
				v = max(v, p.min[i])
			}
			if p.max != nil {
				v = min(v, p.max[i])
			}
			return v
		})
		if _, err := smooth.Value(p.f, x, smooth.Options{Sharpness: math.Inf(1)}); err == nil {
			return x
		}
	}
}

func TestConvergedMeansTheMinimumFromStartsOfAnySize(t *testing.T) {
	for _, p := range convexProblems() {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			count := 200
			switch {
			case *starts > 0:
				count = *starts
			case p.slow:
				t.Skip("needs -starts")
			case p.n > 4:
				count = 2
			}
			r := rand.New(rand.NewPCG(*seed, 1))
			stops, reached, evaluations := map[optim.Stop]int{}, 0, 0
			for range count {
				start := p.start(r)
				res, err := optim.Minimize(t.Context(), p.f, start, optim.Settings{Min: p.min, Max: p.max})
				unit := p.unit
				if unit == 0 {
					unit = max(math.Abs(p.minimum), 1)
				}
				there := math.Abs(res.Value-p.minimum) <= 1e-7*unit
				if there {
					reached++
				}
				if err != nil || res.Stop == optim.Unbounded || res.Stop == optim.Converged && !there {
					t.Errorf("from %v: %s at %v, off by %g, %v", start, res.Stop, res.X, res.Value-p.minimum, err)
				}
				stops[res.Stop]++
				evaluations += res.Evaluations
			}
			t.Logf("%s: reached %d of %d in a mean of %d evaluations; %v", p.name, reached, count, evaluations/count, stops)
			if !p.slow && reached < count*95/100 {
				t.Errorf("reached the minimum from only %d of %d starts", reached, count)
			}
		})
	}
}
