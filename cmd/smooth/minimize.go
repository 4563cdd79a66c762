package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/optim"
)

// pathFlags are those that only the path smoothing has. Any of them asks for its search alone.
var pathFlags = []string{"sharpness", "kernel", "epsilon", "samples", "local-rule", "drop-invalid", "max-paths", "max-comparisons", "max-tape"}

func minimizeVerb(flags *pflag.FlagSet) action {
	var b box
	s := search{subject: new(subject), settings: driver.Settings{Precision: 64}}
	options := &s.settings.Options
	s.flags(flags)
	b.flags(flags, "allowed")
	flags.BoolVar(&s.goal.Maximize, "maximize", false, "seek the greatest value")
	flags.DurationVar(&s.goal.Time, "time", 0, "the most `TIME` to compute for, such as 30s or 5m (default 2s without --budget; smoothed paths have no limit)")
	flags.IntVar(&s.goal.Budget, "budget", 0, "the most evaluations; --seed then repeats the search (default for smoothed paths: 5000, and 10 for each input)")
	flags.Uint64Var(&options.Seed, "seed", 0, "selects the scenarios, and the search's own random numbers")
	flags.IntVar(&options.Workers, "workers", 0, "run the model on `N` goroutines (default 1)")
	picture := flags.String("plot", "", "draw the best value against time in `FILE`: .png, .svg or .pdf")
	asJSON := flags.Bool("json", false, "print one JSON object")
	flags.Float64Var(&options.Sharpness, "sharpness", 0, "the first sharpness (default: from the model's distances); this flag and those below have the search use smoothed paths alone")
	kernelFlag(flags, &s.settings)
	epsilonFlag(flags, &s.settings)
	samplesFlag(flags, options)
	walkFlags(flags, options)
	flags.Lookup("max-paths").Usage = "the size of tree to back away from (default 4096)"
	return func(ctx context.Context, c *console, operands []string) error {
		if flags.Changed("time") && s.goal.Time <= 0 {
			return usagef("--time must be positive")
		}
		checked := s.settings
		checked.Options.Sharpness = cmp.Or(options.Sharpness, 1)
		err := cmp.Or(validate(checked), atLeast("budget", s.goal.Budget, 0), b.parse(ctx, c), s.parse(ctx, c, operands))
		var out destination
		if err == nil && flags.Changed("plot") {
			if formatOf(*picture) == "" {
				return usagef("--plot is %q; it must end in .png, .svg or .pdf", *picture)
			}
			out, err = c.destination("plot", *picture, s.file)
		}
		if err != nil {
			return err
		}
		free := !slices.ContainsFunc(pathFlags, flags.Changed)
		s.original, s.boundaries, s.paths = free, free, free
		if err := s.open(ctx, c, true, 64); err != nil {
			return err
		}
		defer s.Close()
		if err := s.frame(c, b); err != nil {
			return err
		}
		s.course = newCourse(c)
		var r optim.Result
		if free {
			r, err = s.choose(ctx)
		} else {
			r, err = s.pathsAlone(ctx)
		}
		if r.X == nil {
			return cmp.Or(err, ctx.Err())
		}
		err = errors.Join(err, s.print(c, r, *asJSON))
		if *picture != "" {
			err = errors.Join(err, c.draw(s.course.figure(s.Name, r), formatOf(*picture), out))
		}
		return cmp.Or(err, ctx.Err())
	}
}

// frame gives the goal its bounds, and a start that lies within them.
func (s *search) frame(c *console, b box) error {
	if err := b.fit(c, s.Inputs, len(s.x)); err != nil {
		return err
	}
	g := &s.goal
	g.Start, g.Min, g.Max = slices.Clone(s.x), unbounded(b.min, -1), unbounded(b.max, 1)
	for i := range g.Start {
		if g.Min != nil && math.IsInf(g.Min[i], 1) || g.Max != nil && math.IsInf(g.Max[i], -1) {
			return usagef("--min and --max leave %s no finite value", s.Input(i))
		}
		if g.Min != nil {
			g.Start[i] = max(g.Start[i], g.Min[i])
		}
		if g.Max != nil {
			g.Start[i] = min(g.Start[i], g.Max[i])
		}
		if math.IsInf(g.Start[i], 0) {
			return usagef("--at has %v for %s; a search must start at a finite point", g.Start[i], s.Input(i))
		}
	}
	return nil
}
