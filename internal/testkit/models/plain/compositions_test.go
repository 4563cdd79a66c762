package plain

import (
	"go/token"
	"math"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/naive"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
)

type jet = naive.Jet

var (
	point      = []float64{0.3, -0.4, 0.8}
	fewLevels  = []float64{0.1, -0.2, 0.5}
	manyLevels = func() (levels []float64) {
		for i := range 1000 {
			levels = append(levels, math.Sin(float64(i)))
		}
		return levels
	}()
	one, two = naive.Constant(1), naive.Constant(2)
)

// A composition is a model that calls a translation y, with its twin for the naive enumerator.
// The twin is also given the mean of y.
type composition[T any] struct {
	name  string
	model func(x []T, y func([]T) T) T
	twin  func(x []jet, y, mean func([]jet) jet) jet
}

func choose[T any](condition bool, a, b T) T {
	if condition {
		return a
	}
	return b
}

func square[T num.Real[T]](v T) T { return v.Mul(v) }

func squareJet(v jet) jet { return v.Times(v) }

func logisticJet(v jet) jet { return v.Over(two).Tanh().Plus(one).Over(two) }

func feeJet(x []jet) jet {
	zero := naive.Constant(0)
	return choose(x[0].Compare(token.GTR, zero), x[2], zero).Plus(choose(x[1].Compare(token.GTR, zero), x[2], zero))
}

// nonlinear returns the compositions that need the paths of y.
func nonlinear[T num.Real[T]]() []composition[T] {
	type (
		f = func([]T) T
		g = func([]jet) jet
	)
	level := num.Const[T](2)
	above := func(x []jet, y, _ g) jet { return choose(y(x).Compare(token.GTR, two), x[0], x[1]) }
	squared := func(x []jet, y, _ g) jet { return squareJet(y(x)) }
	return []composition[T]{
		{"square", func(x []T, y f) T { return square(y(x)) }, squared},
		{"square after every linear operation",
			func(x []T, y f) T {
				return square(x[0].Sub(x[1].Mul(x[2].Add(y(x).Neg().AddConst(1).MulConst(2).Div(x[2])))))
			},
			func(x []jet, y, _ g) jet {
				return squareJet(x[0].Plus(x[1].Times(x[2].Plus(y(x).Negated().Plus(one).Times(two).Over(x[2]))).Negated()))
			}},
		{"exp", func(x []T, y f) T { return num.Exp(y(x)) }, func(x []jet, y, _ g) jet {
			v := y(x)
			e := math.Exp(v.Parts()[0])
			return v.Through(e, e, e)
		}},
		{"divisor", func(x []T, y f) T { return x[0].Div(y(x).AddConst(1)) }, func(x []jet, y, _ g) jet { return x[0].Over(y(x).Plus(one)) }},
		{"comparison", func(x []T, y f) T { return choose(y(x).Greater(level), x[0], x[1]) }, above},
		{"clause", func(x []T, y f) T { return choose(logic.If(logic.Greater(y(x), level)), x[0], x[1]) }, above},
		{"lookup", func(x []T, y f) T { return x[1-num.Search([]T{level}, y(x))] }, above},
		{"product of two calls", func(x []T, y f) T { return y(x).Mul(y(x)) }, func(x []jet, y, _ g) jet { return y(x).Times(y(x)) }},
		{"compared by another translation",
			func(x []T, y f) T { return FeeSmooth([]T{y(x), x[1], x[2]}) },
			func(x []jet, y, _ g) jet { return feeJet([]jet{y(x), x[1], x[2]}) }},
		{"squared after another translation",
			func(x []T, y f) T { return square(FeeSmooth([]T{x[0], x[1], y(x)})) },
			func(x []jet, y, _ g) jet { return squareJet(feeJet([]jet{x[0], x[1], y(x)})) }},
		{"squared within Expect",
			func(x []T, y f) T { return smooth.Expect(x, func(x []T) T { return square(y(x)) }) }, squared},
		// In these the first path is linear, and the mark must survive a replay.
		{"squared on a flipped path",
			func(x []T, y f) T {
				v := x[1].Add(x[0].Mul(y(x)))
				if x[0].Greater(x[1]) {
					return v
				}
				return square(v)
			},
			func(x []jet, y, _ g) jet {
				v := x[1].Plus(x[0].Times(y(x)))
				return choose(x[0].Compare(token.GTR, x[1]), v, squareJet(v))
			}},
		{"passed through Expect, and squared on a flipped path",
			func(x []T, y f) T {
				v := smooth.Expect([]T{y(x)}, func(v []T) T { return v[0] })
				if x[0].Greater(x[1]) {
					return v
				}
				return square(v)
			},
			func(x []jet, y, _ g) jet {
				v := y(x)
				return choose(x[0].Compare(token.GTR, x[1]), v, squareJet(v))
			}},
		{"squared on a flipped path of Expect",
			func(x []T, y f) T {
				return smooth.Expect([]T{x[0], x[1], y(x)}, func(x []T) T {
					v := x[0].Add(x[2])
					if x[0].Greater(x[1]) {
						return v
					}
					return square(v)
				})
			},
			func(x []jet, y, _ g) jet {
				v := x[0].Plus(y(x))
				return choose(x[0].Compare(token.GTR, x[1]), v, squareJet(v))
			}},
		{"state of a Fold",
			func(x []T, y f) T {
				return smooth.Fold(x, make([]T, 1), 2, func(t int, x, state []T) (reward T) {
					if t == 0 {
						state[0] = y(x)
						return reward
					}
					return square(state[0])
				})
			}, squared},
	}
}

// linear returns the compositions for which the mean of y will do.
func linear[T num.Real[T]]() []composition[T] {
	type (
		f = func([]T) T
		g = func([]jet) jet
	)
	return []composition[T]{
		{"direct", func(x []T, y f) T { return y(x) }, func(x []jet, _, mean g) jet { return mean(x) }},
		{"weighted sum of two calls",
			func(x []T, y f) T {
				return x[0].Mul(y(x)).Sub(y([]T{x[2], x[0], x[1]}).Neg().AddConst(1).MulConst(2).Div(x[2]))
			},
			func(x []jet, _, mean g) jet {
				return x[0].Times(mean(x)).Plus(mean([]jet{x[2], x[0], x[1]}).Negated().Plus(one).Times(two).Over(x[2]).Negated())
			}},
		{"before a split",
			func(x []T, y f) T { return x[2].Add(y(x)).Mul(choose(x[0].Greater(x[1]), x[0], x[1])) },
			func(x []jet, _, mean g) jet {
				return x[2].Plus(mean(x)).Times(choose(x[0].Compare(token.GTR, x[1]), x[0], x[1]))
			}},
		{"into another translation",
			func(x []T, y f) T {
				return FeeSmooth([]T{x[0], x[1], y(x)}).Mul(choose(x[0].Greater(x[1]), x[0], x[1]))
			},
			func(x []jet, _, mean g) jet {
				return feeJet([]jet{x[0], x[1], mean(x)}).Times(choose(x[0].Compare(token.GTR, x[1]), x[0], x[1]))
			}},
		{"square of Expect",
			func(x []T, y f) T { return square(smooth.Expect(x, y)) }, func(x []jet, _, mean g) jet { return squareJet(mean(x)) }},
		{"square of one Expect within another",
			func(x []T, y f) T {
				return smooth.Expect([]T{smooth.Expect(x, y)}, func(v []T) T { return square(v[0]) })
			},
			func(x []jet, _, mean g) jet { return squareJet(mean(x)) }},
		{"square of a Fold's reward",
			func(x []T, y f) T { return square(smooth.Fold(x, nil, 1, func(_ int, x, _ []T) T { return y(x) })) },
			func(x []jet, _, mean g) jet { return squareJet(mean(x)) }},
		{"into a Fold's reward",
			func(x []T, y f) T { return smooth.Fold([]T{y(x)}, nil, 2, func(_ int, x, _ []T) T { return x[0] }) },
			func(x []jet, _, mean g) jet { return mean(x).Times(two) }},
	}
}

// trial is a composition with Payout, and its true smoothing at the point.
type trial[T any] struct {
	name  string
	model func([]T) T
	naive.Truth
}

func (c composition[T]) with(y func([]T) T, levels []float64) trial[T] {
	// payout weighs each term by a function of its comparison's operands.
	payout := func(weight func(a, b jet) jet) func([]jet) jet {
		return func(x []jet) jet {
			sum := naive.Constant(0)
			for i, level := range levels {
				sum = sum.Plus(weight(x[i%3], naive.Constant(level)).Times(x[(i+1)%3].Over(two).Plus(one)))
			}
			return sum
		}
	}
	chance := func(a, b jet) jet { return logisticJet(a.Plus(b.Negated())) }
	paths := payout(func(a, b jet) jet { return choose(a.Compare(token.GTR, b), one, naive.Constant(0)) })
	frozen := payout(func(a, b jet) jet { return naive.Constant(chance(a, b).Parts()[0]) })
	truth := naive.Enumerate(func(x []jet) jet { return c.twin(x, paths, payout(chance)) }, point, 1)
	truth.MeanGradient = naive.Enumerate(func(x []jet) jet { return c.twin(x, paths, frozen) }, point, 1).MeanGradient
	return trial[T]{c.name, func(x []T) T { return c.model(x, y) }, truth}
}

// trials returns every composition. The linear ones have so many terms that they end only if separated.
func trials[T num.Real[T]](terms int) (all []trial[T]) {
	add := func(list []composition[T], levels []float64) {
		for _, c := range list {
			all = append(all, c.with(func(x []T) T { return dependent(PayoutSmooth(x, levels), x) }, levels))
		}
	}
	add(nonlinear[T](), fewLevels)
	add(linear[T](), manyLevels[:terms])
	return all
}

// dependent returns y so that it depends on an input even on the path that pays nothing, as its twin does.
func dependent[T num.Real[T]](y T, x []T) T { return y.Add(x[0].Sub(x[0])) }
