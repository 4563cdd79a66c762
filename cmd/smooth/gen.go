package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/generate"
)

func genVerb(flags *pflag.FlagSet) action {
	check := flags.Bool("check", false, "write nothing, and fail if a generated file is missing or out of date, as in CI")
	verbose := flags.BoolP("verbose", "v", false, "say how each model will run, and which files change")
	return func(ctx context.Context, c *console, patterns []string) error {
		if len(patterns) == 0 {
			patterns = []string{"."}
		}
		plan, err := generate.Prepare(ctx, "", patterns...)
		if err != nil {
			return err
		}
		for _, note := range plan.Notes {
			fmt.Fprintln(c.log, note)
		}
		stale := plan.Stale()
		if *verbose {
			for _, report := range plan.Reports {
				fmt.Fprintln(c.log, report)
			}
			for _, name := range stale {
				fmt.Fprintln(c.log, "out of date:", name)
			}
		}
		if !*check {
			return plan.Apply()
		}
		if len(stale) > 0 {
			return fmt.Errorf("stale, so run smooth gen: %s", strings.Join(stale, ", "))
		}
		return nil
	}
}
