package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/figure"
)

// formatOf returns the format of picture that a file's name stands for, or "".
func formatOf(name string) string {
	if ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(name), ".")); slices.Contains(figure.Formats, ending) {
		return ending
	}
	return ""
}

func (c *console) draw(f figure.Figure, format string, out destination) error {
	data, missing, err := figure.Render(f, format)
	if err != nil {
		return err
	}
	if missing != nil {
		c.notes(fmt.Sprintf("no font on this machine has %s, so the picture gives their numbers; install one, or draw an SVG", string(missing)))
	}
	if _, err := out.Write(data); err != nil {
		return err
	}
	return out.commit()
}
