package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// paint draws a panel for each precision, with a line for each kernel and a mark for each width.
func paint(results map[cell]means, file string) error {
	const columns, side = 3, 8 * vg.Centimeter
	tiles := draw.Tiles{Rows: len(precisions)/columns + 1, Cols: columns, PadX: 12, PadY: 12, PadTop: 6, PadRight: 12, PadLeft: 6, PadBottom: 6}
	image := vgimg.New(columns*side, vg.Length(tiles.Rows)*side)
	tile := func(i int) draw.Canvas { return tiles.At(draw.New(image), i%columns, i/columns) }

	// All panels share their axes. A bias of 0 has no place on them, and is left out.
	var all plotter.XYs
	for _, m := range results {
		if m.bias > 0 {
			all = append(all, plotter.XY{X: m.paths, Y: m.bias})
		}
	}
	if all == nil {
		return errors.New("there is no bias to draw: the model meets no jump or kink near the points")
	}
	_, mostPaths, least, most := plotter.XYRange(all)
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.XOffs, legend.YOffs = true, true, 10, -20
	for i, precision := range precisions {
		p := plot.New()
		p.Title.Text, p.X.Label.Text, p.Y.Label.Text = precision.name, "paths", "bias"
		p.X.Scale, p.X.Tick.Marker, p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}, plot.LogScale{}, plot.LogTicks{Prec: -1}
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 1, 1.5*mostPaths, least/1.5, 1.5*most
		p.Add(plotter.NewGrid())
		for j, k := range kernels {
			var xy plotter.XYs
			for width := range widths {
				if m := results[cell{width, j, i}]; m.bias > 0 {
					xy = append(xy, plotter.XY{X: m.paths, Y: m.bias})
				}
			}
			line, marks, err := plotter.NewLinePoints(xy)
			if err != nil {
				return err
			}
			line.Color = plotutil.DarkColors[j%len(plotutil.DarkColors)]
			marks.Color, marks.Shape = line.Color, plotutil.Shape(j)
			if p.Add(line, marks); i == 0 {
				legend.Add(k.name, line, marks)
			}
		}
		p.Draw(tile(i))
	}
	legend.Add("")
	legend.Add("Each mark is one of the widths")
	legend.Add(fmt.Sprint(widths))
	legend.Draw(tile(len(precisions)))

	var png bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: image}).WriteTo(&png); err != nil {
		return err
	}
	return os.WriteFile(file, png.Bytes(), 0o666)
}
