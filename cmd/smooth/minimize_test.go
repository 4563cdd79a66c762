package main

import (
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/optim"
)

func TestASearchSaysWhatStoppedIt(t *testing.T) {
	t.Parallel()
	file := lone(t, "package p\n\nimport \"math\"\n\nfunc Cost(a, b float64) float64 { return (a-3)*(a-3) + math.Sqrt(b) + 1 }\n")
	for bound, want := range map[string]optim.Stop{"0": optim.Converged, "-inf": optim.Blocked} {
		out, log := command(t, 0, "minimize", file, "--at", "0,5", "--min", "-10,"+bound, "--json")
		r := decoded[minimumJSON](t, out)
		approx.All(t, "x and value", append(r.X, r.Value), []float64{3, 0, 1}, 1e-6)
		if r.Stop != want || (log == "") != (want == optim.Converged) {
			t.Errorf("with the bound %s: %s%s", bound, out, log)
		}
		if want == optim.Blocked {
			contains(t, r.Reason, "where the model fails", "invalid path")
			contains(t, log, r.Reason)
		}
	}
}

func TestASearchPrintsItsBestPointThoughTheModelIgnoresTheInterrupt(t *testing.T) {
	t.Parallel()
	file := lone(t, "package p\n\nimport \"time\"\n\nvar calls int\n\nfunc hang() {\n\tif calls++; calls == 20 {\n\t\tprintln()\n\t\ttime.Sleep(time.Hour)\n\t}\n}\n\n"+
		"func F(a float64) float64 { hang(); return a * a }\n")
	if status, r := interruptedSearch(t, file); status != exitInterrupted || r.Stop != optim.Cancelled || r.Value > 25 || r.Value != r.X[0]*r.X[0] {
		t.Errorf("status %d, %+v", status, r)
	}
}
