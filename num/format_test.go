package num_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/smoothad/smooth/num"
)

func testVerbs[T num.Real[T]](t *testing.T) {
	x := num.Reals[T](1, -0.1, 60000, 3e-7, math.Copysign(0, -1), math.Inf(1), math.NaN())
	var singles []float32
	for _, v := range x {
		singles = append(singles, float32(v.Float64()))
	}
	for _, verb := range []string{"%f", "%.3g", "%8.2e", "%+-9.1f", "%08.2f", "%G", "%v", "%+v", "%12v"} {
		if got, want := fmt.Sprintf(verb, x), fmt.Sprintf(verb, singles); got != want {
			t.Errorf("%s of %T is %s, want %s", verb, x, got, want)
		}
	}
}

func TestHalvesPrintAsFloats(t *testing.T) {
	testVerbs[num.F16](t)
	testVerbs[num.BF16](t)
}

func TestPrintingAgreesWithString(t *testing.T) {
	for bits := range binary16.infinity() {
		if v := num.NewF16(binary16.at(bits)); fmt.Sprint(v) != v.String() {
			t.Fatalf("%%v gives %v, but String gives %s", v, v.String())
		}
	}
	v := num.NewF16(1.5)
	if got, want := fmt.Sprintf("%s|%5s|%q|%#v", v, v, v, v), `1.5|  1.5|"1.5"|num.F16{h:0x3e00}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func ExampleF16_Format() {
	x := num.Reals[num.F16](0.1, 1234.5)
	fmt.Printf("%f %.3g %8.2e %v\n", x[0], x, x[1], x)
	// Output: 0.099976 [0.1 1.23e+03] 1.23e+03 [0.099975586 1234]
}
