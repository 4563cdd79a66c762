// Package figure draws models with gonum/plot, in colours that people with
// colour-blindness can tell apart.
package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a picture of some size.
type Figure interface {
	size(*lettering) (width, height vg.Length)
	draw(draw.Canvas, *lettering) error
}

// Formats are those that Render takes.
var Formats = []string{"png", "svg", "pdf"}

// Render returns the contents of a file in the given format, and the letters that
// no font had, which stand there as their numbers.
func Render(f Figure, format string) (file []byte, missing []rune, err error) {
	return render(f, format, fontDirs())
}

func render(f Figure, format string, fontDirs []string) ([]byte, []rune, error) {
	l := newLettering(format, fontDirs)
	var canvas vg.CanvasWriterTo
	switch width, height := f.size(l); format {
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))}
	case "svg":
		canvas = vgsvg.New(width, height)
	case "pdf":
		l.pdf = newPDF(width, height)
		canvas = l.pdf
	default:
		return nil, nil, fmt.Errorf("unknown format %q", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	if err := f.draw(draw.Crop(page, margin, -margin, margin, -margin), l); err != nil {
		return nil, nil, err
	}
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	if format == "svg" {
		return []byte(svgMends.Replace(out.String())), nil, err
	}
	return out.Bytes(), l.missing, err
}

// svgMends correct gonum's SVG. It calls its PNG pictures JPEG, so strict viewers leave them
// out, and it names one font, where others have the same widths.
var svgMends = strings.NewReplacer(
	`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
	`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
)

const margin = 8

func rgb(hex uint32) color.Color {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// okabeIto is Okabe and Ito's palette, without its yellow, which white hides.
var okabeIto = []color.Color{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9)}

// inscribe gives a plot, whose ranges are set, texts that fit a panel of the given size.
func (l *lettering) inscribe(p *plot.Plot, title, x, y string, size vg.Point) {
	const besideLabels, titleAndAxis, digit = 36, 65, 5 // about, in points
	l.set(&p.X.Tick.Label, 9)
	l.set(&p.Y.Tick.Label, 9)
	width := size.X - besideLabels - widestLabel(p.Y)
	p.X.Tick.Marker, p.Y.Tick.Marker = ticks(0.9*width/digit), ticks(0)
	p.Title.Text, p.Title.Padding = l.fit(&p.Title.TextStyle, 12, title, width), 6
	p.X.Label.Text = l.fit(&p.X.Label.TextStyle, 11, x, width)
	p.Y.Label.Text = l.fit(&p.Y.Label.TextStyle, 11, y, size.Y-titleAndAxis)
}

func widestLabel(axis plot.Axis) (width vg.Length) {
	for _, tick := range ticks(0).Ticks(axis.Min, axis.Max) {
		width = max(width, axis.Tick.Label.Width(tick.Label))
	}
	return width
}

func (l *lettering) newLegend() plot.Legend {
	legend := plot.NewLegend()
	l.set(&legend.TextStyle, 10)
	legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = true, true, 3, 26
	return legend
}
