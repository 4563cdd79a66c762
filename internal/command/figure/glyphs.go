package figure

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// em is the size at which outlines are read.
var em = fixed.I(1024)

// glyph is a letter's outline, with y downwards.
type glyph struct {
	outline sfnt.Segments
	advance fixed.Int26_6
}

// fontDirs returns where this system keeps its fonts.
func fontDirs() []string {
	home, _ := os.UserHomeDir() // without one, the user has no fonts
	switch runtime.GOOS {
	case "windows":
		return []string{filepath.Join(os.Getenv("windir"), "Fonts"), filepath.Join(os.Getenv("LocalAppData"), "Microsoft", "Windows", "Fonts")}
	case "darwin":
		return []string{"/System/Library/Fonts", "/Library/Fonts", filepath.Join(home, "Library", "Fonts")}
	}
	return []string{"/usr/share/fonts", "/usr/local/share/fonts", filepath.Join(home, ".local", "share", "fonts"), filepath.Join(home, ".fonts")}
}

// fontFiles lists the fonts in dirs, with those first whose names suggest a plain sans serif.
func fontFiles(dirs []string) (names []string) {
	for _, dir := range dirs {
		_ = filepath.WalkDir(dir, func(name string, _ fs.DirEntry, _ error) error { // what cannot be read offers no font
			if slices.Contains([]string{".ttf", ".ttc", ".otf", ".otc"}, strings.ToLower(filepath.Ext(name))) {
				names = append(names, name)
			}
			return nil
		})
	}
	oddness := func(name string) (n int) {
		for _, word := range []string{"serif", "mono", "math", "bold", "black", "light", "thin", "italic", "oblique", "condensed"} {
			n += strings.Count(strings.ToLower(filepath.Base(name)), word)
		}
		return n
	}
	names = slices.DeleteFunc(names, func(name string) bool { return strings.Contains(name, "LastResort") }) // a box for every letter
	slices.SortStableFunc(names, func(a, b string) int { return oddness(a) - oddness(b) })
	return names
}

// readGlyph returns nil if the file has no outline for the letter, or cannot be read.
func readGlyph(name string, letter rune) *glyph {
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close() //nolint:errcheck // It was only read.
	collection, err := sfnt.ParseCollectionReaderAt(file)
	if err != nil {
		return nil
	}
	f, err := collection.Font(0)
	if err != nil {
		return nil
	}
	index, err := f.GlyphIndex(nil, letter)
	if err != nil || index == 0 {
		return nil
	}
	outline, err1 := f.LoadGlyph(nil, index, em, nil)
	advance, err2 := f.GlyphAdvance(nil, index, em, font.HintingNone)
	if err1 != nil || err2 != nil || len(outline) == 0 || advance <= 0 {
		return nil
	}
	return &glyph{outline, advance}
}

func (g *glyph) width(size vg.Length) vg.Length { return size * vg.Length(g.advance) / vg.Length(em) }

func (g *glyph) path(origin vg.Point, size vg.Length) (path vg.Path) {
	for _, s := range g.outline {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = origin.Add(vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(size / vg.Length(em)))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path
}
