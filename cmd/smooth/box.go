package main

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spf13/pflag"
)

// box is the flags --min and --max.
type box struct {
	minFlag, maxFlag pointFlag
	min, max         []float64 // nil if not given, and NaN for an input that is not named
}

func (b *box) flags(flags *pflag.FlagSet, what string) {
	b.minFlag.declare(flags, "min", "the least `X` "+what+"; one number serves for all")
	b.maxFlag.declare(flags, "max", "the greatest `X`, likewise")
}

func (b *box) parse(ctx context.Context, c *console) error {
	return cmp.Or(b.minFlag.parse(ctx, c), b.maxFlag.parse(ctx, c))
}

// fit gives each side that was given n bounds, for inputs with the given names or
// none. An n of 0 takes the number from the bounds.
func (b *box) fit(c *console, names []string, n int) error {
	var err1, err2 error
	b.min, err1 = b.minFlag.values(c, names)
	b.max, err2 = b.maxFlag.values(c, names)
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	n = cmp.Or(n, max(len(b.min), len(b.max)))
	for _, side := range []*[]float64{&b.min, &b.max} {
		if len(*side) == 1 {
			*side = slices.Repeat(*side, n)
		}
		if *side != nil && len(*side) != n {
			return usagef("--min and --max need one number or %d, not %d", n, len(*side))
		}
	}
	for i := range min(len(b.min), len(b.max)) {
		if b.min[i] > b.max[i] {
			if i < len(names) {
				return usagef("--min is %v where --max is %v, for %s", b.min[i], b.max[i], names[i])
			}
			return usagef("--min is %v where --max is %v", b.min[i], b.max[i])
		}
	}
	return nil
}

// over returns the defaults, with the bounds that were given in their place.
func over(defaults, bounds []float64) []float64 {
	for i, v := range bounds {
		if !math.IsNaN(v) {
			defaults[i] = v
		}
	}
	return defaults
}

// unbounded returns a side of the box, which is infinite where it was not named.
func unbounded(bounds []float64, sign int) []float64 {
	if bounds == nil {
		return nil
	}
	return over(slices.Repeat([]float64{math.Inf(sign)}, len(bounds)), bounds)
}

// scattered returns a few points in a box that has all its bounds.
func (b *box) scattered(seed uint64) (points [][]float64) {
	rng := rand.New(rand.NewPCG(seed, 1))
	for range 5 {
		x := make([]float64, len(b.min))
		for i := range x {
			t := rng.Float64()
			x[i] = min(max((1-t)*b.min[i]+t*b.max[i], b.min[i]), b.max[i])
		}
		points = append(points, x)
	}
	return points
}
