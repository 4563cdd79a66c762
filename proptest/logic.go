package proptest

import (
	"cmp"
	"math"
	"math/rand"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

// law is an equation between two formulas in the conditions a, b and c.
type law[T num.Real[T]] struct {
	name  string
	holds bool
	sides func(a, b, c logic.Cond[T]) (left, right logic.Cond[T])
}

func laws[T num.Real[T]]() []law[T] {
	type cond = logic.Cond[T]
	and, or, not, yes, no := logic.And[T], logic.Or[T], logic.Not[T], logic.Bool[T](true), logic.Bool[T](false)
	return []law[T]{
		{"De Morgan's law for And", true, func(a, b, _ cond) (cond, cond) { return not(and(a, b)), or(not(a), not(b)) }},
		{"De Morgan's law for Or", true, func(a, b, _ cond) (cond, cond) { return not(or(a, b)), and(not(a), not(b)) }},
		{"commutativity of And", true, func(a, b, _ cond) (cond, cond) { return and(a, b), and(b, a) }},
		{"commutativity of Or", true, func(a, b, _ cond) (cond, cond) { return or(a, b), or(b, a) }},
		{"associativity of And", true, func(a, b, c cond) (cond, cond) { return and(and(a, b), c), and(a, and(b, c)) }},
		{"associativity of Or", true, func(a, b, c cond) (cond, cond) { return or(or(a, b), c), or(a, or(b, c)) }},
		{"identity", true, func(a, _, _ cond) (cond, cond) { return or(and(a, yes), no), a }},
		{"annihilation", true, func(a, b, _ cond) (cond, cond) { return and(not(and(a, no)), or(b, yes)), yes }},
		{"double negation", true, func(a, _, _ cond) (cond, cond) { return not(not(a)), a }},
		{"idempotence", false, func(a, _, _ cond) (cond, cond) { return and(a, a), a }},
		{"absorption", false, func(a, b, _ cond) (cond, cond) { return or(a, and(a, b)), a }},
		{"distributivity", false, func(a, b, c cond) (cond, cond) { return and(a, or(b, c)), or(and(a, b), and(a, c)) }},
		{"the excluded middle", false, func(a, _, _ cond) (cond, cond) { return or(a, not(a)), yes }},
	}
}

// Logic checks the connectives with the kernel k in the precision T. The laws
// of the product logic must hold, and the other Boolean laws must each have a
// counterexample, which the Report shows. A point holds the distances of three
// conditions.
//
// It also adds real draws of noise to the distances, and compares frequencies
// with weights. noise is the distribution that k stands for. For a built-in
// kernel it may be nil; for another, nil skips this property.
func Logic[T num.Real[T]](k kernel.Kernel, noise distuv.Quantiler, c Config) Report {
	s, ok := newSearcher(c, Cube(3, -3, 3), needKernel(k))
	if !ok {
		return s.Report
	}
	type number = trace.Smooth[T]
	var zero number
	tol := 16 * epsilonOf[T]()
	expect := func(x []float64, f func(x []number) number) (float64, error) {
		y, _, err := trace.Run(f, []T{num.Const[T](x[0]), num.Const[T](x[1]), num.Const[T](x[2])}, trace.Config{Kernel: k, Epsilon: epsilonOf[T]()})
		return y.Float64(), err
	}

	for _, l := range laws[number]() {
		check := func(x []float64) error {
			gap, err := expect(x, func(x []number) number {
				left, right := l.sides(logic.Less(x[0], zero), logic.Less(x[1], zero), logic.Less(x[2], zero))
				return logic.Probability(left).Sub(logic.Probability(right))
			})
			return cmp.Or(err, within("the difference of the two sides", gap, 0, tol))
		}
		if l.holds {
			s.holds(l.name+" holds", check)
		} else {
			s.fails(l.name+" does not hold", check)
		}
	}

	count := func(b bool) number { return logic.Probability(logic.Bool[number](b)) }
	clause := func(x []number) number {
		return count(logic.If(logic.And(logic.Or(logic.Less(x[0], zero), logic.Greater(x[1], zero)), logic.NotEqual(x[2], zero))))
	}
	s.holds("a clause equals its short-circuit form", func(x []float64) error {
		got, err1 := expect(x, clause)
		want, err2 := expect(x, func(x []number) number { return count((x[0].Less(zero) || x[1].Greater(zero)) && !x[2].Equal(zero)) })
		return cmp.Or(err1, err2, within("the clause's weight", got, want, tol))
	})

	draws := drawNoise(k, noise, c.Seed)
	s.holds("weights equal the frequencies under real noise", func(x []float64) error {
		if draws == nil {
			return ErrSkip
		}
		hits, n := 0.0, float64(len(draws))
		for _, e := range draws {
			if (x[0]+e[0] < 0 || x[1]+e[1] > 0) && (x[2]+e[2] < 0 || x[2]+e[3] > 0) {
				hits++
			}
		}
		p, err := expect(x, clause)
		return cmp.Or(err, within("the frequency", hits/n, p, 6*math.Sqrt(max(p*(1-p), 0)/n)+10/n+tol))
	})
	return s.Report
}

func drawNoise(k kernel.Kernel, noise distuv.Quantiler, seed uint64) [][4]float64 {
	if noise == nil {
		switch k.(type) {
		case kernel.Logistic:
			noise = distuv.Logistic{S: 1}
		case kernel.Gaussian:
			noise = distuv.UnitNormal
		case kernel.Arctan:
			noise = distuv.StudentsT{Sigma: 1, Nu: 1}
		default:
			return nil
		}
	}
	r, draws := rand.New(rand.NewSource(int64(seed))), make([][4]float64, 10000)
	for i := range draws {
		for j := range draws[i] {
			draws[i][j] = noise.Quantile(r.Float64())
		}
	}
	return draws
}
