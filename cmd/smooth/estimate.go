package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/estimate"
)

func estimateVerb(flags *pflag.FlagSet) action {
	s := subject{original: true}
	var settings estimate.Settings
	var scale pointFlag
	s.flags(flags)
	scale.declare(flags, "scale", "how small a change matters: `S` as 0.5, 5% or a=0.5,b=2% (default 1%)")
	flags.DurationVar(&settings.Time, "time", 2*time.Second, "the `TIME` to compute for, such as 30s or 5m")
	flags.IntVar(&settings.Runs, "runs", 0, "make at most `N` runs instead, which --seed then repeats")
	flags.Uint64Var(&settings.Seed, "seed", 0, "`N` selects the noise and the scenarios")
	flags.IntVar(&settings.Workers, "workers", 0, "run the model on `N` goroutines (default 1)")
	method := flags.String("method", "auto", "the `METHOD`: auto, differences or boundaries")
	flags.BoolVarP(&settings.Lines, "verbose", "v", false, "list the source lines that contribute most of the gradient")
	asJSON := flags.Bool("json", false, "print one JSON object, which smooth pool reads")
	return func(ctx context.Context, c *console, operands []string) error {
		switch counted := flags.Changed("runs"); {
		case counted && flags.Changed("time"):
			return usagef("give --time or --runs, not both")
		case counted && settings.Runs == 0, settings.Time <= 0:
			return usagef("--time and --runs must be positive")
		case !slices.Contains([]estimate.Method{"auto", estimate.Differences, estimate.Boundaries}, estimate.Method(*method)):
			return usagef("--method is %q; it must be auto, differences or boundaries", *method)
		case counted:
			settings.Time = 0
		}
		settings.Method = estimate.Method(strings.TrimPrefix(*method, "auto"))
		s.boundaries = settings.Method != estimate.Differences || settings.Lines
		if err := cmp.Or(s.parse(ctx, c, operands), scale.parse(ctx, c)); err != nil {
			return err
		}
		if err := s.open(ctx, c, true); err != nil {
			return err
		}
		defer s.Close()
		var err error
		if settings.Scale, err = s.scale(c, scale); err != nil {
			return err
		}
		r, err := s.estimate(ctx, c, settings)
		if err != nil {
			return err
		}
		if ctx.Err() == nil {
			c.noteMethod(r, settings)
		}
		return cmp.Or(record{s.Name, s.Inputs, s.Digest, s.dataDigest, r}.print(c, *asJSON), ctx.Err())
	}
}

// scale returns each input's scale, from the flag or by default.
func (s *subject) scale(c *console, flag pointFlag) ([]float64, error) {
	given, err := flag.arrange(c, s.Inputs)
	if len(given) == 1 {
		given = slices.Repeat(given, len(s.x))
	}
	if err != nil || given != nil && len(given) != len(s.x) {
		return nil, cmp.Or(err, usagef("--scale needs one number or %d, not %d", len(s.x), len(given)))
	}
	scale := make([]float64, len(s.x))
	var zeros []string
	for i := range scale {
		fraction := 0.01
		if given != nil && !math.IsNaN(given[i].Value) {
			if scale[i], fraction = given[i].Value, given[i].Value; !given[i].Percent {
				continue
			}
		}
		if scale[i] = estimate.Relative(s.x[i:i+1], fraction)[0]; s.x[i] == 0 {
			zeros = append(zeros, s.Input(i))
		}
	}
	if zeros != nil {
		c.notes("for an input at 0 (" + some(zeros) + "), the scale is a percentage of 1; give --scale in its own units if that is too coarse or too fine")
	}
	return scale, nil
}

var settingName = regexp.MustCompile(`^smooth: bad (?:option|input): (Scale|Runs|x\[)`)

// misset words the library's refusal of a setting for the command line.
func (s *subject) misset(err error) error {
	match := settingName.FindStringSubmatch(err.Error())
	if match == nil {
		return err
	}
	text := map[string]string{"Scale": "--scale", "Runs": "--runs", "x[": "--at: x["}[match[1]] + err.Error()[len(match[0]):]
	return usageError{errors.New(s.byName(text))}
}
