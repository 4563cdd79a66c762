package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/driver"
	"github.com/smoothad/smooth/internal/runner"
)

// subject is the model that a verb works on, and the point.
type subject struct {
	function, at string
	x            []float64
	*runner.Program
}

func (s *subject) funcFlag(flags *pflag.FlagSet) {
	flags.StringVar(&s.function, "func", "", "the model's `NAME`, if several functions fit")
}

func (s *subject) flags(flags *pflag.FlagSet) {
	flags.StringVar(&s.at, "at", "", "the point `X`, as 1,-0.9 or @point.json")
	s.funcFlag(flags)
}

// open reads the point, unless it is set, and builds the model. Unless it
// fails, the caller must Close.
func (s *subject) open(ctx context.Context, c *console, operands []string, precisions ...int) (err error) {
	if len(operands) != 1 {
		return usagef("name one Go file, not %d; a point has commas and no spaces, as in --at 1,-0.9", len(operands))
	}
	if s.x == nil {
		if s.x, err = parsePoint("at", s.at); err != nil {
			return err
		}
	}
	if s.Program, err = runner.Build(ctx, operands[0], s.function, precisions, c.log); err != nil {
		return err
	}
	for _, note := range s.Notes {
		fmt.Fprintln(c.log, note)
	}
	if s.Scalars > 0 && s.Scalars != len(s.x) {
		s.Close()
		return fmt.Errorf("%s takes %d inputs, but was given %d", s.Name, s.Scalars, len(s.x))
	}
	return nil
}

// scalar refuses a model with several results.
func (s *subject) scalar() error {
	if s.Vector {
		return fmt.Errorf("%s returns a slice, and this verb needs one number; wrap it in a function that picks or sums", s.Name)
	}
	return nil
}

// ask is Ask with its error in the command's terms.
func (s *subject) ask(ctx context.Context, r driver.Request, progress func(driver.Reply)) (driver.Reply, error) {
	reply, err := s.Ask(ctx, r, progress)
	if reply.Err != "" && ctx.Err() == nil {
		err = s.explain(reply.Err)
	}
	return reply, err
}

// evaluate returns the model at the point.
func (s *subject) evaluate(ctx context.Context, settings driver.Settings, job driver.Evaluate) (driver.Evaluation, error) {
	job.Points = [][]float64{s.x}
	reply, err := s.ask(ctx, driver.Request{Settings: settings, Evaluate: &job}, nil)
	if err != nil {
		return driver.Evaluation{}, err
	}
	return reply.Evaluations[0], s.explain(reply.Evaluations[0].Err)
}

var (
	pastTheEnd = regexp.MustCompile(`own path: .*out of range \[:?\d+\] with (?:length|capacity) (\d+)`)
	flagNames  = strings.NewReplacer(
		"with Float64(), or //smooth:crisp in plain Go", "with //smooth:crisp",
		"Sharpness", "--sharpness", "Epsilon", "--epsilon", "DropInvalid", "--drop-invalid", "Samples", "--samples",
		"MaxPaths", "--max-paths", "MaxComparisons", "--max-comparisons", "MaxTape", "--max-tape")
	optionName = regexp.MustCompile(`with Float64\(\), or //smooth:crisp in plain Go| (Sharpness|Epsilon|DropInvalid|Samples|Max(Paths|Comparisons|Tape))\b`)
)

// explain words an error of the library for the command line.
func (s *subject) explain(text string) error {
	if text == "" {
		return nil
	}
	text = optionName.ReplaceAllStringFunc(strings.TrimPrefix(text, "smooth: "), flagNames.Replace)
	if match := pastTheEnd.FindStringSubmatch(text); match != nil && match[1] == strconv.Itoa(len(s.x)) && s.Scalars == 0 {
		return fmt.Errorf("too few inputs: %s reads past the %d given in --at (%s)", s.Name, len(s.x), text[strings.Index(text, "own path: ")+len("own path: "):])
	}
	return errors.New(text)
}
