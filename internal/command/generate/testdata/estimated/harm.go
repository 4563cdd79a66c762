package estimated

import (
	"fmt"
	"log"
	"os"
)

// Each of these is tried at 1, where its first comparison holds.

func choose(x float64, usual, flipped int) int {
	if x > 0 {
		return usual
	}
	return flipped
}

//smooth:estimate
func Loud(x float64) float64 {
	if choose(x, 0, 1) == 1 {
		n, _ := fmt.Println("flipped", x)
		log.Printf("flipped %d", n)
		println("flipped")
		return 5
	}
	return 2
}

//smooth:estimate
func Fatal(x float64, way int) float64 {
	switch choose(x, 0, way) {
	case 1:
		log.Fatal("flipped")
	case 2:
		os.Exit(3)
	}
	return x
}

type counter interface{ count(n int) int }

type (
	byLoop      struct{}
	byGoto      struct{}
	byRecursion struct{}
	byLiteral   struct{}
	byLargeCall struct{}
)

func (byLoop) count(n int) (turns int) {
	for ; n != 0; n -= 2 {
		turns++
	}
	return turns
}

func (byGoto) count(n int) int {
again:
	if n != 0 {
		n -= 2
		goto again
	}
	return 1
}

func (c byRecursion) count(n int) int {
	if n == 0 {
		return 0
	}
	return 1 + c.count(n-2)
}

func (byLiteral) count(n int) int {
	var down func(n int) int
	down = func(n int) int {
		if n == 0 {
			return 0
		}
		return 1 + down(n-2)
	}
	return down(n)
}

func (c byLargeCall) count(n int) int {
	var room [8000]int
	if room[n&1023] = n; n == 0 {
		return 0
	}
	return c.count(n-2) + room[n&511]
}

// These never end once they are flipped, in code that sees no float.

//smooth:estimate
func Looping(x float64) float64 { return float64(byLoop{}.count(choose(x, 2, 1))) }

//smooth:estimate
func Recurring(x float64) float64 { return float64(byRecursion{}.count(choose(x, 2, 1))) }

//smooth:estimate
func Endless(x float64, way int) float64 {
	return float64([]counter{byLoop{}, byGoto{}, byRecursion{}, byLiteral{}, byLargeCall{}}[way].count(choose(x, 2, 1)))
}

// Replayed has a defer, which keeps it from resuming.
//
//smooth:estimate
func Replayed(x float64, way int) float64 {
	defer func() {}()
	switch {
	case way == 0:
		return Loud(x)
	case way < 3:
		return Fatal(x, way)
	}
	return Endless(x, way-3)
}
