package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/command/driver"
)

// smoothingFlags declares the flags that pick one way to smooth.
func smoothingFlags(flags *pflag.FlagSet, s *driver.Settings) {
	sharpnessFlag(flags, s)
	kernelFlag(flags, s)
	precisionFlags(flags, s)
}

func sharpnessFlag(flags *pflag.FlagSet, s *driver.Settings) {
	flags.Float64Var(&s.Options.Sharpness, "sharpness", 1, "multiplies each distance; inf is the crisp program")
}

func kernelFlag(flags *pflag.FlagSet, s *driver.Settings) {
	flags.StringVar(&s.Kernel, "kernel", "logistic", "the `KERNEL`: "+kernelNames("or"))
}

// kernelNames lists the kernels, with the conjunction before the last.
func kernelNames(conjunction string) string {
	names := slices.Sorted(maps.Keys(driver.Kernels))
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " " + conjunction + " " + names[last]
}

func precisionFlags(flags *pflag.FlagSet, s *driver.Settings) {
	flags.IntVar(&s.Precision, "precision", 64, "16, 32 or 64 bits")
	epsilonFlag(flags, s)
}

func epsilonFlag(flags *pflag.FlagSet, s *driver.Settings) {
	flags.Float64Var(&s.Options.Epsilon, "epsilon", 0, "prune sides lighter than this (default: the precision's ε, or none for a compact kernel)")
}

// walkFlags declares the flags that say how to walk the paths.
func walkFlags(flags *pflag.FlagSet, o *smooth.Options) {
	flags.BoolVar(&o.LocalRule, "local-rule", false, "prune by a side's own weight, not its path's")
	flags.BoolVar(&o.DropInvalid, "drop-invalid", false, "drop flipped paths that panic or are not finite")
	flags.IntVar(&o.MaxPaths, "max-paths", 0, "the limit on paths (default 2^20)")
	flags.IntVar(&o.MaxComparisons, "max-comparisons", 0, "the limit on one path's comparisons (default 2^24)")
	flags.IntVar(&o.MaxTape, "max-tape", 0, "the limit on one path's operations (default 2^23)")
}

// effortFlags declares the flags for models with many paths.
func effortFlags(flags *pflag.FlagSet, o *smooth.Options) {
	flags.IntVar(&o.Workers, "workers", 0, "goroutines to walk with (default 1)")
	samplesFlag(flags, o)
	seedFlag(flags, o, "the sampled paths, and ")
}

func samplesFlag(flags *pflag.FlagSet, o *smooth.Options) {
	flags.IntVar(&o.Samples, "samples", 0, "estimate from this many sampled paths, each with fresh random numbers")
}

// seedFlag declares --seed, which also selects what the verb names.
func seedFlag(flags *pflag.FlagSet, o *smooth.Options, also string) {
	flags.Uint64Var(&o.Seed, "seed", 0, "selects "+also+"the random numbers that the model draws")
}

// validate refuses bad settings before anything is built.
func validate(s driver.Settings) error {
	o := s.Options
	switch {
	case driver.Kernels[s.Kernel] == nil:
		return usagef("--kernel is %q; it must be %s", s.Kernel, kernelNames("or"))
	case s.Precision != 16 && s.Precision != 32 && s.Precision != 64:
		return usagef("--precision is %d; it must be 16, 32 or 64", s.Precision)
	case !(o.Sharpness > 0):
		return usagef("--sharpness is %v; it must be positive", o.Sharpness)
	case o.Samples == 1:
		return usagef("--samples must be at least 2, for a standard error")
	case o.Samples > 0 && o.DropInvalid:
		return usagef("--drop-invalid needs the whole tree, so it does not go with --samples")
	case !(o.Epsilon >= 0 && o.Epsilon < 1):
		return usagef("--epsilon is %v; it must lie in [0, 1)", o.Epsilon)
	}
	return cmp.Or(atLeast("max-paths", o.MaxPaths, 0), atLeast("max-comparisons", o.MaxComparisons, 0), atLeast("max-tape", o.MaxTape, 0))
}

func atLeast(flag string, n, least int) error {
	if n < least {
		return usagef("--%s is %d; it must be at least %d", flag, n, least)
	}
	return nil
}
