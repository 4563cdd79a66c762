package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/smoothad/smooth/internal/command/pathtree"
)

// row is a cell of a sweep.
type row struct {
	Cell      int       `json:"cell"`
	Function  string    `json:"func"`
	Kernel    string    `json:"kernel"`
	Precision int       `json:"precision"`
	Sharpness jsonFloat `json:"sharpness"`
	Epsilon   float64   `json:"epsilon"`
	*Measured
	Error string `json:"error,omitempty"`
}

// Measured is what a cell that did not fail has. It is exported for package json.
type Measured struct {
	Value    float64   `json:"value"`
	Gradient []float64 `json:"gradient"`
	Paths    int       `json:"paths"`
	Pruned   float64   `json:"pruned"`
	Seconds  float64   `json:"seconds"`
	// The errors against float64 are missing if that failed.
	ValueError    *jsonFloat `json:"value_error,omitempty"`
	GradientError *jsonFloat `json:"gradient_error,omitempty"`
}

// rowWriter writes the rows of a model with the given number of inputs.
type rowWriter interface {
	write(r row, inputs int) error
	flush(inputs int) error
}

func newRowWriter(format string, w io.Writer) (rowWriter, error) {
	switch format {
	case "table":
		t := tableRows{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)}
		fmt.Fprintln(t, "kernel\tbits\tsharpness\tε\tvalue\tgradient\tpaths\tpruned\ttime\tvalue error\tgradient error")
		return t, nil
	case "csv":
		return &csvRows{Writer: csv.NewWriter(w)}, nil
	case "jsonl":
		return jsonRows{w}, nil
	}
	return nil, usagef("--format is %q; it must be table, csv or jsonl", format)
}

type jsonRows struct{ io.Writer }

func (w jsonRows) write(r row, _ int) error { return writeJSON(w, r) }

func (jsonRows) flush(int) error { return nil }

func optional(format string, v *jsonFloat) string {
	if v == nil {
		return ""
	}
	return fmt.Sprintf(format, float64(*v))
}

type tableRows struct{ *tabwriter.Writer }

func (w tableRows) write(r row, inputs int) error {
	fmt.Fprintf(w, "%s\t%d\t%v\t%.2g\t", r.Kernel, r.Precision, r.Sharpness, r.Epsilon)
	if r.Measured == nil {
		_, err := fmt.Fprintf(w, "failed\t\t\t\t\t\t%s\n", pathtree.Printable(r.Error))
		return err
	}
	const shown = 4
	gradient := strings.Trim(fmt.Sprintf("%.5g", r.Gradient[:min(inputs, shown)]), "[]")
	if inputs > shown {
		gradient += " …"
	}
	_, err := fmt.Fprintf(w, "%.9g\t%s\t%d\t%.2g\t%v\t%s\t%s\n", r.Value, gradient, r.Paths, r.Pruned,
		time.Duration(r.Seconds*1e9), optional("%.2g", r.ValueError), optional("%.2g", r.GradientError))
	return err
}

func (w tableRows) flush(int) error { return w.Flush() }

type csvRows struct {
	*csv.Writer
	begun bool
}

func (w *csvRows) write(r row, inputs int) error {
	if err := w.flush(inputs); err != nil {
		return err
	}
	measured := make([]string, 6+inputs)
	if m := r.Measured; m != nil {
		measured = slices.Concat([]string{fmt.Sprint(m.Value)}, strings.Split(exactly(m.Gradient), ","),
			[]string{strconv.Itoa(m.Paths), fmt.Sprint(m.Pruned), fmt.Sprint(m.Seconds), optional("%v", m.ValueError), optional("%v", m.GradientError)})
	}
	sharpness := strings.TrimPrefix(fmt.Sprint(r.Sharpness), "+") // or +Inf would be a formula
	settings := []string{strconv.Itoa(r.Cell), inert(r.Function), r.Kernel, strconv.Itoa(r.Precision), sharpness, fmt.Sprint(r.Epsilon)}
	if err := w.Write(slices.Concat(settings, measured, []string{inert(r.Error)})); err != nil {
		return err
	}
	return w.flush(inputs)
}

// flush writes the header first, even if no row comes.
func (w *csvRows) flush(inputs int) error {
	if !w.begun {
		header := []string{"cell", "func", "kernel", "precision", "sharpness", "epsilon", "value"}
		for i := range inputs {
			header = append(header, fmt.Sprint("gradient_", i))
		}
		if err := w.Write(append(header, "paths", "pruned", "seconds", "value_error", "gradient_error", "error")); err != nil {
			return err
		}
		w.begun = true
	}
	w.Flush()
	return w.Error()
}

// inert keeps a spreadsheet from reading text as a formula.
func inert(text string) string {
	if text = pathtree.Printable(text); text != "" && strings.ContainsAny(text[:1], "=+-@") {
		return "'" + text
	}
	return text
}
