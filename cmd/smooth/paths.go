package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/pathtree"
)

func pathsVerb(flags *pflag.FlagSet) action {
	s := subject{marked: true}
	var settings driver.Settings
	s.flags(flags)
	most := flags.Int("top", 16, "show at most this many paths, the heaviest")
	smoothingFlags(flags, &settings)
	seedFlag(flags, &settings.Options, "")
	walkFlags(flags, &settings.Options)
	return func(ctx context.Context, c *console, operands []string) error {
		if err := cmp.Or(validate(settings), atLeast("top", *most, 1), s.parse(ctx, c, operands)); err != nil {
			return err
		}
		if err := s.open(ctx, c, false, settings.Precision); err != nil {
			return err
		}
		defer s.Close()
		reply, err := s.ask(ctx, driver.Request{Settings: settings, List: &driver.List{X: s.x, Most: *most}}, nil)
		if err != nil {
			return s.blame(ctx, c, settings, s.x, err)
		}
		if err := s.verify(ctx, c, s.Ask, settings, s.x); err != nil {
			return err
		}
		s.noteScenario(c, settings.Options, gradRemedy)
		whole, shown := reply.Evaluations[0], 0.0
		for _, p := range reply.Paths {
			shown += p.Weight
		}
		fmt.Fprintf(c.out, "%s\n\n", s.heading(settings))
		pathtree.Print(c.out, reply.Paths)
		fmt.Fprintf(c.out, "\nvalue %s, paths %d, pruned weight %.3g", numbers(whole.Values...), whole.Paths, whole.Pruned)
		if whole.Dropped > 0 {
			fmt.Fprintf(c.out, ", dropped weight %.3g", whole.Dropped)
		}
		if reply.Omitted > 0 {
			fmt.Fprintf(c.out, "\nThese are the %d heaviest paths, with the weight %.3g together; --top shows more.", len(reply.Paths), shown)
		}
		fmt.Fprintln(c.out)
		return nil
	}
}
