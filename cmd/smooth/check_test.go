package main

import "testing"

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
