package smooth_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/trace"
)

// below names the line that is n lines below the caller's.
func below(n int) string {
	_, file, line, _ := runtime.Caller(1)
	return fmt.Sprintf("%s:%d", file, line+n)
}

var guardLine = below(3)

func guardedRoot[T num.Real[T]](x []T) T {
	if x[0].Greater(num.Const[T](0)) {
		return num.Sqrt(x[0])
	}
	return num.Const[T](7)
}

func TestAnInvalidSideNamesItsComparison(t *testing.T) {
	_, err := smooth.Gradient(guardedRoot, []float64{-1}, smooth.Options{})
	wantError(t, err, smooth.ErrInvalidPath, guardLine, "NaN", "crisp", "DropInvalid")
	_, _, err = trace.Run(guardedRoot, []num.F32{-1}, trace.Config{})
	wantError(t, err, smooth.ErrInvalidPath, guardLine)
}

func TestDropInvalidGivesTheValidSideAllTheWeight(t *testing.T) {
	f := func(x []number) number { return num.Sign(x[1]).Mul(guardedRoot(x)).Add(num.Sign(x[2])) }
	r := must(smooth.Gradient(f, []float64{-1, 1, 2}, smooth.Options{DropInvalid: true}))
	p, q := logistic(1), logistic(2)
	approx.All(t, "value and dropped weight", []float64{r.Value, r.Dropped}, []float64{7*(2*p-1) + 2*q - 1, logistic(-1)}, 1e-15)
	approx.All(t, "gradient", r.Gradient, []float64{0, 14 * p * (1 - p), 2 * q * (1 - q)}, 1e-15)

	_, err := smooth.Value(func(x []number) number { return num.Log(x[0]) }, []float64{-1}, smooth.Options{DropInvalid: true})
	wantError(t, err, smooth.ErrInvalidPath, "original program")
}

func TestAPanicOnAFlippedPathKeepsItsCause(t *testing.T) {
	line := below(3)
	f := func(x []number) number {
		y := models.Neuron(x[1:])
		if x[0].Less(number{}) {
			panic(io.ErrUnexpectedEOF)
		}
		return y
	}
	for _, workers := range []int{1, 2} {
		e := must(smooth.New(f, smooth.Options{Workers: workers}))
		x := append([]float64{1}, models.NeuronInput(9)...)
		_, err := e.Gradient(t.Context(), nil, x)
		wantError(t, err, smooth.ErrInvalidPath, line)
		wantError(t, err, io.ErrUnexpectedEOF)
		x[0] = 1000
		approx.Equal(t, "the next call", must(e.Value(t.Context(), x)).Value, must(smooth.Value(models.Neuron, x[1:], smooth.Options{})).Value, 1e-13)
	}
}

func TestAModelCannotSwallowAFailure(t *testing.T) {
	_, err := smooth.Value(func(x []number) number {
		defer func() { _ = recover() }()
		return num.Abs(num.Sqrt(x[0]))
	}, []float64{-1}, smooth.Options{})
	wantError(t, err, smooth.ErrInvalidPath, "NaN")
}

func TestAKeptNumberIsStale(t *testing.T) {
	var kept number
	f := func(x []number) number {
		kept = x[0].Add(kept)
		return kept
	}
	e := must(smooth.New(f, smooth.Options{}))
	must(e.Value(t.Context(), []float64{1}))
	_, err := e.Value(t.Context(), []float64{1})
	wantError(t, err, smooth.ErrStaleNumber, "defence_test.go")
	_, err = smooth.Value(func([]number) number { return kept }, []float64{1}, smooth.Options{})
	wantError(t, err, smooth.ErrStaleNumber)
}

func TestReplaysMustAgree(t *testing.T) {
	calls := 0.0
	for name, f := range map[string]func([]number) number{
		"another distance": func(x []number) number { return num.Sign(x[0].AddConst(calls)) },
		"another factor":   func(x []number) number { return x[0].MulConst(calls).Add(num.Sign(x[0])) },
		"an early return": func(x []number) number {
			if calls > 1 {
				return x[0]
			}
			return num.Sign(x[0])
		},
	} {
		t.Run(name, func(t *testing.T) {
			calls = 0
			_, err := smooth.Gradient(func(x []number) number { calls++; return f(x) }, []float64{1}, smooth.Options{})
			wantError(t, err, smooth.ErrReplay, "random")
		})
	}
}

func TestAModelMayOverwriteItsInput(t *testing.T) {
	x := []float64{1}
	r := must(smooth.Value(func(x []number) number {
		x[0] = x[0].MulConst(2)
		return num.Sign(x[0])
	}, x, smooth.Options{}))
	approx.All(t, "value and input", []float64{r.Value, x[0]}, []float64{math.Tanh(1), 1}, 1e-15)
}

func TestAnInfiniteDerivativeIsAnError(t *testing.T) {
	_, err := smooth.Gradient(func(x []number) number { return x[0].Add(num.Sqrt(x[1])) }, []float64{1, 0}, smooth.Options{})
	wantError(t, err, smooth.ErrNotFinite, "x[1]")
}

// positives counts the inputs above 0.
func positives[T num.Real[T]](x []T) (n T) {
	for _, v := range x {
		if v.Greater(num.Const[T](0)) {
			n = n.AddConst(1)
		}
	}
	return n
}

func forever(x []number) number {
	for x[0].Less(constant(math.Inf(1))) {
		x[0] = x[0].AddConst(1)
	}
	return x[0]
}

func bottomless(x []number) number {
	if x[0].Float64() == 1 {
		return x[0]
	}
	return bottomless([]number{x[0].Neg()})
}

func TestLimits(t *testing.T) {
	for _, workers := range []int{1, 2} {
		_, err := smooth.Gradient(positives, make([]float64, 200), smooth.Options{Workers: workers})
		wantError(t, err, smooth.ErrTooManyPaths, "MaxPaths", "defence_test.go")
		_, err = smooth.Value(positives, make([]float64, 10), smooth.Options{MaxPaths: 1023, Workers: workers})
		wantError(t, err, smooth.ErrTooManyPaths, "1023")
		approx.Equal(t, "at the limit", must(smooth.Value(positives, make([]float64, 10), smooth.Options{MaxPaths: 1024, Workers: workers})).Value, 5, 1e-15)
	}
	_, err := smooth.Gradient(forever, []float64{0}, smooth.Options{MaxComparisons: 1000})
	wantError(t, err, smooth.ErrTooManyComparisons, "MaxComparisons", "defence_test.go")
	_, err = smooth.Gradient(forever, []float64{0}, smooth.Options{MaxTape: 1000})
	wantError(t, err, smooth.ErrTapeFull, "MaxTape")
}

func TestEndlessModelsAreRefusedAtTheDefaults(t *testing.T) {
	if testing.Short() {
		t.Skip("fills the tape")
	}
	_, err := smooth.Gradient(forever, []float64{0}, smooth.Options{})
	wantError(t, err, smooth.ErrTapeFull)
	_, err = smooth.Gradient(bottomless, []float64{0}, smooth.Options{})
	wantError(t, err, smooth.ErrTooManyComparisons, "recursion")
}

func TestALoopThatEndsOnlyOnTheCrispSide(t *testing.T) {
	line := below(2)
	f := func(x []number) number {
		if x[0].Less(number{}) {
			return forever(x)
		}
		return x[0]
	}
	_, err := smooth.Value(f, []float64{1}, smooth.Options{MaxComparisons: 100})
	wantError(t, err, smooth.ErrInvalidPath, line)
	wantError(t, err, smooth.ErrTooManyComparisons)
	approx.Equal(t, "dropped", must(smooth.Value(f, []float64{1}, smooth.Options{MaxComparisons: 100, DropInvalid: true})).Value, 1, 0)
}

func TestNewtonLoopEnds(t *testing.T) {
	root := func(x []number) number {
		y, err := x[0], constant(math.Inf(1))
		for err.Greater(constant(1e-24)) {
			next := y.Add(x[0].Div(y)).MulConst(0.5)
			y, err = next, next.Sub(y).Mul(next.Sub(y))
		}
		return y
	}
	for _, local := range []bool{false, true} {
		r := must(smooth.Gradient(root, []float64{2}, smooth.Options{Sharpness: 1e12, LocalRule: local}))
		approx.All(t, "√2 and its slope", []float64{r.Value, r.Gradient[0]}, []float64{math.Sqrt2, math.Sqrt2 / 4}, 1e-11)
	}
}

func TestCancellationStopsTheWalkAndItsGoroutines(t *testing.T) {
	before := runtime.NumGoroutine()
	for _, workers := range []int{1, 4} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		e := must(smooth.New[float64](positives, smooth.Options{Workers: workers, MaxPaths: math.MaxInt}))
		_, err := e.Gradient(ctx, nil, make([]float64, 50))
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%d workers: %v", workers, err)
		}
	}
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		if time.Sleep(time.Millisecond); tries > 5000 {
			t.Fatalf("%d goroutines, and %d before", runtime.NumGoroutine(), before)
		}
	}
}
