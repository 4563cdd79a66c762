package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/pflag"
	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/figure"
)

// plotting is the state of the verb plot.
type plotting struct {
	subject
	box
	grid
	*console
	vary           []int
	points         int
	trajectory     bool
	output, format string
}

const (
	maxCurves    = 200
	maxFieldSide = 1000
)

func plotVerb(flags *pflag.FlagSet) action {
	p := &plotting{grid: grid{kernels: []string{"logistic"}, sharpnesses: []float64{1}}}
	p.subject.flags(flags)
	flags.StringVarP(&p.output, "out", "o", "", "the `FILE` to write: .png, .svg or .pdf; - is standard output")
	flags.StringVar(&p.format, "format", "", "the `FORMAT`: png, svg or pdf (default: from the file's name, or svg for a stream)")
	flags.IntSliceVar(&p.vary, "vary", nil, "the one or two inputs to plot over, from 0 (default: the first two)")
	p.box.flags(flags, "of the varied inputs (default: around --at)")
	p.smoothingFlags(flags)
	flags.BoolVar(&p.trajectory, "trajectory", false, "in two inputs, draw the search for a minimum from --at")
	flags.IntVar(&p.points, "points", 0, "points along an axis (default 601 in one input, 120 in two)")
	precisionFlags(flags, &p.base)
	effortFlags(flags, &p.base.Options)
	walkFlags(flags, &p.base.Options)
	return func(ctx context.Context, c *console, operands []string) error {
		p.console, p.precisions, p.epsilons = c, []int{p.base.Precision}, []float64{p.base.Options.Epsilon}
		cells, err := p.cells(maxCurves)
		if err := cmp.Or(err, p.checkPoints(), p.box.parse(ctx, c), p.subject.parse(ctx, c, operands)); err != nil {
			return err
		}
		out, err := p.chooseOutput()
		if err != nil {
			return err
		}
		if err := p.open(ctx, c, true, p.base.Precision, 64); err != nil {
			return err
		}
		defer p.Close()
		if err := p.frame(len(cells)); err != nil {
			return err
		}
		var f figure.Figure
		if len(p.vary) == 1 {
			f, err = p.curves(ctx, cells)
		} else {
			f, err = p.field(ctx, cells[0])
		}
		if err != nil {
			return err
		}
		if err := p.verify(ctx, c, p.Ask, cells[0], p.few()...); err != nil {
			return err
		}
		p.noteScenario(c, p.base.Options, samplesRemedy)
		return c.draw(f, p.format, out)
	}
}

// chooseOutput settles where the picture goes, and its format.
func (p *plotting) chooseOutput() (destination, error) {
	if p.output == "" {
		return destination{}, usagef("--out is needed: a file that ends in .png, .svg or .pdf, or - for standard output")
	}
	if p.format != "" && !slices.Contains(figure.Formats, p.format) {
		return destination{}, usagef("--format is %q; it must be png, svg or pdf", p.format)
	}
	out, err := p.destination("out", p.output, p.file)
	switch ending := formatOf(p.output); {
	case p.format != "":
	case ending != "":
		p.format = ending
	case out.stream:
		p.format = "svg"
	default:
		return out, usagef("--out is %q; it must end in .png, .svg or .pdf, unless --format is given", p.output)
	}
	return out, err
}

func (p *plotting) checkPoints() error {
	if len(p.vary) == 2 && p.points > maxFieldSide {
		return usagef("--points is %d; in two inputs it must be at most %d", p.points, maxFieldSide)
	}
	return atLeast("points", cmp.Or(p.points, 2), 2)
}

// frame settles which inputs vary, and over what.
func (p *plotting) frame(cells int) error {
	if p.vary == nil {
		p.vary = []int{0, 1}[:min(len(p.x), 2)]
	}
	switch n := len(p.vary); {
	case n == 0 || n > 2 || slices.Min(p.vary) < 0 || slices.Max(p.vary) >= len(p.x) || n == 2 && p.vary[0] == p.vary[1]:
		return usagef("--vary takes one input or two different ones, from 0 to %d", len(p.x)-1)
	case n == 2 && cells > 1:
		return usagef("a plot in two inputs takes one kernel and one sharpness; to compare several, --vary one input")
	case n == 1 && p.trajectory:
		return usagef("--trajectory needs a plot in two inputs")
	}
	if err := p.checkPoints(); err != nil {
		return err
	}
	p.points = cmp.Or(p.points, []int{601, 120}[len(p.vary)-1])
	var names []string
	for _, i := range p.vary {
		if p.Inputs != nil {
			names = append(names, p.Inputs[i])
		}
	}
	if err := p.fit(p.console, names, len(p.vary)); err != nil {
		return err
	}
	lo, hi := make([]float64, len(p.vary)), make([]float64, len(p.vary))
	for k, i := range p.vary {
		reach := max(3, math.Abs(p.x[i])/2)
		lo[k], hi[k] = p.x[i]-reach, p.x[i]+reach
	}
	lo, hi = over(lo, p.min), over(hi, p.max)
	for k := range lo {
		if width := hi[k] - lo[k]; !(width > max(1e-12*math.Abs(lo[k]), 1e-300)) || math.IsInf(width, 0) {
			return usagef("%s would run from %v to %v, which cannot be drawn; give a --min below --max, by a finite amount that 12 digits show", p.Input(p.vary[k]), lo[k], hi[k])
		}
	}
	p.min, p.max = lo, hi
	return nil
}

func (p *plotting) axis(k int) []float64 {
	return floats.Span(make([]float64, p.points), p.min[k], p.max[k])
}

// few returns some points of the picture, which spread over it and avoid its diagonals.
func (p *plotting) few() (points [][]float64) {
	for _, place := range [][2]int{{4, 5}, {0, 2}, {2, 8}, {6, 0}, {8, 7}} {
		x := slices.Clone(p.x)
		for k, i := range p.vary {
			x[i] = p.axis(k)[place[k]*(p.points-1)/8]
		}
		points = append(points, x)
	}
	return points
}

// sample returns the model along the axes, with NaN where it fails.
func (p *plotting) sample(ctx context.Context, settings driver.Settings, name string) (values []float64, slopes [][2]float64, err error) {
	defer p.status("")
	rows, failures, first := []float64{0}, 0, error(nil)
	if len(p.vary) == 2 {
		rows = p.axis(1)
	}
	for j, y := range rows {
		p.status("%s: row %d of %d", name, j+1, len(rows))
		job := driver.Scan{X: slices.Clone(p.x), Values: p.axis(0), Vary: p.vary}
		job.X[p.vary[len(p.vary)-1]] = y
		reply, err := p.ask(ctx, driver.Request{Settings: settings, Scan: &job}, nil)
		if err != nil {
			return nil, nil, err
		}
		for _, e := range reply.Evaluations {
			value, slope := math.NaN(), [2]float64{math.NaN(), math.NaN()}
			if e.Err != "" {
				failures, first = failures+1, cmp.Or(first, p.explain(e.Err))
			} else if value = e.Values[0]; e.Gradients != nil {
				slope = [2]float64(e.Gradients[0])
			}
			values, slopes = append(values, value), append(slopes, slope)
		}
	}
	if failures == len(values) || errors.Is(first, errTooFew) {
		return nil, nil, first
	} else if failures > 0 {
		fmt.Fprintf(p.log, "smooth: %s fails at %d of %d points, which are left out; the first: %v\n", name, failures, len(values), first)
	}
	return values, slopes, nil
}

func label(s driver.Settings) string {
	if math.IsInf(s.Options.Sharpness, 1) {
		return "crisp"
	}
	return fmt.Sprintf("%s, sharpness %v", s.Kernel, s.Options.Sharpness)
}

func (p *plotting) curves(ctx context.Context, cells []driver.Settings) (figure.Figure, error) {
	f := figure.Curves{Title: p.Name, Input: p.Input(p.vary[0]), X: p.axis(0)}
	for _, settings := range append([]driver.Settings{p.crisp(cells[0])}, cells...) {
		values, slopes, err := p.sample(ctx, settings, label(settings))
		if err != nil {
			return nil, err
		}
		line := figure.Curve{Name: label(settings), Values: values}
		for _, slope := range slopes {
			line.Slopes = append(line.Slopes, slope[0])
		}
		f.Lines = append(f.Lines, line)
	}
	return f, nil
}

func (p *plotting) field(ctx context.Context, smoothed driver.Settings) (figure.Figure, error) {
	f := figure.Field{Inputs: [2]string{p.Input(p.vary[0]), p.Input(p.vary[1])}, X: p.axis(0), Y: p.axis(1)}
	for k, settings := range []driver.Settings{p.crisp(smoothed), smoothed} {
		values, slopes, err := p.sample(ctx, settings, label(settings))
		if err != nil {
			return nil, err
		}
		f.Surfaces[k] = figure.Surface{Name: p.Name + ": " + label(settings), Values: values, Gradients: slopes}
	}
	if !p.trajectory {
		return f, nil
	}
	// The search stays in the picture, and leaves the other inputs alone.
	job := driver.Minimize{Goal: driver.Goal{Start: p.x, Min: slices.Clone(p.x), Max: slices.Clone(p.x)}, History: true}
	for k, i := range p.vary {
		job.Min[i], job.Max[i] = p.min[k], p.max[k]
	}
	smoothed.Precision = 64
	r, err := p.descend(ctx, newCourse(p.console), smoothed, job)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	for _, step := range r.History {
		if f.Trajectory = append(f.Trajectory, [2]float64{step.X[p.vary[0]], step.X[p.vary[1]]}); step.Best == r.Value {
			break
		}
	}
	f.Trajectory = append(f.Trajectory, [2]float64{r.X[p.vary[0]], r.X[p.vary[1]]})
	return f, nil
}
