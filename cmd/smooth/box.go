package main

import (
	"cmp"
	"slices"

	"github.com/spf13/pflag"
)

// box is the flags --min and --max.
type box struct {
	minText, maxText string
	min, max         []float64 // nil if not given
}

func (b *box) flags(flags *pflag.FlagSet, what string) {
	flags.StringVar(&b.minText, "min", "", "the least `X` "+what+"; one number serves for all")
	flags.StringVar(&b.maxText, "max", "", "the greatest `X`, likewise")
}

func (b *box) parse() error {
	var err1, err2 error
	if b.minText != "" {
		b.min, err1 = parsePoint("min", b.minText)
	}
	if b.maxText != "" {
		b.max, err2 = parsePoint("max", b.maxText)
	}
	return cmp.Or(err1, err2)
}

// fit gives each side that was given n bounds.
func (b *box) fit(n int) error {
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
			return usagef("--min is %v where --max is %v", b.min[i], b.max[i])
		}
	}
	return nil
}
