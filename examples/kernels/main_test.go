package main

import (
	"image/png"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// rows returns the rows of the Markdown tables that start with width and kernel, each by its column's title.
func rows(text string) (all []map[string]string) {
	for _, table := range strings.Split(text, "| Width | Kernel")[1:] {
		table, _, _ = strings.Cut(table, "\n\n")
		lines := strings.Split(strings.TrimSpace("| Width | Kernel"+table), "\n")
		titles := strings.Split(lines[0], "|")
		for _, line := range lines[2:] {
			row := map[string]string{}
			for i, entry := range strings.Split(line, "|") {
				row[strings.TrimSpace(titles[i])] = strings.TrimSpace(entry)
			}
			all = append(all, row)
		}
	}
	return all
}

func TestTheManualQuotesTheStudy(t *testing.T) {
	defer func(all []float64) { widths = all }(widths)
	widths = []float64{0.1, 0.01, 0.001} // the manual has no others, and they take a while
	var out strings.Builder
	dir := t.TempDir()
	if err := run(&out, filepath.Join(dir, "kernels.png")); err != nil {
		t.Fatal(err)
	}
	measured, quoted := rows(out.String()), rows(testmod.Read(t, "../../docs", "choosing.md"))
	if len(quoted) == 0 {
		t.Error("the manual quotes no rows")
	}
	for _, row := range quoted {
		if !slices.ContainsFunc(measured, func(m map[string]string) bool {
			for title, entry := range row {
				if m[title] != entry {
					return false
				}
			}
			return true
		}) {
			t.Errorf("the study has no row with %v", row)
		}
	}
	if _, err := png.Decode(strings.NewReader(testmod.Read(t, dir, "kernels.png"))); err != nil {
		t.Error(err)
	}
}

func TestEveryKernelGetsTheSameWidth(t *testing.T) {
	want := map[string]float64{
		"logistic": math.Log(3), "Gaussian": distuv.UnitNormal.Quantile(0.75), "arctan": 1,
		"uniform": 0.5, "triweight": 2*distuv.Beta{Alpha: 4, Beta: 4}.Quantile(0.75) - 1,
	}
	for _, k := range kernels {
		approx.Equal(t, k.name, quartile(k), want[k.name], 1e-12)
	}
}
