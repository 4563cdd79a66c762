package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/pathtree"
)

const (
	mostLines = 10
	// widestText is the most characters shown of a line of source.
	widestText = 80
)

// lineJSON is the stored form of an estimate.Line.
type lineJSON struct {
	File   string  `json:"file,omitempty"`
	Line   int     `json:"line,omitempty"`
	Share  float64 `json:"share"`
	StdErr float64 `json:"stderr"`
}

func storedLines(lines []estimate.Line) (stored []lineJSON) {
	for _, l := range lines {
		stored = append(stored, lineJSON(l))
	}
	return stored
}

// listLines writes the largest sources of the gradient, and the ordinary derivative even if that is not among them.
func listLines(out io.Writer, lines []estimate.Line) error {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "\nshare\terror\tsource")
	var rest float64
	shown, omitted := 0, 0
	for _, l := range lines {
		source := "the ordinary derivative, between the jumps"
		if l.File != "" {
			if shown++; shown > mostLines {
				rest, omitted = rest+l.Share, omitted+1
				continue
			}
			source = pathtree.Printable(fmt.Sprintf("%s:%d", filepath.Base(l.File), l.Line)) + "  " + shortened(pathtree.SourceLine(l.File, l.Line))
		}
		fmt.Fprintf(w, "%s\t± %s\t%s\n", percent(l.Share), percent(l.StdErr), source)
	}
	if omitted > 0 {
		fmt.Fprintf(w, "%s\t\tthe rest, from %d more\n", percent(rest), omitted)
	}
	err := w.Flush()
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
	return err
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", math.Round(1000*share)/10+0) }

func shortened(text string) string {
	if letters := []rune(text); len(letters) > widestText {
		return string(letters[:widestText-1]) + "…"
	}
	return text
}

// noteMethod says why boundaries were not used, and why there are no lines if those were asked for.
func (c *console) noteMethod(r estimate.Result, s estimate.Settings) {
	noLines := s.Lines && len(r.Lines) == 0
	switch {
	case r.Fallback != "" && noLines:
		c.notes("boundaries were not used, because " + r.Fallback + "; so no lines are listed")
	case r.Fallback != "":
		c.notes("boundaries were not used, because " + r.Fallback)
	case noLines:
		c.notes("no lines are listed, because no slope was seen to share among them; give more --time or a larger --scale")
	}
}
