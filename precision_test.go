package smooth_test

import (
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

func TestInputsRoundOnce(t *testing.T) {
	// Through float32, the first would land on a tie and become 1.
	x := []float64{1 + 0x1p-11 + 0x1p-30, -1e5, 0x1p-24}
	approx.All(t, "float16", smooth.Float64s(smooth.Inputs[float16.Float16](x...)), []float64{1 + 0x1p-10, math.Inf(-1), 0x1p-24}, 0)
	approx.All(t, "float32", smooth.Float64s(smooth.Inputs[float32](x...)), []float64{1 + 0x1p-11, -1e5, 0x1p-24}, 0)
	approx.All(t, "float64", smooth.Float64s(smooth.Inputs[float64](x...)), x, 0)
}

func TestInputsThatLookLikeBitsGetANote(t *testing.T) {
	type half = smooth.Number[float16.Float16]
	e := must(smooth.New(func(x []half) half { return x[0].Add(x[1]) }, smooth.Options{}))
	for _, c := range []struct {
		x     []float16.Float16
		sum   float64
		noted bool
	}{
		{[]float16.Float16{1, 2}, 3 * 0x1p-24, true},
		{[]float16.Float16{0, 1023}, 1023 * 0x1p-24, true},
		{[]float16.Float16{0, 0}, 0, false},
		{smooth.Inputs[float16.Float16](1, 2), 3, false},
		{smooth.Inputs[float16.Float16](0x1p-14, 0), 0x1p-14, false},
		{smooth.Inputs[float16.Float16](0x1p-20, -0x1p-21), 0x1p-21, false},
	} {
		for _, r := range []smooth.Result{must(e.Gradient(t.Context(), nil, c.x)), must(e.Paths(t.Context(), c.x, func(smooth.Path) bool { return true }))} {
			if r.Value != c.sum || strings.Contains(r.Note, "smooth.Inputs") != c.noted {
				t.Errorf("at %v, the value is %v with the note %q", c.x, r.Value, r.Note)
			}
		}
	}
	if r := must(smooth.Value(models.Step, []float32{1, 2}, smooth.Options{})); r.Note != "" {
		t.Errorf("float32 has the note %q", r.Note)
	}
	_, err := smooth.Value(func(x []half) half { return num.Log(x[0].AddConst(-1)) }, []float16.Float16{2}, smooth.Options{})
	wantError(t, err, smooth.ErrInvalidPath, "smooth.Inputs")
}

func TestNumbersPrintInsideAModel(t *testing.T) {
	check := func(x any, shortest string) {
		t.Helper()
		if got, want := fmt.Sprintf("%.2f %8.1e %v", x, x, x), "[0.10] [ 1.0e-01] ["+shortest+"]"; got != want {
			t.Errorf("%T prints as %s, want %s", x, got, want)
		}
	}
	type (
		half   = smooth.Number[float16.Float16]
		single = smooth.Number[float32]
		nested = forward.Dual[reverse.Var[trace.Smooth[num.BF16]]]
	)
	must(smooth.Value(func(x []half) half { check(x, "0.099975586"); return x[0] }, smooth.Inputs[float16.Float16](0.1), smooth.Options{}))
	must(smooth.Value(func(x []single) single { check(x, "0.1"); return x[0] }, []float32{0.1}, smooth.Options{}))
	must(smooth.Value(func(x []number) number { check(x, "0.1000000001"); return x[0] }, []float64{0.1000000001}, smooth.Options{}))
	check(num.Reals[nested](0.1), "0.100097656")
	check(num.Reals[trace.Smooth[num.F32]](0.1), "0.1")
	check(num.Reals[reverse.Var[num.F64]](0.1), "0.1")
}

func ExampleNumber() {
	square := func(x []smooth.Number[float32]) smooth.Number[float32] {
		fmt.Printf("x is %.2f\n", x)
		return x[0].Mul(x[0])
	}
	if _, err := smooth.Value(square, []float32{1.5}, smooth.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output: x is [1.50]
}

func ExampleResult_note() {
	res, _ := smooth.Value(Digital, []float16.Float16{101}, smooth.Options{})
	fmt.Println(res.Value, res.Note)
	// Output: 0 all inputs are below 6.1e-05, as when []float16.Float16{1, 2} is taken as bits; for the numbers, write smooth.Inputs[float16.Float16](1, 2)
}
