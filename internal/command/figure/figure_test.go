package figure

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// figures draws the two values over the two places.
func figures(name string, places, values []float64) []Figure {
	s := Surface{name, slices.Repeat(values, 2), slices.Repeat([][2]float64{[2]float64(values)}, 4)}
	return []Figure{
		Curves{name, name, places, []Curve{{"crisp", values, values}}},
		Field{[2]string{name, name}, places, places, [2]Surface{s, s}, [][2]float64{[2]float64(places)}},
	}
}

func TestNumbersOfAnySizeAreDrawn(t *testing.T) {
	t.Parallel()
	const most = math.MaxFloat64
	for _, c := range []struct {
		places, values []float64
		label          string
	}{
		{[]float64{-5e307, 5e307}, []float64{-most, most}, ">value / 1e308<"},
		{[]float64{most / 2, most}, []float64{most, most}, ">x / 1e308<"},
		{[]float64{0, 2e-300}, []float64{0, 5e-324}, ">x / 1e-300<"},
		{[]float64{1, 1 + 1e-11}, []float64{1e20, 1e20}, ">1e+20<"},
		{[]float64{0, 1}, []float64{1, 1 + 0x1p-52}, ">1.2<"},
		{[]float64{0, 1}, []float64{0, math.NaN()}, ">-1<"},
	} {
		for _, f := range figures("x", c.places, c.values) {
			file, _, err := render(f, "svg", nil)
			if svg := string(file); err != nil || !strings.Contains(svg, c.label) || strings.Contains(svg, "NaN,") || strings.Contains(svg, "Inf,") {
				t.Errorf("%T of %v over %v: no %s, or a place is not finite (%v)", f, c.values, c.places, c.label, err)
			}
		}
	}
}

func TestACourseIsDrawnWhateverItsMarks(t *testing.T) {
	t.Parallel()
	const most = math.MaxFloat64
	long := make([]Mark, 100*mostSteps)
	for i := range long {
		long[i] = Mark{float64(i), -float64(i), 1}
	}
	for label, c := range map[string]Course{
		">result<":                     {Final: Mark{0, 1, 0}},
		">value / 1e308<":              {Marks: []Mark{{0, most, most}}, Final: Mark{1, -most, math.Inf(1)}},
		">result, on fresh scenarios<": {Marks: long, Final: Mark{float64(len(long)), 0, 1}, Fresh: true},
	} {
		file, _, err := render(c, "svg", nil)
		if svg := string(file); err != nil || !strings.Contains(svg, label) || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") || len(svg) > 1e6 {
			t.Errorf("no %s in %d bytes, or a place is not finite (%v)", label, len(svg), err)
		}
	}
}

func TestAnSVGKeepsTextAsTextAndNamesItsPictures(t *testing.T) {
	t.Parallel()
	const name = `模<script>&"λ`
	file, missing, err := render(figures(name, []float64{0, 1}, []float64{0, 1})[1], "svg", nil)
	var page struct {
		Texts  []string `xml:"g>text"`
		Images []struct {
			Link string `xml:"href,attr"`
		} `xml:"g>image"`
	}
	if err != nil || missing != nil || xml.Unmarshal(file, &page) != nil || !slices.Contains(page.Texts, name) || len(page.Images) != 3 {
		t.Fatalf("texts %q, %d pictures, missing %q, error %v", page.Texts, len(page.Images), missing, err)
	}
	for _, picture := range page.Images {
		if !strings.HasPrefix(picture.Link, "data:image/png;base64,iVBORw0KGgo") {
			t.Errorf("a picture starts %.40s", picture.Link)
		}
	}
}

func TestLettersComeFromTheSystemsFontsOrAreReported(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, file := range map[string][]byte{"broken.ttf": []byte("no font"), "go.ttf": goregular.TTF} {
		if err := os.WriteFile(filepath.Join(dir, name), file, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const name = "λ\uf800模" // of which the second is the Go font's gopher
	f := figures(name, []float64{0, 1}, []float64{0, 1})[0]
	for _, format := range []string{"png", "pdf"} {
		_, without, err1 := render(f, format, nil)
		file, with, err2 := render(f, format, []string{dir})
		if string(without) != "\uf800模" || string(with) != "模" || err1 != nil || err2 != nil {
			t.Errorf("%s lacks %q, and %q with a font (%v, %v)", format, without, with, err1, err2)
		}
		if _, err := png.Decode(bytes.NewReader(file)); format == "png" && err != nil {
			t.Error(err)
		}
	}
}

func TestALongLineKeepsItsEndsWithinItsRoom(t *testing.T) {
	t.Parallel()
	var style text.Style
	for _, n := range []int{1, 40, 5000} {
		const room vg.Length = 200
		line := "Name" + strings.Repeat("é", n) + ": crisp"
		got := newLettering("pdf", nil).fit(&style, 12, line, room)
		if style.Width(got) > room || !strings.HasPrefix(got, "Nameé") || !strings.HasSuffix(got, "é: crisp") || (got == line) != (n < 5000) {
			t.Errorf("%d letters give %q, %v wide", n, got, style.Width(got))
		}
	}
}
