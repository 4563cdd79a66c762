package figure

import (
	"fmt"
	"slices"
	"sync"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// lettering sets the text of one figure. The built-in font has Latin, Greek and Cyrillic.
// Other letters come from the system's fonts, or else are spelt as their numbers.
type lettering struct {
	text.Plain
	format string
	// pdf, if set, is told what the outlines on it mean.
	pdf     *pdfCanvas
	files   func() []string
	glyphs  map[rune]*glyph
	missing []rune
}

func newLettering(format string, fontDirs []string) *lettering {
	return &lettering{
		Plain: text.Plain{Fonts: font.DefaultCache}, format: format,
		files: sync.OnceValue(func() []string { return fontFiles(fontDirs) }), glyphs: map[rune]*glyph{},
	}
}

func (l *lettering) set(style *text.Style, size vg.Length) {
	style.Handler, style.Font = l, font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// fit sets a style for a line that must not be wider than room. It makes the letters
// smaller while they stay legible, and then leaves out the middle.
func (l *lettering) fit(style *text.Style, size vg.Length, line string, room vg.Length) string {
	const legible = 7
	l.set(style, size)
	if width := style.Width(line); width > room {
		l.set(style, max(legible, 0.99*size*room/width))
	}
	letters := []rune(line)
	for keep := min(len(letters)/2, int(room)); keep > 0 && style.Width(line) > room; keep-- {
		line = string(letters[:keep]) + "…" + string(letters[len(letters)-keep:])
	}
	return line
}

// glyph returns nil for a letter that no font has.
func (l *lettering) glyph(letter rune) *glyph {
	g, known := l.glyphs[letter]
	if known {
		return g
	}
	for _, name := range l.files() {
		if g = readGlyph(name, letter); g != nil {
			break
		}
	}
	if l.glyphs[letter] = g; g == nil {
		l.missing = append(l.missing, letter)
	}
	return g
}

// piece is a part of a line: text in the built-in font, or one letter that it lacks.
type piece struct {
	text   string
	letter rune
	glyph  *glyph
	width  vg.Length
}

func (l *lettering) pieces(face font.Face, line string) (all []piece, width vg.Length) {
	for _, letter := range inReadingOrder(line) {
		p := piece{text: string(letter)}
		switch index, _ := face.Face.GlyphIndex(nil, letter); {
		case index != 0 && letter <= 0xffff: // as far as package fpdf goes
		case l.format == "svg": // whose viewer finds the fonts
			p = piece{letter: letter, width: face.Font.Size}
		case l.glyph(letter) != nil:
			p = piece{letter: letter, glyph: l.glyph(letter), width: l.glyph(letter).width(face.Font.Size)}
		default:
			p = piece{text: fmt.Sprintf("<%U>", letter), letter: letter}
		}
		// In a PNG the letters are set singly, since gonum kerns small ones until they overlap.
		if last := len(all) - 1; l.format != "png" && p.letter == 0 && last >= 0 && all[last].letter == 0 {
			all[last].text += p.text
		} else {
			all = append(all, p)
		}
	}
	for i := range all {
		all[i].width += face.Width(all[i].text)
		width += all[i].width
	}
	return all, width
}

// inReadingOrder returns the letters as they stand from left to right.
func inReadingOrder(line string) []rune {
	letters, start := []rune(line), 0
	for i := range len(letters) + 1 {
		if i == len(letters) || !unicode.IsLetter(letters[i]) || !unicode.In(letters[i], unicode.Hebrew, unicode.Arabic) {
			slices.Reverse(letters[start:i])
			start = i + 1
		}
	}
	return letters
}

// Box implements text.Handler.
func (l *lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, width = l.pieces(l.Fonts.Lookup(f, f.Size), line)
	_, height, depth = l.Plain.Box("", f)
	return width, height, depth
}

// Draw implements text.Handler.
func (l *lettering) Draw(c vg.Canvas, lines string, style text.Style, at vg.Point) {
	l.Plain.Draw(lineSetter{c, l, vg.Length(style.XAlign)}, lines, style, at)
}

// lineSetter takes the lines that text.Plain has placed as if the built-in font had all their letters.
type lineSetter struct {
	vg.Canvas
	*lettering
	align vg.Length
}

func (s lineSetter) FillString(face font.Face, at vg.Point, line string) {
	pieces, width := s.pieces(face, line)
	if at.X += s.align * (width - face.Width(line)); s.format == "svg" {
		s.Canvas.FillString(face, at, line)
		return
	}
	for _, p := range pieces {
		if p.glyph == nil {
			s.Canvas.FillString(face, at, p.text)
		} else if s.Fill(p.glyph.path(at, face.Font.Size)); s.pdf != nil {
			s.pdf.mean(face, at, p.width, p.letter)
		}
		at.X += p.width
	}
}
