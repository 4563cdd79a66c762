package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/input"
)

// load returns the text that a flag's value stands for.
func (c *console) load(ctx context.Context, flag, value string) (input.Source, error) {
	s, err := await(ctx, func() (input.Source, error) { return c.files.Load(value) })
	if err != nil {
		return s, fmt.Errorf("--%s: %w", flag, err)
	}
	return s, nil
}

// await calls read, but does not let a silent pipe hold up an interrupt.
func await(ctx context.Context, read func() (input.Source, error)) (input.Source, error) {
	var s input.Source
	done := make(chan error, 1)
	go func() {
		var err error
		s, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return s, err
	case <-ctx.Done():
		return input.Source{}, ctx.Err()
	}
}

// pointFlag is a flag that gives a number for each input, such as --at. If it is
// repeated, each changes the inputs that it has numbers for.
type pointFlag struct {
	name   string
	texts  []string
	points []input.Point
}

func (f *pointFlag) declare(flags *pflag.FlagSet, name, usage string) {
	f.name = name
	flags.StringArrayVar(&f.texts, name, nil, usage)
}

func (f *pointFlag) given() bool { return strings.TrimSpace(strings.Join(f.texts, "")) != "" }

func (f *pointFlag) misuse(fault string) error {
	return usagef("--%s%s; write numbers as in --%[1]s 1,-0.9, or name them as in --%[1]s a=1,b=-0.9, or give @FILE", f.name, fault)
}

func (f *pointFlag) note(c *console, notes ...string) {
	for _, note := range notes {
		c.notes("--" + f.name + ": " + note)
	}
}

// parse reads the flag, if it was given.
func (f *pointFlag) parse(ctx context.Context, c *console) error {
	for _, text := range f.texts {
		if strings.TrimSpace(text) == "" {
			continue
		}
		source, err := c.load(ctx, f.name, text)
		if err != nil {
			return err
		}
		point, notes, err := input.ReadPoint(source)
		switch f.note(c, notes...); {
		case err != nil && source.File == "":
			return f.misuse(": " + err.Error())
		case err != nil:
			return fmt.Errorf("--%s: %w", f.name, err)
		}
		f.points = append(f.points, point)
	}
	return nil
}

// arrange returns the numbers in the order of the inputs with the given names. Those
// that were left out are NaN.
func (f *pointFlag) arrange(c *console, names []string) (all []input.Coordinate, err error) {
	for _, point := range f.points {
		arranged, notes, err := point.Arrange(names)
		if f.note(c, notes...); err != nil {
			return nil, usagef("--%s: %v", f.name, err)
		}
		for i, one := range arranged {
			if math.IsNaN(one.Value) && (len(all) == 1 || len(all) == len(arranged)) {
				arranged[i] = all[i%len(all)]
			}
		}
		all = arranged
	}
	return all, nil
}

// values is arrange for the numbers alone. It is nil if the flag was not given.
func (f *pointFlag) values(c *console, names []string) (values []float64, err error) {
	arranged, err := f.arrange(c, names)
	for _, one := range arranged {
		values = append(values, one.Value)
	}
	if i := slices.IndexFunc(arranged, func(one input.Coordinate) bool { return one.Percent }); i >= 0 {
		f.note(c, fmt.Sprintf("a percentage here is a plain number, so the first is %v", values[i]))
	}
	return values, err
}

// complete refuses values that leave out one of the named inputs.
func (f *pointFlag) complete(values []float64, names []string) error {
	if i := slices.IndexFunc(values, math.IsNaN); i >= 0 {
		return usagef("--%s has no number for %s", f.name, names[i])
	}
	return nil
}

// spell writes a point so that --at reads it back.
func spell(x []float64, names []string) string {
	if names == nil || strings.Contains(strings.Join(names, ""), "[") {
		return exactly(x)
	}
	parts := make([]string, len(x))
	for i, v := range x {
		parts[i] = names[i] + "=" + strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strings.Join(parts, ",")
}
