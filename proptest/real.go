package proptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
)

// Real checks a number type: its arithmetic, comparisons and functions within
// its ε, and the derivatives that forward and reverse mode compute over it. Results
// beyond the type's range are not judged, nor are derivatives if ε exceeds 2^-7.
func Real[T num.Real[T]](c Config) Report {
	return run(c, Cube(3, -4, 4), func(s *searcher) error {
		f, err := formatOf[T]()
		if err != nil {
			return err
		}
		s.holds("constants keep their value", func(x []float64) error {
			var zero T
			return cmp.Or(within("the zero value", zero.Float64(), 0, 0), f.rounds("Const(a)", x[0], func() T { return num.Const[T](x[0]) }))
		})
		holds := func(name string, check func(a, b, c T) error) {
			s.holds(name, func(x []float64) error {
				if largestOf(x) > f.largest {
					return ErrSkip
				}
				return check(num.Const[T](x[0]), num.Const[T](x[1]), num.Const[T](x[2]))
			})
		}
		holds("each operation rounds the exact result", f.operationsRound)
		holds("sums and products commute", f.commute)
		holds("sums and products associate", f.associate)
		holds("products distribute", f.distribute)
		holds("differences and quotients invert", f.invert)
		holds("comparisons follow the values", comparisonsFollow)
		holds("functions round those of package math", f.functionsRound)
		holds("forward mode over it is right", func(a, _, _ T) error {
			return f.matchesProbe("the slope", a.Float64(), func() float64 { _, slope := forward.Derivative(probe, a); return slope.Float64() })
		})
		holds("reverse mode over it is right", func(a, _, _ T) error {
			return f.matchesProbe("the slope", a.Float64(), func() float64 { _, slope := reverse.Derivative(probe, a); return slope.Float64() })
		})
		return nil
	})
}

func (f format[T]) operationsRound(a, b, _ T) error {
	u, v := a.Float64(), b.Float64()
	return cmp.Or(
		f.rounds("a+b", u+v, func() T { return a.Add(b) }),
		f.rounds("a-b", u-v, func() T { return a.Sub(b) }),
		f.rounds("a*b", u*v, func() T { return a.Mul(b) }),
		f.rounds("a/b", u/v, func() T { return a.Div(b) }),
		f.rounds("-a", -u, a.Neg),
		f.rounds("a.AddConst(b)", u+v, func() T { return a.AddConst(v) }),
		f.rounds("a.MulConst(b)", u*v, func() T { return a.MulConst(v) }))
}

func (f format[T]) functionsRound(a, b, _ T) error {
	u, v := a.Float64(), b.Float64()
	return cmp.Or(
		f.rounds("Exp(a)", math.Exp(u), func() T { return num.Exp(a) }),
		f.rounds("Sin(a)", math.Sin(u), func() T { return num.Sin(a) }),
		f.rounds("Atan2(a, b)", math.Atan2(u, v), func() T { return num.Atan2(a, b) }))
}

func size[T num.Real[T]](a T) float64 { return math.Abs(a.Float64()) }

func (f format[T]) commute(a, b, _ T) error {
	if max(size(a)+size(b), size(a)*size(b)) > f.largest {
		return ErrSkip
	}
	return cmp.Or(f.rounds("a+b", b.Add(a).Float64(), func() T { return a.Add(b) }), f.rounds("a*b", b.Mul(a).Float64(), func() T { return a.Mul(b) }))
}

func (f format[T]) associate(a, b, c T) error {
	sum, product := size(a)+size(b)+size(c), size(a)*size(b)*size(c)
	if max(sum, product, size(a)*size(b), size(b)*size(c)) > f.largest/2 {
		return ErrSkip
	}
	return cmp.Or(f.same("(a+b)+c", a.Add(b).Add(c), a.Add(b.Add(c)), sum), f.same("(a*b)*c", a.Mul(b).Mul(c), a.Mul(b.Mul(c)), product))
}

func (f format[T]) distribute(a, b, c T) error {
	terms := size(a) * (size(b) + size(c))
	if max(terms, size(b)+size(c)) > f.largest/2 {
		return ErrSkip
	}
	return f.same("a*(b+c)", a.Mul(b.Add(c)), a.Mul(b).Add(a.Mul(c)), terms)
}

func (f format[T]) invert(a, b, _ T) error {
	if (size(a)+1)*(size(b)*size(b)+1) > f.largest/2 {
		return ErrSkip
	}
	divisor := b.Mul(b).AddConst(1)
	return cmp.Or(f.same("a+b-b", a.Add(b).Sub(b), a, size(a)+size(b)), f.same("a*d/d", a.Mul(divisor).Div(divisor), a, size(a)))
}

func comparisonsFollow[T num.Real[T]](a, b, _ T) error {
	for _, b := range []T{b, a} {
		u, v := a.Float64(), b.Float64()
		got, want := []bool{a.Less(b), a.LessEq(b), a.Greater(b), a.GreaterEq(b), a.Equal(b)}, []bool{u < v, u <= v, u > v, u >= v, u == v}
		if !slices.Equal(got, want) {
			return fmt.Errorf("<, <=, >, >= and == of %v and %v are %v, not %v", u, v, got, want)
		}
	}
	return nil
}

// Derivatives checks a number type that carries derivatives of its own. slope
// must return the derivative of f at x, as that type computes it. The check
// cannot start if the type's ε exceeds 2^-7, or if it cannot hold 512.
func Derivatives[T num.Real[T]](slope func(f func(T) T, x float64) float64, c Config) Report {
	return run(c, Cube(1, -4, 4), func(s *searcher) error {
		f, err := formatOf[T]()
		switch {
		case slope == nil:
			return fmt.Errorf("%w: the function slope is nil", smooth.ErrInput)
		case err != nil:
			return err
		case !f.fitsProbe():
			return f.tooCoarse()
		}
		s.holds("its derivatives are right", func(x []float64) error {
			return f.matchesProbe("the slope of sin(x)/(1+x²) - hypot(2x, 3) + x", x[0], func() float64 { return slope(probe[T], x[0]) })
		})
		return nil
	})
}

// probeRoundings is the error of the probe's slope in units of ε: its terms add up
// to about 4, and each passes through up to 16 roundings.
const probeRoundings = 64

// fitsProbe reports whether T leaves a digit of the probe's slope, and holds the
// square of its divisor.
func (f format[T]) fitsProbe() bool { return probeRoundings*f.epsilon < 1 && f.largest >= 512 }

func (f format[T]) matchesProbe(what string, x float64, slope func() float64) error {
	if !f.fitsProbe() {
		return ErrSkip
	}
	return within(what, slope(), probeSlope(x), probeRoundings*f.epsilon)
}

// probe uses every operation, and a function in each argument.
func probe[T num.Real[T]](x T) T {
	return num.Sin(x).Div(x.Mul(x).AddConst(1)).Add(num.Hypot(num.Const[T](3), x.MulConst(2)).Sub(x).Neg())
}

func probeSlope(x float64) float64 {
	q := 1 + x*x
	return math.Cos(x)/q - 2*x*math.Sin(x)/(q*q) - 4*x/math.Hypot(3, 2*x) + 1
}
