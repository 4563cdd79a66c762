package proptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
)

// epsilonOf does not trust an ε coarser than bfloat16's, which would excuse the
// very faults that spoilt its measurement.
func epsilonOf[T num.Real[T]]() float64 {
	if eps := num.Epsilon[T](); eps <= 0x1p-7 {
		return max(eps, 0x1p-52)
	}
	return 0x1p-52
}

// Real checks a number type: its arithmetic, comparisons and functions within
// its ε, and the derivatives that forward and reverse mode compute over it.
func Real[T num.Real[T]](c Config) Report {
	s, ok := newSearcher(c, Cube(3, -4, 4), nil)
	if !ok {
		return s.Report
	}
	eps := epsilonOf[T]()
	holds := func(name string, check func(a, b, c T) error) {
		s.holds(name, func(x []float64) error { return check(num.Const[T](x[0]), num.Const[T](x[1]), num.Const[T](x[2])) })
	}
	// rounded allows one rounding, and equal several, of numbers below 100.
	rounded := func(what string, got T, want float64) error {
		if !(math.Abs(want) < 1e4) {
			return nil
		}
		return within(what, got.Float64(), want, eps*(math.Abs(want)+1e-3))
	}
	equal := func(what string, got, want T) error { return within(what, got.Float64(), want.Float64(), 256*eps) }

	s.holds("constants keep their value", func(x []float64) error {
		var zero T
		return cmp.Or(within("the zero value", zero.Float64(), 0, 0), rounded("Const(a)", num.Const[T](x[0]), x[0]))
	})
	holds("each operation rounds the exact result", func(a, b, _ T) error {
		u, v := a.Float64(), b.Float64()
		return cmp.Or(rounded("a+b", a.Add(b), u+v), rounded("a-b", a.Sub(b), u-v), rounded("a*b", a.Mul(b), u*v), rounded("a/b", a.Div(b), u/v),
			rounded("-a", a.Neg(), -u), rounded("a.AddConst(b)", a.AddConst(v), u+v), rounded("a.MulConst(b)", a.MulConst(v), u*v))
	})
	holds("sums and products commute", func(a, b, _ T) error {
		return cmp.Or(rounded("a+b", a.Add(b), b.Add(a).Float64()), rounded("a*b", a.Mul(b), b.Mul(a).Float64()))
	})
	holds("sums and products associate", func(a, b, c T) error {
		return cmp.Or(equal("(a+b)+c", a.Add(b).Add(c), a.Add(b.Add(c))), equal("(a*b)*c", a.Mul(b).Mul(c), a.Mul(b.Mul(c))))
	})
	holds("products distribute", func(a, b, c T) error { return equal("a*(b+c)", a.Mul(b.Add(c)), a.Mul(b).Add(a.Mul(c))) })
	holds("differences and quotients invert", func(a, b, _ T) error {
		divisor := b.Mul(b).AddConst(1)
		return cmp.Or(equal("a+b-b", a.Add(b).Sub(b), a), equal("a*d/d", a.Mul(divisor).Div(divisor), a))
	})
	holds("comparisons follow the values", func(a, b, _ T) error {
		for _, b := range []T{b, a} {
			u, v := a.Float64(), b.Float64()
			got, want := []bool{a.Less(b), a.LessEq(b), a.Greater(b), a.GreaterEq(b), a.Equal(b)}, []bool{u < v, u <= v, u > v, u >= v, u == v}
			if !slices.Equal(got, want) {
				return fmt.Errorf("<, <=, >, >= and == of %v and %v are %v, not %v", u, v, got, want)
			}
		}
		return nil
	})
	holds("functions round those of package math", func(a, b, _ T) error {
		u, v := a.Float64(), b.Float64()
		return cmp.Or(rounded("Exp(a)", num.Exp(a), math.Exp(u)), rounded("Sin(a)", num.Sin(a), math.Sin(u)), rounded("Atan2(a, b)", num.Atan2(a, b), math.Atan2(u, v)))
	})
	holds("forward mode over it is right", func(a, _, _ T) error {
		_, slope := forward.Derivative(probe, a)
		return within("the slope", slope.Float64(), probeSlope(a.Float64()), 64*eps)
	})
	holds("reverse mode over it is right", func(a, _, _ T) error {
		_, slope := reverse.Derivative(probe, a)
		return within("the slope", slope.Float64(), probeSlope(a.Float64()), 64*eps)
	})
	return s.Report
}

// Derivatives checks a number type that carries derivatives of its own. slope
// must return the derivative of f at x, as that type computes it.
func Derivatives[T num.Real[T]](slope func(f func(T) T, x float64) float64, c Config) Report {
	s, ok := newSearcher(c, Cube(1, -4, 4), nil)
	if ok {
		tol := 64 * epsilonOf[T]()
		s.holds("its derivatives are right", func(x []float64) error {
			return within("the slope of sin(x)/(1+x²) - hypot(2x, 3) + x", slope(probe[T], x[0]), probeSlope(x[0]), tol)
		})
	}
	return s.Report
}

// probe uses every operation, and a function in each argument.
func probe[T num.Real[T]](x T) T {
	return num.Sin(x).Div(x.Mul(x).AddConst(1)).Add(num.Hypot(num.Const[T](3), x.MulConst(2)).Sub(x).Neg())
}

func probeSlope(x float64) float64 {
	q := 1 + x*x
	return math.Cos(x)/q - 2*x*math.Sin(x)/(q*q) - 4*x/math.Hypot(3, 2*x) + 1
}
