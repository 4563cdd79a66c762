package trace_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// exact is a rational number, so it has more digits than float64 and rounds nothing but Apply.
type exact struct{ r *big.Rat }

func exactly(c float64) exact { return exact{new(big.Rat).SetFloat64(c)} }

func (a exact) rat() *big.Rat {
	if a.r == nil {
		return new(big.Rat)
	}
	return a.r
}

func (a exact) Add(b exact) exact               { return exact{new(big.Rat).Add(a.rat(), b.rat())} }
func (a exact) Sub(b exact) exact               { return a.Add(b.Neg()) }
func (a exact) Mul(b exact) exact               { return exact{new(big.Rat).Mul(a.rat(), b.rat())} }
func (a exact) Div(b exact) exact               { return exact{new(big.Rat).Quo(a.rat(), b.rat())} }
func (a exact) Neg() exact                      { return exact{new(big.Rat).Neg(a.rat())} }
func (a exact) AddConst(c float64) exact        { return a.Add(exactly(c)) }
func (a exact) MulConst(c float64) exact        { return a.Mul(exactly(c)) }
func (a exact) Less(b exact) bool               { return a.rat().Cmp(b.rat()) < 0 }
func (a exact) LessEq(b exact) bool             { return !b.Less(a) }
func (a exact) Greater(b exact) bool            { return b.Less(a) }
func (a exact) GreaterEq(b exact) bool          { return !a.Less(b) }
func (a exact) Equal(b exact) bool              { return a.rat().Cmp(b.rat()) == 0 }
func (a exact) Apply(f num.Func, b exact) exact { return exactly(f.At(a.Float64(), b.Float64())) }
func (exact) Smoother() num.Smoother[exact]     { return nil }

func (a exact) Float64() float64 {
	v, _ := a.rat().Float64()
	return v
}

// thirds is x[0]/3 on every path, whatever splits them.
func thirds[T num.Real[T]](x []T) T {
	third := func(x []T) T {
		num.Sign(x[0])
		logic.If(logic.Or(logic.Less(x[0], x[0].Neg()), logic.Equal(x[0], num.Const[T](2))))
		return x[0].Div(num.Const[T](9))
	}
	return third(x).Add(smooth.Expect(x, third)).Add(smooth.Fold(x, nil, 1, func(_ int, x, _ []T) T { return third(x) }))
}

func TestAWideTypeKeepsItsDigits(t *testing.T) {
	type dual = forward.Dual[exact]
	y, slope := forward.Derivative(func(x dual) dual {
		y, _, err := trace.Run(thirds, []dual{x}, trace.Config{})
		if err != nil {
			t.Fatal(err)
		}
		return y
	}, exactly(1))
	if third := (exact{big.NewRat(1, 3)}); !y.Equal(third) || !slope.Equal(third) {
		t.Errorf("the value is %v and the slope %v, want 1/3", y.r.FloatString(40), slope.r.FloatString(40))
	}
}

func TestAWideTypeComparesByAllItsDigits(t *testing.T) {
	type number = trace.Smooth[exact]
	x := []exact{exactly(1), exactly(1).AddConst(1e-30)}
	for name, less := range map[string]func([]number) bool{
		"Less":      func(x []number) bool { return x[0].Less(x[1]) },
		"not Equal": func(x []number) bool { return !x[0].Equal(x[1]) },
		"a clause":  func(x []number) bool { return logic.If(logic.Not(logic.LessEq(x[1], x[0]))) },
		"constants": func([]number) bool { return trace.Const(x[0]).Less(trace.Const(x[1])) },
	} {
		p := 1 / (1 + math.Exp(-2))
		smoothed := map[string]float64{"Less": p, "not Equal": 1 - p*(1-p), "a clause": p, "constants": 1}[name]
		for h, want := range map[float64]float64{math.Inf(1): 1, 2e30: smoothed} {
			y, _, err := trace.Run(func(x []number) (y number) {
				if less(x) {
					y = y.AddConst(1)
				}
				return y
			}, x, trace.Config{Sharpness: h})
			if approx.Equal(t, name, y.Float64(), want, 1e-15); err != nil {
				t.Error(err)
			}
		}
	}
}

// countTwice is the mean square of x[0] plus the number of positive inputs. It adds each 1 as a
// difference of two numbers that move, so that equal states are reached by different entries of the tape.
func countTwice[T num.Real[T]](x []T) T {
	return smooth.Fold(x, x[:1], len(x), func(t int, x, state []T) (reward T) {
		if x[t].Greater(num.Const[T](0)) {
			state[0] = state[0].Add(x[t].AddConst(1)).Sub(x[t])
		}
		if t == len(x)-1 {
			reward = state[0].Mul(state[0])
		}
		return reward
	})
}

func foldInReverse[T num.Real[T]](t *testing.T, tolerance float64) {
	t.Helper()
	y, g := reverse.Gradient(func(x []reverse.Var[T]) reverse.Var[T] {
		y, _, err := trace.Run(countTwice, x, trace.Config{MaxStates: 9})
		if err != nil {
			t.Fatal(err)
		}
		return y
	}, make([]T, 8))
	// With B binomial(8, 1/2), E[B²] is 18, and one more success adds 1 + 2·3.5.
	approx.All(t, "value and slope", []float64{y.Float64(), g[1].Float64()}, []float64{18, 8.0 / 4}, tolerance)
}

func TestFoldMergesInReverseModeAtEveryPrecision(t *testing.T) {
	foldInReverse[num.F16](t, 1e-2)
	foldInReverse[num.F32](t, 1e-6)
	foldInReverse[forward.Dual[num.F32]](t, 1e-6)
}
