package figure

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Surface is a model on a Field's grid, row after row. NaN marks a failure.
type Surface struct {
	Name      string
	Values    []float64
	Gradients [][2]float64
}

// Field shows a model in two inputs: crisp and smoothed heat maps side by side,
// with arrows that point downhill.
type Field struct {
	Inputs [2]string
	// X and Y have the same length.
	X, Y       []float64
	Surfaces   [2]Surface
	Trajectory [][2]float64
}

func (Field) size(*lettering) (width, height vg.Length) { return 9.6 * vg.Inch, 4.9 * vg.Inch }

var (
	// ramp follows viridis, whose lightness alone carries the value.
	ramp   = []color.Color{rgb(0x440154), rgb(0x3b528b), rgb(0x21918c), rgb(0x5ec962), rgb(0xfde725)}
	failed = color.Gray{Y: 200}
)

// inUnits returns the Field in numbers of ordinary size, and the unit of its values.
// Its gradients are per side of the picture, up to one factor for each Surface.
func (f Field) inUnits() (Field, unit) {
	width, height := f.X[len(f.X)-1]-f.X[0], f.Y[len(f.Y)-1]-f.Y[0]
	across, up, value := unitOf(f.X), unitOf(f.Y), unitOf(f.Surfaces[0].Values, f.Surfaces[1].Values)
	g := Field{Inputs: [2]string{across.label(f.Inputs[0]), up.label(f.Inputs[1])}, X: across.of(f.X...), Y: up.of(f.Y...)}
	for _, at := range f.Trajectory {
		g.Trajectory = append(g.Trajectory, [2]float64{across.of(at[0])[0], up.of(at[1])[0]})
	}
	for k, s := range f.Surfaces {
		g.Surfaces[k] = Surface{s.Name, value.of(s.Values...), make([][2]float64, len(s.Gradients))}
		for i, slope := range s.Gradients {
			g.Surfaces[k].Gradients[i] = [2]float64{slope[0] * (width / max(width, height) / 2), slope[1] * (height / max(width, height) / 2)}
		}
	}
	return g, value
}

func (f Field) draw(page draw.Canvas, l *lettering) error {
	colours, err := moreland.NewLuminance(ramp)
	if err != nil {
		return err
	}
	f, value := f.inUnits()
	all := slices.Concat(f.Surfaces[0].Values, f.Surfaces[1].Values)
	lo, hi := span(all)
	colours.SetMin(lo)
	colours.SetMax(hi)

	bar := plot.New()
	bar.Add(&plotter.ColorBar{ColorMap: colours, Vertical: true, Colors: 255})
	l.inscribe(bar, "", "", value.label("value"), page.Size())
	bar.HideX()
	bar.Y.Padding = 0
	barWidth := max(80, 64+widestLabel(bar.Y))

	const legendHeight, gap = 30, 14
	maps := draw.Crop(page, 0, -barWidth, legendHeight, 0)
	var row []*plot.Plot
	for _, s := range f.Surfaces {
		p := plot.New()
		p.X.Padding, p.Y.Padding = 0, 0
		p.Add(f.heatMap(s, colours), arrows{f, s}, trail(f.Trajectory))
		l.inscribe(p, s.Name, f.Inputs[0], f.Inputs[1], vg.Point{X: (maps.Size().X - gap) / 2, Y: maps.Size().Y})
		row = append(row, p)
	}
	panels := plot.Align([][]*plot.Plot{row}, draw.Tiles{Rows: 1, Cols: 2, PadX: gap}, maps)[0]
	for i, p := range row {
		p.Draw(panels[i])
	}

	area := row[1].DataCanvas(panels[1])
	area.Min.X, area.Max.X = maps.Max.X+gap, page.Max.X
	bar.Draw(area)

	keys, places := map[string]plot.Thumbnailer{"downhill; longer is steeper": arrows{}}, []string{"downhill; longer is steeper"}
	if f.Trajectory != nil {
		keys["the search, from ○ to ●"], places = trail(nil), append(places, "the search, from ○ to ●")
	}
	if slices.ContainsFunc(all, math.IsNaN) {
		keys["the model fails"], places = plotter.PaletteThumbnailers(swatch{failed})[0], append(places, "the model fails")
	}
	for i, name := range places {
		legend := l.newLegend()
		legend.Add(name, keys[name])
		legend.Draw(draw.Crop(page, 40+vg.Length(i)*190, 0, 0, legendHeight-12-page.Size().Y))
	}
	return nil
}

type swatch []color.Color

func (s swatch) Colors() []color.Color { return s }

func (f Field) heatMap(s Surface, colours palette.ColorMap) *plotter.Image {
	// Each sample is several pixels, so that viewers which blur a picture keep a jump sharp.
	nx, ny := len(f.X), len(f.Y)
	zoom := max(1, 480/max(nx, ny))
	picture := image.NewNRGBA(image.Rect(0, 0, nx*zoom, ny*zoom))
	for k, v := range s.Values {
		c, err := colours.At(v)
		if err != nil || math.IsNaN(v) {
			c = failed
		}
		for pixel := range zoom * zoom {
			picture.Set(k%nx*zoom+pixel%zoom, (ny-1-k/nx)*zoom+pixel/zoom, c)
		}
	}
	dx, dy := (f.X[1]-f.X[0])/2, (f.Y[1]-f.Y[0])/2
	return plotter.NewImage(picture, f.X[0]-dx, f.Y[0]-dy, f.X[nx-1]+dx, f.Y[ny-1]+dy)
}

// outlined draws lines in a dark outline, so that they show on any colour.
func outlined(c draw.Canvas, colour color.Color, width vg.Length, lines ...[]vg.Point) {
	c.StrokeLines(draw.LineStyle{Color: color.Black, Width: width + 1.4}, lines...)
	c.StrokeLines(draw.LineStyle{Color: colour, Width: width}, lines...)
}

// arrows is the gradient field of a Surface.
type arrows struct {
	Field
	Surface
}

func arrow(c draw.Canvas, centre, half vg.Point) {
	tip, back, across := centre.Add(half), half.Scale(-0.7), vg.Point{X: -half.Y, Y: half.X}.Scale(0.35)
	outlined(c, color.White, 0.9, []vg.Point{centre.Sub(half), tip}, []vg.Point{tip.Add(back).Add(across), tip, tip.Add(back).Sub(across)})
}

func (a arrows) Plot(c draw.Canvas, p *plot.Plot) {
	const most = 15
	stride := (len(a.X) + most - 1) / most
	across := len(a.X) / stride
	first := (len(a.X) - (across-1)*stride) / 2
	toX, toY := p.Transforms(&c)
	var centres, slopes []vg.Point
	longest := 0.0
	for k := range across * across {
		i, j := first+k%across*stride, first+k/across*stride
		// On the page an axis is stretched, and the slope along it shrinks to match.
		g := a.Gradients[j*len(a.X)+i]
		gx, gy := g[0]/float64(c.Size().X), g[1]/float64(c.Size().Y)
		if size := math.Hypot(gx, gy); size > 0 {
			centres, slopes, longest = append(centres, vg.Point{X: toX(a.X[i]), Y: toY(a.Y[j])}), append(slopes, vg.Point{X: vg.Length(gx), Y: vg.Length(gy)}), max(longest, size)
		}
	}
	for k, g := range slopes {
		size := math.Hypot(float64(g.X), float64(g.Y))
		if share := math.Sqrt(size / longest); share > 0.12 {
			arrow(c, centres[k], vg.Point{X: g.X / vg.Length(size), Y: g.Y / vg.Length(size)}.Scale(vg.Length(-0.45*share)*c.Size().X/most))
		}
	}
}

func (arrows) Thumbnail(c *draw.Canvas) { arrow(*c, c.Center(), vg.Point{X: 8}) }

// trail is the optimiser's trajectory.
type trail [][2]float64

var trailColour = rgb(0xe69f00)

func (t trail) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	var points []vg.Point
	for _, at := range t {
		points = append(points, vg.Point{X: toX(at[0]), Y: toY(at[1])})
	}
	if points == nil {
		return
	}
	outlined(c, trailColour, 1.8, c.ClipLinesXY(points)...)
	for i, end := range []vg.Point{points[0], points[len(points)-1]} {
		fills := []color.Color{color.White, color.Black}
		c.DrawGlyph(draw.GlyphStyle{Color: fills[1-i], Radius: 4.5, Shape: draw.CircleGlyph{}}, end)
		c.DrawGlyph(draw.GlyphStyle{Color: fills[i], Radius: 3.5, Shape: draw.CircleGlyph{}}, end)
	}
}

func (trail) Thumbnail(c *draw.Canvas) {
	outlined(*c, trailColour, 1.8, []vg.Point{{X: c.Min.X, Y: c.Center().Y}, {X: c.Max.X, Y: c.Center().Y}})
}
