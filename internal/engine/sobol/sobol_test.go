package sobol

import (
	"math"
	"slices"
	"testing"
)

func TestDirectionsAreThePublishedOnes(t *testing.T) {
	// These follow by hand from the recurrences of x+1, x²+x+1 and x³+x+1.
	for dimension, want := range [][]uint32{{1, 1, 1, 1, 1, 1}, {1, 3, 5, 15, 17, 51}, {1, 3, 3, 9, 29, 23}, {1, 3, 1, 5, 31, 29}} {
		v := directions(dimension)
		for k, m := range want {
			if got := v[k] >> (31 - k); got != m {
				t.Errorf("dimension %d, number %d: %d, want %d", dimension, k, got, m)
			}
		}
	}
}

func TestEveryPowerOfTwoIsEven(t *testing.T) {
	const dimensions = 19
	p := make([]float64, dimensions)
	for k := range 11 {
		n := 1 << k
		seen := map[[3]int]bool{}
		for index := range n {
			Point(p, uint64(k), uint64(index))
			cells := [][3]int{}
			for j, v := range p {
				cells = append(cells, [3]int{j, int(v * float64(n))})
			}
			for rows := 0; rows <= k; rows++ { // the first two of a block fill every grid of n cells
				cells = append(cells, [3]int{-1 - rows, int(math.Ldexp(p[8], rows)), int(math.Ldexp(p[9], k-rows))})
			}
			if slices.ContainsFunc(cells, func(c [3]int) bool { return seen[c] }) {
				t.Fatalf("point %d of %d shares a cell", index, n)
			}
			for _, c := range cells {
				seen[c] = true
			}
		}
	}
}

func TestOnePointIsUniformOverKeys(t *testing.T) {
	const keys, cells = 1 << 16, 8
	p := make([]float64, 10)
	for _, index := range []uint64{0, 5, 1 << 40} {
		var counts [cells][cells][cells]float64
		for key := range uint64(keys) {
			Point(p, key, index)
			counts[int(p[0]*cells)][int(p[1]*cells)][int(p[8]*cells)]++
		}
		const expected = keys / (cells * cells * cells)
		chi2 := 0.0
		for i := range cells * cells * cells {
			gap := counts[i/cells/cells][i/cells%cells][i%cells] - expected
			chi2 += gap * gap / expected
		}
		if math.Abs(chi2-511) > 4*math.Sqrt(2*511) {
			t.Errorf("index %d: χ² is %.0f with 511 degrees of freedom", index, chi2)
		}
	}
}
