package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/pathtree"
)

// print writes the estimate, and then what is doubtful about it.
func (r record) print(c *console, asJSON bool) (err error) {
	if asJSON {
		err = writeJSON(c.out, r.stored())
	} else {
		err = r.table(c.out)
	}
	for _, text := range r.warnings() {
		fmt.Fprintln(c.log, "smooth: warning:", text)
	}
	return err
}

func (r record) input(i int) string {
	if r.inputs == nil {
		return fmt.Sprintf("x[%d]", i)
	}
	return pathtree.Printable(r.inputs[i])
}

func (r record) table(out io.Writer) error {
	seeds := fmt.Sprint("seed ", r.Seeds[0])
	if len(r.Seeds) > 1 {
		seeds = fmt.Sprint(len(r.Seeds), " seeds")
	}
	method := string(r.Method)
	if r.Method == estimate.Mixed {
		method = "both methods"
	}
	fmt.Fprintln(out, pathtree.Printable(fmt.Sprintf("%s: %d runs by %s, %s", r.function, r.Runs, method, seeds)))
	if value, stdErr := rounded(r.Value, r.StdErr); r.StdErr > 1e-14*math.Abs(r.Value) {
		fmt.Fprintf(out, "\nvalue  %s ± %s\n\n", value, stdErr)
	} else {
		fmt.Fprintf(out, "\nvalue  %.13g, to rounding\n\n", r.Value)
	}

	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "input\tat\tslope\terror\tscale\t")
	for i := range r.X {
		slope, stdErr := rounded(r.Gradient[i], r.GradientStdErr[i])
		remark := ""
		if r.Trust[i] != estimate.Trusted {
			remark = r.Trust[i].String()
		}
		if r.Trust[i] == estimate.NoChange {
			stdErr = "?"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t± %s\t%.6g\t%s\n", r.input(i), numbers(r.X[i]), slope, stdErr, r.Scale[i], remark)
	}
	err := w.Flush()
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
	if err != nil || len(r.Lines) == 0 {
		return err
	}
	return listLines(out, r.Lines)
}

// rounded gives a standard error two digits, and its mean as many as those bear out.
func rounded(mean, stdErr float64) (string, string) {
	if stdErr == 0 {
		return numbers(mean), "0"
	}
	last := int(math.Floor(math.Log10(stdErr))) - 1 // the power of ten of the last digit
	size := max(math.Abs(mean), stdErr)
	if last < -9 || size >= 1e9 {
		digits := int(math.Floor(math.Log10(size))) - last + 1
		return strconv.FormatFloat(mean+0, 'g', min(digits, 12), 64), strconv.FormatFloat(stdErr, 'g', 2, 64)
	}
	fixed := func(v float64) string {
		return strconv.FormatFloat(math.Round(v/math.Pow10(last))*math.Pow10(last)+0, 'f', max(-last, 0), 64)
	}
	return fixed(mean), fixed(stdErr)
}

// warnings says which error bars cannot be trusted, and what to do.
func (r record) warnings() (texts []string) {
	doubtful := map[estimate.Trust][]string{}
	for i := range r.X {
		doubtful[r.Trust[i]] = append(doubtful[r.Trust[i]], r.input(i))
	}
	if names := doubtful[estimate.NoChange]; len(names) == len(r.X) {
		texts = append(texts, "nothing changed at this scale, so the slopes of 0 say little; try a larger --scale, such as 10%")
	} else if names != nil {
		texts = append(texts, "nothing changed at this scale with "+some(names)+"; if a slope of 0 is a surprise, try a larger --scale or more --time")
	}
	if names := doubtful[estimate.FewChanges]; names != nil {
		texts = append(texts, "few runs saw any change with "+some(names)+", so the error bar cannot be trusted; give more --time or a larger --scale")
	}
	if names := doubtful[estimate.Dominated]; names != nil {
		texts = append(texts, "single runs dominate the sum for "+some(names)+", so the error bar cannot be trusted; give more --time")
	}
	if names := doubtful[estimate.Exposed]; names != nil {
		texts = append(texts, "events that rare may have missed "+some(names)+", so the error bar may be too narrow there too")
	}
	if r.Irregular {
		texts = append(texts, "the model gave two results for the same point and random numbers, so it has a state or a generator of its own. "+
			"--seed does not repeat it, and the error bar holds only if its runs are independent; give it a *rand.Rand parameter instead")
	}
	return texts
}

// some lists the first few names.
func some(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}
