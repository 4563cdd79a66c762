package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
)

// grid is every combination of some settings.
type grid struct {
	base                  driver.Settings
	kernels               []string
	precisions            []int
	sharpnesses, epsilons []float64
}

// smoothingFlags declares the lists, with what g holds as their defaults.
func (g *grid) smoothingFlags(flags *pflag.FlagSet) {
	flags.StringSliceVar(&g.kernels, "kernel", g.kernels, "any of "+kernelNames("and")+", with commas")
	listFlag(flags, &g.sharpnesses, "sharpness", "one sharpness or several, with commas")
}

// listFlag is Float64SliceVar with a readable default.
func listFlag(flags *pflag.FlagSet, list *[]float64, name, usage string) {
	flags.Float64SliceVar(list, name, *list, usage)
	flags.Lookup(name).DefValue = strings.ReplaceAll(fmt.Sprint(*list), " ", ",")
}

// cells refuses more than most combinations.
func (g *grid) cells(most int) (cells []driver.Settings, err error) {
	s := g.base
	for _, s.Kernel = range g.kernels {
		for _, s.Precision = range g.precisions {
			for _, s.Options.Sharpness = range g.sharpnesses {
				for _, s.Options.Epsilon = range g.epsilons {
					if err := validate(s); err != nil {
						return nil, err
					}
					if cells = append(cells, s); len(cells) > most {
						return nil, usagef("the lists of settings make more than %d combinations", most)
					}
				}
			}
		}
	}
	if cells == nil {
		return nil, usagef("a list of settings is empty")
	}
	return cells, nil
}

// parseShard reads i/n.
func parseShard(text string) (i, n int, err error) {
	top, bottom, _ := strings.Cut(text, "/")
	i, err1 := strconv.Atoi(top)
	n, err2 := strconv.Atoi(bottom)
	if err1 != nil || err2 != nil || i < 1 || i > n {
		return 0, 0, usagef("--shard is %q; write i/n with i from 1 to n, as in --shard 2/8", text)
	}
	return i, n, nil
}
