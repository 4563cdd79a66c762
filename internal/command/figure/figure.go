// Package figure draws models with gonum/plot, in colours that people with
// colour-blindness can tell apart.
package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	_ "gonum.org/v1/plot/vg/vgpdf" // registers the format
	_ "gonum.org/v1/plot/vg/vgsvg" // registers the format
)

// Figure is a picture of some size.
type Figure interface {
	size() (width, height vg.Length)
	draw(draw.Canvas) error
}

// Formats are those that Render takes.
var Formats = []string{"png", "svg", "pdf"}

// Render returns the contents of a file in the given format.
func Render(f Figure, format string) ([]byte, error) {
	width, height := f.size()
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return nil, err
	}
	if format == "png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(120))}
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	if err := f.draw(draw.Crop(page, margin, -margin, margin, -margin)); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	_, err = canvas.WriteTo(&out)
	return out.Bytes(), err
}

const margin = 8

func rgb(hex uint32) color.Color {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// okabeIto is Okabe and Ito's palette, without its yellow, which white hides.
var okabeIto = []color.Color{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00), rgb(0xcc79a7), rgb(0x56b4e9)}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.TextStyle.Font, p.Title.Padding = sans(12), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Tick.Marker = sans(11), sans(9), plot.TickerFunc(ticks)
	}
	return p
}

// ticks puts four to ten labels on an axis, at multiples of 1, 2 or 5.
func ticks(lo, hi float64) (ticks []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10((hi - lo) / 4))))
	for _, factor := range []float64{2, 2.5} {
		if (hi-lo)/step > 10 {
			step *= factor
		}
	}
	for k := range 21 {
		if v := (math.Ceil(lo/step) + float64(k)) * step; v <= hi+1e-9*step {
			ticks = append(ticks, plot.Tick{Value: min(v, hi), Label: fmt.Sprintf("%.13g", v+0)})
		}
	}
	return ticks
}

func newLegend() plot.Legend {
	legend := plot.NewLegend()
	legend.TextStyle.Font, legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth = sans(10), true, true, 3, 26
	return legend
}
