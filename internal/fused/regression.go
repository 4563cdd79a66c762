package fused

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/walk"
)

// regression learns how much of a path's result each comparison's luck explains,
// by its ordinal. Luck is 1-p where it came out true with the weight p, and -p
// where false. It has the mean 0 whatever went before, so any multiple that is
// fixed beforehand can be taken off the result without bias, and its own share
// of the gradient put back exactly.
type regression struct {
	// The sums of luck × result, of its square, and of the variance of luck. That is known, and the
	// luck² of a rare side that has not come up yet would fall short of it without limit.
	product, square, luck []float64
	paths                 int
}

// fewest is the number of comparisons up to which a tree can be enumerated. There
// the plain estimate is kept, as a check whose error falls as 1/√samples from
// the first sample on.
const fewest = 20

// maxLearnt bounds the ordinals, and so the memory of a block.
const maxLearnt = 1 << 14

func (r *regression) reset() { *r = regression{r.product[:0], r.square[:0], r.luck[:0], 0} }

func (r *regression) cover(n int) {
	for len(r.luck) < n {
		r.product, r.square, r.luck = append(r.product, 0), append(r.square, 0), append(r.luck, 0)
	}
}

// explained returns the part of a path's result that the effects put down to luck.
func explained(splits []walk.Split, effects []float64) (sum float64) {
	for k := range splits {
		if s := &splits[k]; s.Ordinal() < len(effects) {
			sum += effects[s.Ordinal()] * s.Luck()
		}
	}
	return sum
}

// add takes a path whose result is rest above what the effects explain.
func (r *regression) add(splits []walk.Split, effects []float64, rest float64) {
	if r.paths++; len(splits) > 0 {
		r.cover(min(splits[len(splits)-1].Ordinal()+1, maxLearnt))
	}
	for k := range splits {
		j, luck, variance := splits[k].Ordinal(), splits[k].Luck(), splits[k].Own*splits[k].Other
		if j >= len(r.luck) {
			break
		}
		product := luck * rest
		if j < len(effects) {
			product += variance * effects[j]
		}
		r.product[j] += product
		r.square[j] += product * product
		r.luck[j] += variance
	}
}

func (r *regression) merge(o *regression) {
	r.cover(len(o.luck))
	r.paths += o.paths
	for j := range o.luck {
		r.product[j] += o.product[j]
		r.square[j] += o.square[j]
		r.luck[j] += o.luck[j]
	}
}

// effects returns the fitted multiples, each shrunk by its own noise. Every multiple that
// is fitted to noise adds about 1/paths to the variance, which the next round would learn from in
// turn. So with many comparisons and few paths, a multiple must stand out further to count.
func (r *regression) effects(dst []float64) []float64 {
	if len(r.luck) <= fewest+1 {
		return dst[:0]
	}
	dst = zeros(dst, len(r.luck))
	threshold := 1 + 2*math.Log(max(1, 4*float64(len(r.luck))/float64(r.paths)))
	for j, product := range r.product {
		if noise := threshold * r.square[j]; product*product > noise {
			// The 1 holds back a comparison that has hardly been seen both ways.
			dst[j] = (product - noise/product) / (r.luck[j] + 1)
		}
	}
	return dst
}
