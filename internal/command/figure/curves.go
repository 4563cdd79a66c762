package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Curve is a value and its derivative at each X of a Curves. NaN leaves a gap.
type Curve struct {
	Name           string
	Values, Slopes []float64
}

// Curves shows a model in one input: values above, derivatives below.
type Curves struct {
	Title, Input string
	X            []float64
	// Lines start with the crisp program's.
	Lines []Curve
}

func (c Curves) legendWidth() (width vg.Length) {
	for _, line := range c.Lines {
		width = max(width, newLegend().TextStyle.Width(line.Name))
	}
	return width + 45
}

func (c Curves) size() (width, height vg.Length) {
	return 6*vg.Inch + c.legendWidth(), max(5.5*vg.Inch, vg.Length(15*len(c.Lines)+50))
}

func (c Curves) draw(page draw.Canvas) error { //nolint:unparam // A Figure may fail.
	values, slopes, legend := newPlot(c.Title, c.Input, "value"), newPlot("", c.Input, "derivative"), newLegend()
	for i, line := range c.Lines {
		style := draw.LineStyle{Color: color.Black, Width: 1}
		if k := i - 1; k >= 0 {
			dashes := [][]vg.Length{nil, {6, 3}, {2, 2}, {8, 3, 2, 3}, {12, 3}}
			style = draw.LineStyle{Color: okabeIto[k%len(okabeIto)], Width: 1.8, Dashes: dashes[k%len(dashes)]}
		}
		legend.Add(line.Name, &plotter.Line{LineStyle: style})
		c.add(values, line.Values, style)
		c.add(slopes, line.Slopes, style)
	}
	for _, p := range []*plot.Plot{values, slopes} {
		if p.Y.Min > p.Y.Max {
			p.Y.Min, p.Y.Max = 0, 0
		}
		pad := 0.04 * (p.Y.Max - p.Y.Min)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = c.X[0], c.X[len(c.X)-1], p.Y.Min-pad, p.Y.Max+pad
	}
	panels := plot.Align([][]*plot.Plot{{values}, {slopes}}, draw.Tiles{Rows: 2, Cols: 1, PadY: 10}, draw.Crop(page, 0, -c.legendWidth(), 0, 0))
	values.Draw(panels[0][0])
	slopes.Draw(panels[1][0])
	legend.Draw(draw.Crop(page, page.Size().X-c.legendWidth()+10, 0, 0, -24))
	return nil
}

func (c Curves) add(p *plot.Plot, y []float64, style draw.LineStyle) {
	var run plotter.XYs
	for i, v := range append(y[:len(y):len(y)], math.NaN()) {
		if !math.IsNaN(v) {
			run = append(run, plotter.XY{X: c.X[i], Y: v})
		} else if run != nil {
			p.Add(&plotter.Line{XYs: run, LineStyle: style})
			run = nil
		}
	}
}
