package main

import (
	"strings"
	"testing"
)

const awkward = `package m

import "math"

func Rare(x, y float64) float64 {
	if x > 2.9 && y > 2.9 {
		return 1e6
	}
	return 0
}

func Residual(x, y float64) float64 { return math.Max(x, y) + math.Min(x, y) - x - y }

func Hidden(x, y float64) float64 {
	//smooth:crisp
	if x > 0.3 {
		return y + 1e-3
	}
	return y
}
`

func TestCheckTellsAwkwardModelsFromFaultyOnes(t *testing.T) {
	t.Parallel()
	file := lone(t, awkward)
	check := func(status int, function, sharpness string) string {
		out, _ := command(t, status, "check", file, "--func", function, "--min", "-3", "--max", "3", "--sharpness", sharpness, "--trials", "20")
		return out
	}
	contains(t, check(0, "Rare", "100"), "ok    nothing jumps")
	contains(t, check(0, "Rare", "inf"), "skip  nothing jumps")
	contains(t, check(0, "Residual", "10"), "ok    nothing jumps")
	contains(t, check(exitFailure, "Hidden", "10"), "FAIL  nothing jumps", "passes 0.3")
}

func TestCheckGivesOneReportForAGrid(t *testing.T) {
	t.Parallel()
	grid := []string{"check", lone(t, awkward), "--func", "Hidden", "--min", "-3", "--max", "3", "--kernel", "gaussian,uniform", "--precision", "16,32", "--trials", "20"}
	out, log := command(t, exitFailure, grid...)
	contains(t, out+log, "Hidden: gaussian kernel, sharpness 1, float16", "Hidden: uniform kernel, sharpness 1, float32", "fails 4 of 36 properties")
	for line, want := range map[string]int{"FAIL  nothing jumps": 4, "ok    the Hessian": 4, "ok    the nestings": 4} {
		if got := strings.Count(out, line); got != want {
			t.Errorf("%q comes %d times in\n%s", line, got, out)
		}
	}
	out, _ = command(t, 0, append(grid, "--skip", "jumps,hessian")...)
	contains(t, out, "skip  nothing jumps: switched off", "differences: switched off")
	_, log = command(t, exitUsage, append(grid, "--skip", "jump")...)
	contains(t, log, `--skip has "jump"`, "gradient, jumps, hessian, nestings")
	_, log = command(t, exitUsage, append(grid, "--precision", "8")...)
	contains(t, log, "it must be 16, 32 or 64")
}
