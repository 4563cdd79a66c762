package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Mark is a value at some time of a search. It is exact if StdErr is 0.
type Mark struct{ Seconds, Value, StdErr float64 }

// Course shows the best value of a search against time.
type Course struct {
	Title string
	// Each of the Marks holds until the next, and the last until Final.
	Marks []Mark
	Final Mark
	// Fresh says that Final is from scenarios that had no part in the search.
	Fresh bool
}

// mostSteps is more than a picture can show apart.
const mostSteps = 2000

func (Course) size(*lettering) (width, height vg.Length) { return 7 * vg.Inch, 4.5 * vg.Inch }

// thinned returns the first mark, and the last of each moment that can be told from the next.
func (c Course) thinned() (marks []Mark) {
	moment := func(i int) float64 { return math.Floor(c.Marks[i].Seconds / c.Final.Seconds * mostSteps) }
	for i, m := range c.Marks {
		if i == 0 || i == len(c.Marks)-1 || moment(i) != moment(i+1) {
			marks = append(marks, m)
		}
	}
	return marks
}

func (c Course) draw(page draw.Canvas, l *lettering) error {
	marks := append(c.thinned(), c.Final)
	var values, stdErrs []float64
	for _, m := range marks {
		if math.IsInf(m.StdErr, 0) || math.IsNaN(m.StdErr) {
			m.StdErr = 0
		}
		values, stdErrs = append(values, m.Value), append(stdErrs, m.StdErr)
	}
	up := unitOf(values, stdErrs)
	values, stdErrs = up.of(values...), up.of(stdErrs...)
	last := len(marks) - 1
	// steps returns the line that lies so many standard errors above the values.
	steps := func(errors float64) (line plotter.XYs) {
		for i := range last {
			y := values[i] + errors*stdErrs[i]
			line = append(line, plotter.XY{X: marks[i].Seconds, Y: y}, plotter.XY{X: marks[i+1].Seconds, Y: y})
		}
		return line
	}

	p, legend := plot.New(), l.newLegend()
	line := &plotter.Line{XYs: steps(0), LineStyle: draw.LineStyle{Color: okabeIto[0], Width: 1.8}}
	legend.Add("best so far", line)
	if last > 0 && slices.Max(stdErrs[:last]) > 0 {
		below := steps(-1)
		slices.Reverse(below)
		band := &plotter.Polygon{XYs: []plotter.XYs{append(steps(1), below...)}, Color: color.NRGBA{0xc4, 0xdf, 0xef, 255}}
		p.Add(band)
		legend.Add("± standard error", band)
	}
	if last > 0 {
		p.Add(line)
	}
	end, y, e := c.Final.Seconds, values[last], stdErrs[last]
	dot := &plotter.Scatter{XYs: plotter.XYs{{X: end, Y: y}}, GlyphStyle: draw.GlyphStyle{Color: okabeIto[1], Radius: 3, Shape: draw.CircleGlyph{}}}
	p.Add(&plotter.Line{XYs: plotter.XYs{{X: end, Y: y - e}, {X: end, Y: y + e}}, LineStyle: draw.LineStyle{Color: okabeIto[1], Width: 1.8}}, dot)
	if c.Fresh {
		legend.Add("result, on fresh scenarios", dot)
	} else {
		legend.Add("result", dot)
	}

	lo, hi := span([]float64{p.Y.Min, p.Y.Max})
	pad := 0.04 * (hi - lo)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 1.02*max(end, 1e-6), lo-pad, hi+pad
	l.inscribe(p, c.Title, "seconds", up.label("value"), page.Size())
	p.Draw(page)
	// The legend takes the corner that the search moves away from.
	legend.Left, legend.Top = false, y <= values[0]
	legend.Draw(draw.Crop(p.DataCanvas(page), 0, -20, 6, -6))
	return nil
}
