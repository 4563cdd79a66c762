package fused

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Losing the inlining halves the speed of generic models, and changes no result.
func TestArithmeticInlines(t *testing.T) {
	out, err := exec.Command("go", "build", "-o", os.DevNull, "-gcflags=-m", "../../examples/crescent").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, method := range []string{"Add", "Sub", "Mul", "Div", "Neg", "AddConst", "MulConst", "Less", "LessEq", "Greater", "GreaterEq", "Equal", "Float64"} {
		if !strings.Contains(string(out), "can inline fused.Number[go.shape.float64]."+method+"\n") {
			t.Errorf("Number.%s is over the compiler's budget for inlining", method)
		}
	}
}
