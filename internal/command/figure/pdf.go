package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strconv"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas takes the place of gonum's, which can spell nothing outside Windows-1252.
// Its colours are opaque. Package fpdf measures down from the top of the page, and vg up
// from the bottom.
type pdfCanvas struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
	fonts         map[string]bool
	images        int
}

func newPDF(width, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.AddPage()
	doc.SetLineCapStyle("butt")
	doc.SetLineJoinStyle("round")
	return &pdfCanvas{doc: doc, width: width, height: height, fonts: map[string]bool{}}
}

func (c *pdfCanvas) at(p vg.Point) (x, y float64) { return p.X.Points(), (c.height - p.Y).Points() }

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(w vg.Length)        { c.doc.SetLineWidth(w.Points()) }
func (c *pdfCanvas) Rotate(radians float64) {
	c.doc.TransformRotate(radians*180/math.Pi, 0, c.height.Points())
}
func (c *pdfCanvas) Translate(p vg.Point) { c.doc.TransformTranslate(p.X.Points(), -p.Y.Points()) }
func (c *pdfCanvas) Scale(x, y float64)   { c.doc.TransformScale(100*x, 100*y, 0, c.height.Points()) }
func (c *pdfCanvas) Push()                { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                 { c.doc.TransformEnd() }
func (c *pdfCanvas) Fill(p vg.Path)       { c.trace(p, "F") }

func (c *pdfCanvas) Stroke(p vg.Path) {
	if c.doc.GetLineWidth() > 0 {
		c.trace(p, "D")
	}
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	points := make([]float64, len(pattern))
	for i, length := range pattern {
		points[i] = length.Points()
	}
	c.doc.SetDashPattern(points, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	var v color.NRGBA
	if colour != nil {
		v = color.NRGBAModel.Convert(colour).(color.NRGBA)
	}
	for _, set := range []func(r, g, b int){c.doc.SetDrawColor, c.doc.SetFillColor, c.doc.SetTextColor} {
		set(int(v.R), int(v.G), int(v.B))
	}
}

func (c *pdfCanvas) trace(path vg.Path, style string) {
	for _, part := range path {
		x, y := c.at(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			c.doc.ArcTo(x, y, part.Radius.Points(), part.Radius.Points(), 0, part.Start*180/math.Pi, (part.Start+part.Angle)*180/math.Pi)
		case vg.CurveComp:
			x0, y0 := c.at(part.Control[0])
			x1, y1 := c.at(part.Control[len(part.Control)-1])
			if len(part.Control) == 1 { // PDF has only cubic curves
				fromX, fromY := c.doc.GetXY()
				x0, y0, x1, y1 = (fromX+2*x0)/3, (fromY+2*y0)/3, (x+2*x1)/3, (y+2*y1)/3
			}
			c.doc.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		}
	}
	c.doc.DrawPath(style)
}

func (c *pdfCanvas) FillString(face font.Face, p vg.Point, text string) {
	if !c.fonts[face.Name()] {
		var file bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &file)
		c.doc.SetError(err)
		c.doc.AddUTF8FontFromBytes(face.Name(), "", file.Bytes())
		c.fonts[face.Name()] = true
	}
	c.doc.SetFont(face.Name(), "", face.Font.Size.Points())
	x, y := c.at(p)
	c.doc.Text(x, y, text)
}

// mean has searching and copying find a letter that is drawn by other means.
func (c *pdfCanvas) mean(face font.Face, p vg.Point, width vg.Length, letter rune) {
	actual := "FEFF"
	for _, unit := range utf16.AppendRune(nil, letter) {
		actual += strconv.FormatUint(1<<16+uint64(unit), 16)[1:]
	}
	// A reader takes the place of the text from what is shown, so that is a letter without ink.
	const invisible, standIn = 3, "M"
	c.Push()
	c.Translate(p)
	c.Scale(float64(width/face.Width(standIn)), 1)
	c.doc.SetTextRenderingMode(invisible)
	c.doc.RawWriteStr("/Span <</ActualText <" + actual + ">>> BDC")
	c.FillString(face, vg.Point{}, standIn)
	c.doc.RawWriteStr("EMC")
	c.Pop()
}

func (c *pdfCanvas) DrawImage(place vg.Rectangle, picture image.Image) {
	plain := image.NewNRGBA(picture.Bounds()) // with 8 bits, which every reader takes
	draw.Draw(plain, plain.Rect, picture, plain.Rect.Min, draw.Src)
	var file bytes.Buffer
	c.doc.SetError(png.Encode(&file, plain))
	c.images++
	name, options := strconv.Itoa(c.images), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	c.doc.RegisterImageOptionsReader(name, options, &file)
	x, y := c.at(vg.Point{X: place.Min.X, Y: place.Max.Y})
	c.doc.ImageOptions(name, x, y, place.Size().X.Points(), place.Size().Y.Points(), false, options, 0, "")
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if err := c.doc.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}
