package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/proptest"
)

func checkVerb(flags *pflag.FlagSet) action {
	var s subject
	var b box
	var job driver.Check
	settings := driver.Settings{Precision: 64}
	b.flags(flags, "to try")
	inputs := flags.Int("inputs", 0, "how many inputs there are, if --min and --max are single numbers")
	s.modelFlags(flags)
	flags.IntVar(&job.Trials, "trials", 100, "points for each property")
	seedFlag(flags, &settings.Options, "the points, and ")
	sharpnessFlag(flags, &settings)
	kernelFlag(flags, &settings)
	epsilonFlag(flags, &settings)
	walkFlags(flags, &settings.Options)
	return func(ctx context.Context, c *console, operands []string) error {
		if err := cmp.Or(validate(settings), atLeast("trials", job.Trials, 1), atLeast("inputs", *inputs, 0), b.parse(ctx, c), s.name(operands)); err != nil {
			return err
		}
		if !b.minFlag.given() || !b.maxFlag.given() {
			return usagef("--min and --max are needed, as in --min -3,0 --max 3,1")
		}
		if err := s.open(ctx, c, true, 64); err != nil {
			return err
		}
		defer s.Close()
		if err := b.fit(c, s.Inputs, cmp.Or(len(s.Inputs), *inputs)); err != nil {
			return err
		}
		if err := cmp.Or(b.minFlag.complete(b.min, s.Inputs), b.maxFlag.complete(b.max, s.Inputs)); err != nil {
			return err
		}
		s.x, job.Box, job.Seed = b.min, proptest.Box{Min: b.min, Max: b.max}, settings.Options.Seed
		if _, err := s.evaluate(ctx, s.crisp(settings), driver.Evaluate{ValueOnly: true}); errors.Is(err, errTooFew) {
			return fmt.Errorf("%w; give --inputs, or a bound for each", err)
		}
		reply, err := s.ask(ctx, driver.Request{Settings: settings, Check: &job}, nil)
		if err != nil {
			return err
		}
		if err := s.verify(ctx, c, s.Ask, settings, b.scattered(job.Seed)...); err != nil {
			return err
		}
		s.noteScenario(c, settings.Options, gradRemedy)
		failures := 0
		for _, o := range reply.Outcomes {
			if fmt.Fprintln(c.out, inFlags(o.Text)); o.Failed {
				failures++
			}
		}
		if failures > 0 {
			return fmt.Errorf("%s fails %d of %d properties; --seed %d replays this", s.Name, failures, len(reply.Outcomes), job.Seed)
		}
		return nil
	}
}
