package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/pathtree"
	"github.com/smoothad/smooth/internal/command/runner"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// subject is the model that a verb works on, with its data and the point.
type subject struct {
	file, function string
	at             pointFlag
	dataFlags      []string
	original       bool // it runs as it was written
	boundaries     bool // and so does its translation for that method, if it has one
	paths          bool // and its path smoothing, likewise
	marked         bool // the comparisons of a line are told apart

	x          []float64
	spec       runner.Spec
	dataDigest string
	*runner.Program
}

func (s *subject) modelFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.function, "func", "", "the model's `NAME`, if several functions fit")
	flags.StringArrayVar(&s.dataFlags, "data", nil, "another parameter, as `NAME=VALUE` or NAME=@FILE in CSV or JSON; give one flag for each")
}

func (s *subject) flags(flags *pflag.FlagSet) {
	s.at.declare(flags, "at", "the point `X`, as 1,-0.9 or a=1,b=-0.9 or @FILE")
	s.modelFlags(flags)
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
func (s *subject) parse(ctx context.Context, c *console, operands []string) error {
	if err := s.name(operands); err != nil {
		return err
	}
	if !s.at.given() {
		return s.at.misuse(" is needed")
	}
	return s.at.parse(ctx, c)
}

// open builds the model, which with scalar must have one result, and gives it its
// data. Unless it fails, the caller must Close.
func (s *subject) open(ctx context.Context, c *console, scalar bool, precisions ...int) error {
	defer c.status("")
	spec := runner.Spec{File: s.file, Function: s.function, Original: s.original, Boundaries: s.boundaries, Paths: s.paths, Precisions: precisions, Marked: s.marked}
	for _, text := range s.dataFlags {
		name, value, ok := strings.Cut(text, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return usagef("--data %q names no parameter; write NAME=VALUE or NAME=@FILE", text)
		}
		source, err := c.load(ctx, "data "+name, value)
		if err != nil {
			return err
		}
		spec.Data = append(spec.Data, runner.Named{Name: name, Source: source})
	}
	return s.build(ctx, c, spec, scalar)
}

// build is the rest of open.
func (s *subject) build(ctx context.Context, c *console, spec runner.Spec, scalar bool) (err error) {
	s.spec = spec
	c.status("building %s", pathtree.Printable(s.file))
	s.Program, err = runner.Build(ctx, spec, c.log)
	if c.status(""); err != nil {
		return err
	}
	if err = s.prepare(ctx, c, scalar); err != nil {
		s.Close()
	}
	return err
}

// prepare fits the point and the data to the model that was built.
func (s *subject) prepare(ctx context.Context, c *console, scalar bool) (err error) {
	for _, note := range s.Notes {
		fmt.Fprintln(c.log, note)
	}
	s.x, err = s.at.values(c, s.Inputs)
	switch err = cmp.Or(err, s.at.complete(s.x, s.Inputs)); {
	case err != nil:
		return err
	case s.Inputs != nil && s.x != nil && len(s.Inputs) != len(s.x):
		return fmt.Errorf("%s takes %d inputs (%s), but was given %d", s.Name, len(s.Inputs), some(s.Inputs), len(s.x))
	case scalar && s.Vector:
		return runner.VectorError(s.Name)
	}
	if s.dataFlags != nil {
		c.status("reading the data")
	}
	reply, err := s.Load(ctx)
	c.notes(reply.Notes...)
	s.dataDigest = reply.Digest
	return err
}

func (s *subject) heading(settings driver.Settings) string {
	return fmt.Sprintf("%s: %s kernel, sharpness %v, float%d", s.Name, settings.Kernel, settings.Options.Sharpness, settings.Precision)
}

// noteScenario says so if a result holds for one scenario alone. remedy names what
// averages over them.
func (s *subject) noteScenario(c *console, o smooth.Options, remedy string) {
	if s.Random && o.Samples == 0 {
		c.notes(fmt.Sprintf("%s draws random numbers, so this result is for one scenario, chosen by --seed; %s averages over them", s.Name, remedy))
	}
}

// The remedies, for verbs with the flag --samples and without.
const (
	samplesRemedy = "--samples or smooth estimate"
	gradRemedy    = "smooth grad --samples or smooth estimate"
)

// crisp returns the settings for the original program. That has one path, so only a
// model that draws random numbers still needs its samples.
func (s *subject) crisp(settings driver.Settings) driver.Settings {
	if settings.Options.Sharpness = math.Inf(1); !s.Random {
		settings.Options.Samples = 0
	}
	return settings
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
	pastALimit = regexp.MustCompile(`too many (paths|comparisons)|the tape is full`)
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

var inputNumber = regexp.MustCompile(`\bx\[\d{1,9}\]`)

// byName gives the inputs their names in a message of the library.
func (s *subject) byName(text string) string {
	return inputNumber.ReplaceAllStringFunc(text, func(name string) string {
		i, _ := strconv.Atoi(name[2 : len(name)-1]) // it has few digits
		return s.Input(i)
	})
}

var errTooFew = errors.New("too few inputs")

// explain returns the error that the driver reported as text, if any.
func (s *subject) explain(text string) error {
	if text == "" {
		return nil
	}
	text = inFlags(text)
	if match := pastTheEnd.FindStringSubmatch(text); match != nil && match[1] == strconv.Itoa(len(s.x)) && s.Inputs == nil {
		_, cause, _ := strings.Cut(text, ownPath)
		return fmt.Errorf("%w: %s reads past the %d given (%s)", errTooFew, s.Name, len(s.x), cause)
	}
	if pastALimit.MatchString(text) && !s.Vector {
		text += "\nsmooth estimate gives the slope of the program itself, however many paths it has."
	}
	return errors.New(text)
}
