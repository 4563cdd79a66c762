package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/driver"
)

func gradVerb(flags *pflag.FlagSet) action {
	var s subject
	var settings driver.Settings
	s.flags(flags)
	smoothingFlags(flags, &settings)
	asJSON := flags.Bool("json", false, "print one JSON object")
	wrtSharpness := flags.Bool("wrt-sharpness", false, "also give the derivative in the sharpness")
	effortFlags(flags, &settings.Options)
	walkFlags(flags, &settings.Options)
	return func(ctx context.Context, c *console, operands []string) error {
		if err := cmp.Or(validate(settings), s.parse(ctx, c, operands)); err != nil {
			return err
		}
		if err := s.open(ctx, c, false, settings.Precision); err != nil {
			return err
		}
		defer s.Close()
		smoothed, err := s.evaluate(ctx, settings, driver.Evaluate{WrtSharpness: *wrtSharpness})
		if err != nil {
			return s.blame(ctx, c, settings, s.x, err)
		}
		var original driver.Evaluation
		if !*asJSON {
			if original, err = s.evaluate(ctx, s.crisp(settings), driver.Evaluate{OrValue: true}); err != nil {
				fmt.Fprintln(c.log, "smooth: the crisp program:", err)
				original = driver.Evaluation{}
			}
		}
		advice := s.advice(ctx, settings, smoothed, !flags.Changed("sharpness"))
		if err := s.verify(ctx, c, s.Ask, settings, s.x); err != nil {
			return err
		}
		if err := s.printSmoothed(c, settings, smoothed, original, *asJSON); err != nil {
			return err
		}
		s.noteScenario(c, settings.Options, samplesRemedy)
		c.notes(advice...)
		return nil
	}
}

func (s *subject) printSmoothed(c *console, settings driver.Settings, smoothed, original driver.Evaluation, asJSON bool) error {
	switch {
	case asJSON && s.Vector:
		return writeJSON(c.out, vectorObject(s.Name, smoothed))
	case asJSON:
		return writeJSON(c.out, scalarObject(s.Name, smoothed))
	}
	fmt.Fprintf(c.out, "%s\n\n", s.heading(settings))
	return printGradient(c.out, smoothed, original, s.Vector)
}

// gradientJSON is the answer under --json. V is the type of the value, and G that of the gradient.
type gradientJSON[V, G any] struct {
	Function       string  `json:"func"`
	Value          V       `json:"value"`
	Gradient       G       `json:"gradient"`
	Paths          int     `json:"paths"`
	Pruned         float64 `json:"pruned"`
	Dropped        float64 `json:"dropped"`
	StdErr         *V      `json:"stderr,omitempty"`
	GradientStdErr G       `json:"gradient_stderr,omitempty"`

	SharpnessGradient       *V `json:"sharpness_gradient,omitempty"`
	SharpnessGradientStdErr *V `json:"sharpness_gradient_stderr,omitempty"`
}

func scalarObject(name string, e driver.Evaluation) gradientJSON[float64, []float64] {
	return gradientJSON[float64, []float64]{
		name, e.Values[0], e.Gradients[0], e.Paths, e.Pruned, e.Dropped,
		firstOf(e.StdErrs), slices.Concat(e.GradientStdErrs...), firstOf(e.SharpnessSlopes), firstOf(e.SharpnessStdErrs),
	}
}

func vectorObject(name string, e driver.Evaluation) gradientJSON[[]float64, [][]float64] {
	return gradientJSON[[]float64, [][]float64]{
		name, e.Values, e.Gradients, e.Paths, e.Pruned, e.Dropped,
		allOf(e.StdErrs), e.GradientStdErrs, allOf(e.SharpnessSlopes), allOf(e.SharpnessStdErrs),
	}
}

// firstOf and allOf return nil for an empty list, which leaves its field out.
func firstOf[E any](list []E) *E {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

func allOf[E any](list []E) *[]E {
	if len(list) == 0 {
		return nil
	}
	return &list
}

func printGradient(out io.Writer, smoothed, original driver.Evaluation, vector bool) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for k, value := range smoothed.Values {
		index := ""
		if vector {
			index = fmt.Sprintf(" [%d]", k)
		}
		fmt.Fprintf(w, "value%s\t%s\ngradient%[1]s\t%[3]s\n", index, numbers(value), numbers(smoothed.Gradients[k]...))
		if smoothed.SharpnessSlopes != nil {
			fmt.Fprintf(w, "sharpness gradient%s\t%s\n", index, numbers(smoothed.SharpnessSlopes[k]))
		}
		if k < len(original.Values) {
			fmt.Fprintf(w, "crisp value%s\t%s\n", index, numbers(original.Values[k]))
		}
		if k < len(original.Gradients) && original.Gradients[k] != nil {
			fmt.Fprintf(w, "crisp gradient%s\t%s\n", index, numbers(original.Gradients[k]...))
		} else if k < len(original.Values) {
			fmt.Fprintf(w, "crisp gradient%s\tnot finite\n", index)
		}
		if smoothed.StdErrs != nil {
			fmt.Fprintf(w, "standard error of the value%s\t%s\nstandard error of the gradient%[1]s\t%[3]s\n",
				index, roughly(smoothed.StdErrs[k]), roughly(smoothed.GradientStdErrs[k]...))
		}
		if smoothed.SharpnessStdErrs != nil {
			fmt.Fprintf(w, "standard error of the sharpness gradient%s\t%s\n", index, roughly(smoothed.SharpnessStdErrs[k]))
		}
	}
	fmt.Fprintf(w, "paths\t%d\npruned weight\t%.3g\n", smoothed.Paths, smoothed.Pruned)
	if smoothed.Dropped > 0 {
		fmt.Fprintf(w, "dropped weight\t%.3g\n", smoothed.Dropped)
	}
	return w.Flush()
}
