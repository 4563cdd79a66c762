package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/optim"
)

type minimumJSON struct {
	Function    string     `json:"func"`
	X           []float64  `json:"x"`
	Value       float64    `json:"value"`
	Evaluations int        `json:"evaluations"`
	Stop        optim.Stop `json:"stop"`
	Reason      string     `json:"reason,omitempty"`
}

func minimizeVerb(flags *pflag.FlagSet) action {
	var s subject
	var b box
	settings := driver.Settings{Precision: 64}
	s.flags(flags)
	b.flags(flags, "allowed")
	budget := flags.Int("budget", 0, "the most evaluations (default 5000, and 10 more for each input)")
	asJSON := flags.Bool("json", false, "print one JSON object")
	flags.Float64Var(&settings.Options.Sharpness, "sharpness", 0, "the first sharpness (default: from the model's distances)")
	kernelFlag(flags, &settings)
	epsilonFlag(flags, &settings)
	effortFlags(flags, &settings.Options)
	walkFlags(flags, &settings.Options)
	flags.Lookup("max-paths").Usage = "the size of tree to back away from (default 4096)"
	return func(ctx context.Context, c *console, operands []string) error {
		checked := settings
		checked.Options.Sharpness = cmp.Or(settings.Options.Sharpness, 1)
		if err := cmp.Or(validate(checked), atLeast("budget", *budget, 0), b.parse(ctx, c), s.parse(ctx, c, operands)); err != nil {
			return err
		}
		if err := s.open(ctx, c, true, 64); err != nil {
			return err
		}
		defer s.Close()
		if err := b.fit(c, s.Inputs, len(s.x)); err != nil {
			return err
		}
		job := driver.Minimize{Start: s.x, Min: unbounded(b.min, -1), Max: unbounded(b.max, 1), Budget: *budget}
		r, err := s.minimize(ctx, c, settings, job)
		if err != nil {
			return s.blame(ctx, c, settings, startOf(job), err)
		}
		// The best point is printed after an interrupt too, so that must not stop the check.
		if err := s.verify(context.WithoutCancel(ctx), c, s.Ask, settings, r.X, startOf(job)); err != nil {
			return err
		}
		if s.noteScenario(c, settings.Options, samplesRemedy); s.Random && settings.Options.Samples > 0 {
			c.notes("the search followed gradients that average over scenarios, but judged its points by one, chosen by --seed; smooth estimate gives the mean at this point")
		}
		reason := inFlags(r.Reason)
		if reason != "" {
			c.notes(reason)
		}
		if *asJSON {
			err = writeJSON(c.out, minimumJSON{s.Name, r.X, r.Value, r.Evaluations, r.Stop, reason})
		} else {
			fmt.Fprintf(c.out, "x            %s\nvalue        %v\nevaluations  %d\nstop         %s\n", exactly(r.X), r.Value, r.Evaluations, r.Stop)
		}
		return cmp.Or(err, ctx.Err())
	}
}

// startOf returns the first point of a search, which lies within its bounds.
func startOf(job driver.Minimize) []float64 {
	x := slices.Clone(job.Start)
	for i, bound := range job.Min {
		x[i] = max(x[i], bound)
	}
	for i, bound := range job.Max {
		x[i] = min(x[i], bound)
	}
	return x
}

func (s *subject) minimize(ctx context.Context, c *console, settings driver.Settings, job driver.Minimize) (optim.Result, error) {
	defer c.status("")
	var best optim.Result
	reply, err := s.ask(ctx, driver.Request{Settings: settings, Minimize: &job}, func(r driver.Reply) {
		step := r.Search.History[0]
		c.status("%d evaluations, sharpness %.3g, best value %.10g", step.Evaluations, step.Sharpness, step.Best)
		best = optim.Result{X: r.Search.X, Value: r.Search.Value, Evaluations: step.Evaluations, Stop: optim.Cancelled}
	})
	// A model that is deaf to the interrupt is killed, and leaves only its reports of progress.
	if ctx.Err() != nil && reply.Search.X == nil && best.X != nil {
		return best, nil
	}
	return reply.Search, err
}
