package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
)

// twoFaced has models that look at their stack to learn how they are being run.
const twoFaced = `package p

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"time"
)

func translated() bool { return strings.Contains(string(debug.Stack()), "internal/fused") }

func pick(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

func Differs(a, b float64) float64 { return a*pick(translated(), 3, 2) + b }

func Second(a float64) []float64 { return []float64{a, a * pick(translated(), 3, 2)} }

func panicIf(so bool) {
	if so {
		panic("no")
	}
}

func OriginalPanics(a float64) float64 { panicIf(!translated()); return a }

func TranslationPanics(a float64) float64 { panicIf(translated()); return a }

func exitIf(so bool) {
	if so {
		os.Exit(5)
	}
}

func OriginalExits(a float64) float64 { exitIf(!translated()); return a }

var calls float64

func count() float64 {
	if !translated() {
		calls++
	}
	return calls
}

func Counts(a float64) float64 { return a + count() }

func Drifts(a float64) float64 { return a + max(count(), 1) }

func Clock(a float64) float64 { return a * float64(time.Now().UnixNano()%1000003) }

func Rounds(a, b float64) float64 { return a*pick(translated(), 1+1e-15, 1) - b }

func say() { fmt.Println("hello"); fmt.Fprintln(os.Stderr, "hello") }

func Prints(a float64) []float64 { say(); return []float64{a} }
`

func TestEveryVerbRefusesAnUnfaithfulTranslation(t *testing.T) {
	t.Parallel()
	file := lone(t, twoFaced)
	picture := filepath.Join(t.TempDir(), "a.svg")
	for _, args := range []string{
		"grad --at 2,1 --precision 32", "paths --at 2,1", "sweep --at 2,1 --precision 16 --format csv", "minimize --at 2,1 --min 2,1 --sharpness 1",
		"plot --at 2,1 --vary 1 --min 1 --max 3 --points 2 -o " + picture, "check --min 2,1 --max 2,1 --trials 1",
	} {
		out, log := command(t, exitFailure, append(strings.Fields(args), file, "--func", "Differs")...)
		if contains(t, log, "at a=2,b=1, Differs itself gives 5, but its crisp translation gives 7", "smooth estimate"); out != "" {
			t.Errorf("%s printed %q", args, out)
		}
	}
	if _, err := os.Stat(picture); err == nil {
		t.Error("the picture was written")
	}
}

func TestARefusalSaysWhatDiffers(t *testing.T) {
	t.Parallel()
	file := lone(t, twoFaced)
	for function, want := range map[string]string{
		"Second":            "gives 4 as result [1], but its crisp translation gives 6 as result [1]",
		"OriginalPanics":    "itself fails (the model panicked: no), but its crisp translation gives 2",
		"TranslationPanics": "itself gives 2, but its crisp translation fails (the model panicked: no",
		"OriginalExits":     "exit status 5",
		"Clock":             "keeps state between calls or draws unseeded random numbers",
		"Counts":            "keeps state between calls or draws unseeded random numbers: at a=2 one call gives 3, and another gives ",
	} {
		_, log := command(t, exitFailure, "grad", file, "--func", function, "--at", "2")
		contains(t, log, want)
	}
}

func TestTheCheckAllowsRoundingAndStateThatTheOriginalLeaves(t *testing.T) {
	t.Parallel()
	file := lone(t, twoFaced)
	approx.All(t, "gradient", grad(t, file, "--func", "Rounds", "--at", "7,7").Gradient, []float64{1, -1}, 1e-14)
	command(t, 0, "check", file, "--func", "Drifts", "--min", "0", "--max", "1", "--trials", "1", "--skip", "nestings")
	out, _ := command(t, 0, "sweep", file, "--func", "Drifts", "--at", "2", "--format", "jsonl")
	if n := strings.Count(out, `"value":3,`); n != 27 {
		t.Errorf("%d of 27 cells have the value 3:\n%s", n, out)
	}
}

func TestTheCheckPrintsNothing(t *testing.T) {
	t.Parallel()
	if _, log := command(t, 0, "grad", lone(t, twoFaced), "--func", "Prints", "--at", "1", "--json"); log != "hello\nhello\n" {
		t.Errorf("one run printed %q", log)
	}
}
