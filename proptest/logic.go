package proptest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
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
// conditions, in units of the kernel's width.
//
// It also adds real draws of noise to the distances, and compares frequencies
// with weights. noise is the distribution that k stands for. For a built-in
// kernel it may be nil; for another, nil skips this property.
func Logic[T num.Real[T]](k kernel.Kernel, noise distuv.Quantiler, c Config) Report {
	return run(c, Cube(3, -3, 3), func(s *searcher) error {
		if k == nil {
			return errNoKernel
		}
		f, err1 := formatOf[T]()
		draws, err2 := drawNoise(k, noise, c.Seed)
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		// A weight is at most 1, so each of a formula's roundings costs less than ε/2.
		w := weigher[T]{trace.Config{Kernel: k, Sharpness: widthOf(k), Epsilon: f.epsilon}, 8 * f.epsilon}
		// Here the first condition is in doubt and the others hold, which is where the
		// Boolean laws fail most. So no seed can miss their counterexamples.
		s.points = [][]float64{{-0.0625, -3, -3}}
		for _, l := range laws[trace.Smooth[T]]() {
			if l.holds {
				s.holds(l.name+" holds", func(x []float64) error { return w.obeys(l, x, w.rounding) })
			} else {
				s.fails(l.name+" does not hold", func(x []float64) error { return w.obeys(l, x, min(w.rounding, 1.0/32)) })
			}
		}
		s.holds("a clause equals its short-circuit form", w.clauseMatches)
		s.holds("weights equal the frequencies under real noise", func(x []float64) error { return w.matchesDraws(x, draws) })
		return nil
	})
}

// weigher smooths formulas in the precision T. Its sharpness is the kernel's width,
// so distances near 1 matter to every kernel, and fit every precision.
type weigher[T num.Real[T]] struct {
	config   trace.Config
	rounding float64 // of a weight
}

// expect returns the smoothed value of f, and the weight that was pruned.
func (w weigher[T]) expect(x []float64, f func(x []trace.Smooth[T]) trace.Smooth[T]) (value, pruned float64, err error) {
	y, stats, err := trace.Run(f, []T{num.Const[T](x[0]), num.Const[T](x[1]), num.Const[T](x[2])}, w.config)
	return y.Float64(), stats.Pruned, err
}

// sameWeight is within for two weights, which a tolerance of 1 cannot tell apart.
func sameWeight(what string, got, want, tol float64) error {
	if err := within(what, got, want, tol); err != nil || tol < 1 {
		return err
	}
	return ErrSkip
}

func (w weigher[T]) obeys(l law[trace.Smooth[T]], x []float64, tol float64) error {
	gap, _, err := w.expect(x, func(x []trace.Smooth[T]) trace.Smooth[T] {
		var zero trace.Smooth[T]
		left, right := l.sides(logic.Less(x[0], zero), logic.Less(x[1], zero), logic.Less(x[2], zero))
		return logic.Probability(left).Sub(logic.Probability(right))
	})
	return cmp.Or(err, sameWeight("the difference of the two sides", gap, 0, tol))
}

func indicator[T num.Real[T]](b bool) T { return logic.Probability(logic.Bool[T](b)) }

func clause[T num.Real[T]](x []T) T {
	var zero T
	return indicator[T](logic.If(logic.And(logic.Or(logic.Less(x[0], zero), logic.Greater(x[1], zero)), logic.NotEqual(x[2], zero))))
}

func shortCircuit[T num.Real[T]](x []T) T {
	var zero T
	return indicator[T]((x[0].Less(zero) || x[1].Greater(zero)) && !x[2].Equal(zero))
}

func (w weigher[T]) clauseMatches(x []float64) error {
	got, pruned1, err1 := w.expect(x, clause)
	want, pruned2, err2 := w.expect(x, shortCircuit)
	return cmp.Or(err1, err2, sameWeight("the clause's weight", got, want, w.rounding+pruned1+pruned2))
}

func (w weigher[T]) matchesDraws(x []float64, draws [][4]float64) error {
	if draws == nil {
		return ErrSkip
	}
	var z [3]float64
	for i := range z {
		z[i] = w.config.Sharpness * num.Const[T](x[i]).Float64()
	}
	hits, n := 0.0, float64(len(draws))
	for _, e := range draws {
		if (z[0]+e[0] < 0 || z[1]+e[1] > 0) && (z[2]+e[2] < 0 || z[2]+e[3] > 0) {
			hits++
		}
	}
	// Six standard errors, and ten hits for a weight too near 0 or 1 to have one.
	p, pruned, err := w.expect(x, clause)
	return cmp.Or(err, sameWeight("the frequency", hits/n, p, 6*math.Sqrt(max(p*(1-p), 0)/n)+10/n+w.rounding+pruned))
}

type cauchy struct{}

func (cauchy) Quantile(p float64) float64 { return math.Tan(math.Pi * (p - 0.5)) }

// triweight is Beta(4, 4), stretched to [-1, 1].
type triweight struct{}

func (triweight) Quantile(p float64) float64 { return 2*distuv.Beta{Alpha: 4, Beta: 4}.Quantile(p) - 1 }

// drawNoise returns no draws if it does not know the kernel's distribution.
func drawNoise(k kernel.Kernel, noise distuv.Quantiler, seed uint64) ([][4]float64, error) {
	if noise == nil {
		switch k.(type) {
		case kernel.Logistic:
			noise = distuv.Logistic{S: 1}
		case kernel.Gaussian:
			noise = distuv.UnitNormal
		case kernel.Arctan:
			noise = cauchy{}
		case kernel.Uniform:
			noise = distuv.Uniform{Min: -1, Max: 1}
		case kernel.Triweight:
			noise = triweight{}
		default:
			return nil, nil
		}
	}
	r, draws := rand.New(rand.NewPCG(seed, 0)), make([][4]float64, 10000)
	err := survive(func(noise distuv.Quantiler) error {
		for i := range draws {
			for j := range draws[i] {
				if draws[i][j] = noise.Quantile(r.Float64()); math.IsNaN(draws[i][j]) {
					return errors.New("a quantile is NaN")
				}
			}
		}
		return nil
	}, noise)
	if err != nil {
		return nil, fmt.Errorf("%w: the noise %T gives no draws, so check its parameters: %w", smooth.ErrInput, noise, err)
	}
	return draws, nil
}
