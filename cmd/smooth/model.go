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
	"github.com/smoothad/smooth/internal/source"
	"github.com/smoothad/smooth/internal/tree"
)

// subject is the model that a verb works on, and the point.
type subject struct {
	file, function, at string
	marked             bool // the comparisons of a line are told apart
	x                  []float64
	*runner.Program
}

func (s *subject) funcFlag(flags *pflag.FlagSet) {
	flags.StringVar(&s.function, "func", "", "the model's `NAME`, if several functions fit")
}

func (s *subject) flags(flags *pflag.FlagSet) {
	flags.StringVar(&s.at, "at", "", "the point `X`, as 1,-0.9 or @point.json")
	s.funcFlag(flags)
}

// name takes the file from the operands.
func (s *subject) name(operands []string) error {
	if len(operands) != 1 {
		return usagef("name one Go file, not %d; a point has commas and no spaces, as in --at 1,-0.9", len(operands))
	}
	s.file = operands[0]
	return nil
}

// parse takes the file and the point.
func (s *subject) parse(operands []string) (err error) {
	if err = s.name(operands); err == nil {
		s.x, err = parsePoint("at", s.at)
	}
	return err
}

// open builds the model, which with scalar must have one result. Unless it fails,
// the caller must Close.
func (s *subject) open(ctx context.Context, c *console, scalar bool, precisions ...int) (err error) {
	c.status("building %s", tree.Printable(s.file))
	s.Program, err = runner.Build(ctx, runner.Spec{File: s.file, Function: s.function, Precisions: precisions, Marked: s.marked}, c.log)
	if c.status(""); err != nil {
		return err
	}
	for _, note := range s.Notes {
		fmt.Fprintln(c.log, note)
	}
	switch {
	case s.Scalars > 0 && s.x != nil && s.Scalars != len(s.x):
		err = fmt.Errorf("%s takes %d inputs, but was given %d", s.Name, s.Scalars, len(s.x))
	case scalar && s.Vector:
		err = fmt.Errorf("%s returns a slice, and this verb needs one number; wrap it in a function that picks or sums", s.Name)
	}
	if err != nil {
		s.Close()
	}
	return err
}

func (s *subject) heading(settings driver.Settings) string {
	return fmt.Sprintf("%s: %s kernel, sharpness %v, float%d", s.Name, settings.Kernel, settings.Options.Sharpness, settings.Precision)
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

// inFlags words a message of the library for the command line.
func inFlags(text string) string {
	return source.Marks.ReplaceAllString(optionName.ReplaceAllStringFunc(strings.Replace(text, "smooth: ", "", 1), flagNames.Replace), "")
}

var errTooFew = errors.New("too few inputs")

// explain returns the error that the driver reported as text, if any.
func (s *subject) explain(text string) error {
	if text == "" {
		return nil
	}
	text = inFlags(text)
	if match := pastTheEnd.FindStringSubmatch(text); match != nil && match[1] == strconv.Itoa(len(s.x)) && s.Scalars == 0 {
		_, cause, _ := strings.Cut(text, "own path: ")
		return fmt.Errorf("%w: %s reads past the %d given (%s)", errTooFew, s.Name, len(s.x), cause)
	}
	return errors.New(text)
}
