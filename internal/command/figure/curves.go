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

func (c Curves) legendWidth(l *lettering) (width vg.Length) {
	for _, line := range c.Lines {
		width = max(width, l.newLegend().TextStyle.Width(line.Name))
	}
	return width + 45
}

func (c Curves) size(l *lettering) (width, height vg.Length) {
	return 6*vg.Inch + c.legendWidth(l), max(5.5*vg.Inch, vg.Length(15*len(c.Lines)+50))
}

func (c Curves) draw(page draw.Canvas, l *lettering) error {
	var values, slopes [][]float64
	for _, line := range c.Lines {
		values, slopes = append(values, line.Values), append(slopes, line.Slopes)
	}
	area, legend := draw.Crop(page, 0, -c.legendWidth(l), 0, 0), l.newLegend()
	// A long title of gonum's own would push its panel out of line with the other.
	title := draw.TextStyle{Color: color.Black, XAlign: draw.XCenter, YAlign: draw.YTop}
	line := l.fit(&title, 12, c.Title, area.Size().X)
	area.FillText(title, vg.Point{X: area.Center().X, Y: area.Max.Y}, line)
	area = draw.Crop(area, 0, 0, 0, -20)
	size := vg.Point{X: area.Size().X, Y: area.Size().Y / 2}
	upper, lower := c.panel(l, "value", values, size), c.panel(l, "derivative", slopes, size)
	panels := plot.Align([][]*plot.Plot{{upper}, {lower}}, draw.Tiles{Rows: 2, Cols: 1, PadY: 10}, area)
	upper.Draw(panels[0][0])
	lower.Draw(panels[1][0])
	for i, line := range c.Lines {
		legend.Add(line.Name, &plotter.Line{LineStyle: lineStyle(i)})
	}
	legend.Draw(draw.Crop(page, area.Size().X+10, 0, 0, -24))
	return nil
}

func lineStyle(i int) draw.LineStyle {
	if i == 0 {
		return draw.LineStyle{Color: color.Black, Width: 1}
	}
	dashes := [][]vg.Length{nil, {6, 3}, {2, 2}, {8, 3, 2, 3}, {12, 3}}
	return draw.LineStyle{Color: okabeIto[(i-1)%len(okabeIto)], Width: 1.8, Dashes: dashes[(i-1)%len(dashes)]}
}

func (c Curves) panel(l *lettering, quantity string, lines [][]float64, size vg.Point) *plot.Plot {
	across, up := unitOf(c.X), unitOf(lines...)
	p, x := plot.New(), across.of(c.X...)
	for k, y := range lines {
		var run plotter.XYs
		for i, v := range append(up.of(y...), math.NaN()) {
			if !math.IsNaN(v) {
				run = append(run, plotter.XY{X: x[i], Y: v})
			} else if run != nil {
				p.Add(&plotter.Line{XYs: run, LineStyle: lineStyle(k)})
				run = nil
			}
		}
	}
	lo, hi := span(up.of(slices.Concat(lines...)...))
	pad := 0.04 * (hi - lo)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = x[0], x[len(x)-1], lo-pad, hi+pad
	l.inscribe(p, "", across.label(c.Input), up.label(quantity), size)
	return p
}
