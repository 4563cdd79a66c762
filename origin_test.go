package smooth_test

import (
	"context"
	"errors"
	"io"
	"math"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

// mishap is a model that goes wrong on its line, with what the message must say.
type mishap[T num.Real[T]] struct {
	line string
	f    func(x []T) T
	at   []float64
	says string
}

// everyWay returns the errors of f's gradient by each of the engine's ways.
func everyWay[F num.Float](f func([]smooth.Number[F]) smooth.Number[F], x []F) (errs []error) {
	type number = smooth.Number[F]
	note := func(_ smooth.Result, err error) { errs = append(errs, err) }
	busy := func(x []number) number {
		y := f(x)
		for range 8 {
			y = y.Add(num.Sign(x[0].AddConst(-x[0].Float64())))
		}
		return y
	}
	note(smooth.Gradient(f, x, smooth.Options{}))
	note(smooth.Hessian(f, x, smooth.Options{}))
	note(smooth.Gradient(f, x, smooth.Options{Samples: 200}))
	note(smooth.Gradient(busy, x, smooth.Options{Workers: 2}))
	note(smooth.Jacobian(func(x []number) []number { return []number{x[0], f(x)} }, x, smooth.Options{}))
	note(smooth.Gradient(func(x []number) number { return smooth.Expect(x, f) }, x, smooth.Options{}))
	note(smooth.Gradient(func(x []number) number {
		return smooth.Fold(x, nil, 2, func(_ int, x, _ []number) number { return f(x) })
	}, x, smooth.Options{}))
	return errs
}

func badValues[T num.Real[T]]() []mishap[T] {
	var zero T
	return []mishap[T]{
		{below(1), func(x []T) T {
			root := num.Sqrt(x[0])
			return root.MulConst(2).Add(num.Exp(root))
		}, []float64{-5}, "Sqrt(-5) is NaN"},
		{below(1), func(x []T) T {
			odds := x[0].Div(x[1])
			return num.Abs(odds.Sub(odds.AddConst(1)))
		}, []float64{2, 0}, "2 / 0 is +Inf"},
		{below(2), func(x []T) T {
			stock := num.Max(zero, x[0]) // a constant on one path
			utility := num.Log(stock)
			return x[0].Add(utility.MulConst(3))
		}, []float64{1}, "Log(0) is -Inf"},
		{below(1), func(x []T) T {
			y := x[0].MulConst(math.NaN())
			return num.Exp(y)
		}, []float64{1}, "1 * NaN takes a number that is not finite"},
		{below(1), func(x []T) T {
			big := num.Exp(x[0])
			return big.Div(big.AddConst(1))
		}, []float64{800}, "Exp(800) overflows float64"},
		{below(1), func(x []T) T {
			y := num.Asin(x[0])
			return logic.Probability(logic.Less(y, zero))
		}, []float64{2}, "Asin(2) is NaN"},
	}
}

func TestAValueThatIsNotFiniteNamesWhereItBegan(t *testing.T) {
	for i, c := range badValues[number]() {
		_, _, nested := trace.Run(badValues[trace.Smooth[num.F64]]()[i].f, num.Reals[num.F64](c.at...), trace.Config{})
		_, listed := must(smooth.New(c.f, smooth.Options{})).Paths(context.Background(), c.at, func(smooth.Path) bool { return true })
		for _, err := range append(everyWay(c.f, c.at), nested, listed) {
			wantError(t, err, smooth.ErrInvalidPath, c.says, c.line)
		}
	}
}

func TestASlopeThatIsNotFiniteNamesWhereItBegan(t *testing.T) {
	for _, c := range []mishap[number]{
		{below(1), func(x []number) number {
			root := num.Sqrt(x[1])
			return root.Mul(root)
		}, []float64{1, 0}, "x[1] where Sqrt(0) has an infinite slope"},
		{below(2), func(x []number) number {
			square := x[0].Mul(x[0])
			size := num.Sqrt(square)
			return num.Sign(size.AddConst(-1))
		}, []float64{0}, "Sqrt(0) has an infinite slope"},
		{below(2), func(x []number) number {
			num.Sqrt(x[1].AddConst(-2)) // unused
			power := num.Pow(x[0], x[1])
			return power.Neg()
		}, []float64{-2, 2}, "Pow(-2, 2) has no slope in its second argument"},
		{below(1), func(x []number) number {
			log := num.Log(x[0])
			return num.Exp(log)
		}, []float64{0}, "Log(0) has an infinite slope"},
		{below(2), func(x []number) (y number) {
			for y = x[0]; y.Float64() < 1e100; {
				y = y.MulConst(8)
			}
			return y.Neg()
		}, []float64{1e-250}, "overflows float64"},
		{below(1), func(x []number) number {
			square := x[0].Mul(x[0])
			return x[0].Div(num.Sqrt(square))
		}, []float64{1e200}, "1e+200 * 1e+200 overflows float64"},
	} {
		for _, err := range everyWay(c.f, c.at) {
			wantError(t, err, smooth.ErrNotFinite, c.says, c.line)
		}
		must(smooth.Value(c.f, c.at, smooth.Options{}))
	}
}

func TestASecondDerivativeThatIsNotFiniteNamesWhereItBegan(t *testing.T) {
	for _, c := range []mishap[number]{
		{below(1), func(x []number) number {
			norm := num.Hypot(x[0], x[1])
			return norm.Mul(norm)
		}, []float64{0, 0}, "Hypot(0, 0) has no second derivative"},
		{below(0), func(x []number) number { return num.Pow(x[0], constant(1.5)) }, []float64{0}, "an infinite second derivative"},
	} {
		must(smooth.Gradient(c.f, c.at, smooth.Options{}))
		_, err := smooth.Hessian(c.f, c.at, smooth.Options{})
		wantError(t, err, smooth.ErrNotFinite, c.says, c.line)
	}
}

func overflows[T num.Real[T]]() []mishap[T] {
	return []mishap[T]{
		{below(1), func(x []T) T {
			square := x[0].Mul(x[0])
			return x[0].Div(num.Sqrt(square))
		}, []float64{300}, "300 * 300 overflows float16"},
		{below(1), func(x []T) T {
			scale := num.Const[T](1e5)
			return x[0].Div(scale)
		}, []float64{300}, "the number 100000 overflows float16"},
		{below(1), func(x []T) T {
			rate := num.Const[T](100).Div(num.Const[T](400).MulConst(400))
			return x[0].Mul(rate)
		}, []float64{300}, "400 * 400 overflows float16"},
		{below(1), func(x []T) T {
			a, b := x[0].AddConst(6e4), x[1].AddConst(6e4)
			return num.Sign(x[0]).Mul(num.Const[T](map[bool]float64{true: 1}[a.Less(b)]))
		}, []float64{6000, 7000}, "a comparison would weigh 0 in place of 1"},
		{below(1), func(x []T) T {
			a, b := x[0].Mul(x[0]), x[1].Mul(x[1])
			return logic.Probability(logic.Less(a, b))
		}, []float64{300, 400}, "overflows float16"},
	}
}

func TestAnOverflowThatChangesTheOutcomeIsAnError(t *testing.T) {
	for i, c := range overflows[half]() {
		_, value := smooth.Value(c.f, halves(c.at...), smooth.Options{})
		_, _, nested := trace.Run(overflows[trace.Smooth[num.F16]]()[i].f, num.Reals[num.F16](c.at...), trace.Config{})
		for _, err := range append(everyWay(c.f, halves(c.at...)), value, nested) {
			wantError(t, err, smooth.ErrInvalidPath, c.says, c.line, "higher precision")
		}
	}
	_, err := smooth.Value(overflows[smooth.Number[float32]]()[0].f, []float32{3e20}, smooth.Options{})
	wantError(t, err, smooth.ErrInvalidPath, "overflows float32")
}

func TestThePrecisionIsNamedWhereItIsTheCause(t *testing.T) {
	for _, c := range []mishap[half]{
		{below(1), func(x []half) half {
			square := x[0].Mul(x[0])
			return num.Log(square)
		}, []float64{1e-4}, "underflows float16"},
		{below(0), func(x []half) half { return num.Log(x[0].AddConst(1).AddConst(-1)) }, []float64{1e-4}, "because of rounding to float16"},
		{below(0), func(x []half) half { return num.Acos(x[0].Neg().AddConst(1)) }, []float64{1e-4}, "because of rounding to float16"},
	} {
		_, err := smooth.Gradient(c.f, halves(c.at...), smooth.Options{})
		wantError(t, err, err, c.says, c.line)
	}
}

func TestAMissingDerivativeNamesItsCall(t *testing.T) {
	gamma, line := num.NewFunc("gamma", math.Gamma), below(1)
	_, err := smooth.Gradient(func(x []number) number { return num.Call(gamma, x[0]) }, []float64{2}, smooth.Options{})
	wantError(t, err, err, "gamma", line)
}

// brittle panics from some order of its derivatives on.
type brittle struct {
	kernel.Logistic
	from int
}

func (b brittle) Derivative(n int, z float64) float64 {
	if n >= b.from && math.Abs(z) > 1 {
		panic(io.ErrUnexpectedEOF)
	}
	return b.Logistic.Derivative(n, z)
}

func TestAKernelThatPanicsIsNeverDropped(t *testing.T) {
	f := func(x []number) number {
		if x[0].Less(constant(0)) {
			return num.Sign(x[1])
		}
		return x[0]
	}
	for from := 1; from <= 2; from++ {
		_, err := smooth.Hessian(f, []float64{0.1, 3}, smooth.Options{Kernel: brittle{from: from}, DropInvalid: true})
		if wantError(t, err, smooth.ErrOption, "brittle"); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%v has lost its cause", err)
		}
	}
}
