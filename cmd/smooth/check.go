package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/runner"
	"github.com/smoothad/smooth/internal/property"
)

func checkVerb(flags *pflag.FlagSet) action {
	var s subject
	var b box
	var job driver.Check
	g := grid{kernels: []string{"logistic"}, sharpnesses: []float64{1}}
	b.flags(flags, "to try")
	inputs := flags.Int("inputs", 0, "how many inputs there are, if --min and --max are single numbers")
	s.modelFlags(flags)
	flags.IntVar(&job.Trials, "trials", 100, "points for each property")
	skip := flags.StringSlice("skip", nil, "switch off the properties with these `NAMES`: "+strings.Join(property.Names, ", "))
	seedFlag(flags, &g.base.Options, "the points, and ")
	g.smoothingFlags(flags)
	flags.IntSliceVar(&g.precisions, "precision", []int{64}, "any of 16, 32 and 64, with commas")
	epsilonFlag(flags, &g.base)
	walkFlags(flags, &g.base.Options)
	return func(ctx context.Context, c *console, operands []string) error {
		g.epsilons = []float64{g.base.Options.Epsilon}
		cells, err := g.cells(maxCells)
		if err := cmp.Or(err, knownProperties(*skip), atLeast("trials", job.Trials, 1), atLeast("inputs", *inputs, 0), b.parse(ctx, c), s.name(operands)); err != nil {
			return err
		}
		if !b.minFlag.given() || !b.maxFlag.given() {
			return usagef("--min and --max are needed, as in --min -3,0 --max 3,1")
		}
		if err := s.open(ctx, c, false, append(g.precisions, 64, runner.Nested)...); err != nil {
			return err
		}
		defer s.Close()
		if err := b.fit(c, s.Inputs, cmp.Or(len(s.Inputs), *inputs)); err != nil {
			return err
		}
		if err := cmp.Or(b.minFlag.complete(b.min, s.Inputs), b.maxFlag.complete(b.max, s.Inputs)); err != nil {
			return err
		}
		job.Min, job.Max, job.Seed, job.Skip = b.min, b.max, g.base.Options.Seed, strings.Join(*skip, ",")
		points := b.scattered(job.Seed)
		if job.Results, err = s.countResults(ctx, cells[0], append([][]float64{b.min}, points...)); err != nil {
			return err
		}
		report, err := s.check(ctx, c, cells, job)
		if err != nil {
			return err
		}
		if err := s.verify(ctx, c, s.Ask, cells[0], points...); err != nil {
			return err
		}
		s.noteScenario(c, g.base.Options, gradRemedy)
		if fmt.Fprint(c.out, report.text.String()); report.failures > 0 {
			return fmt.Errorf("%s fails %d of %d properties; --seed %d replays this", s.Name, report.failures, report.properties, job.Seed)
		}
		return nil
	}
}

func knownProperties(names []string) error {
	for _, name := range names {
		if !slices.Contains(property.Names, name) {
			return usagef("--skip has %q; the names are %s", name, strings.Join(property.Names, ", "))
		}
	}
	return nil
}

// countResults returns the length of the slice that the model returns, or 0 if it returns
// a number. It asks the crisp program, at the first point where that runs.
func (s *subject) countResults(ctx context.Context, settings driver.Settings, points [][]float64) (n int, err error) {
	settings.Precision = 64
	for _, s.x = range points {
		var e driver.Evaluation
		switch e, err = s.evaluate(ctx, s.crisp(settings), driver.Evaluate{ValueOnly: true}); {
		case errors.Is(err, errTooFew):
			return 0, fmt.Errorf("%w; give --inputs, or a bound for each", err)
		case !s.Vector:
			return 0, nil
		case err == nil && len(e.Values) > 0:
			return len(e.Values), nil
		}
	}
	return 0, cmp.Or(err, fmt.Errorf("%s returns an empty slice, so there is nothing to check", s.Name))
}

// checkReport is the outcomes of all cells.
type checkReport struct {
	text                 strings.Builder
	properties, failures int
}

// check does the job in each cell, for each of the model's results.
func (s *subject) check(ctx context.Context, c *console, cells []driver.Settings, job driver.Check) (*checkReport, error) {
	defer c.status("")
	var report checkReport
	for _, settings := range cells {
		for job.Result = range max(job.Results, 1) {
			heading := s.heading(settings)
			if s.Vector {
				heading += fmt.Sprintf(", result %d", job.Result)
			}
			if c.status("checking %s", heading); len(cells) > 1 || s.Vector {
				fmt.Fprintln(&report.text, heading)
			}
			reply, err := s.ask(ctx, driver.Request{Settings: settings, Check: &job}, nil)
			if err != nil {
				return nil, err
			}
			report.properties += len(reply.Outcomes)
			for _, o := range reply.Outcomes {
				if fmt.Fprintln(&report.text, inFlags(o.Text)); o.Failed {
					report.failures++
				}
			}
		}
	}
	return &report, nil
}
