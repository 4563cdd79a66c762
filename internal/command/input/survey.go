package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// column is what a pass over the rows found in one column.
type column struct {
	notation
	index          int
	name           string
	slashed        string // the layout of its dates, if they are like 01/02/2024
	whole          bool   // only whole numbers will do
	numbers, texts int
	firstText      string
	doubtLine      int
	infiniteLine   int     // of the first infinity
	padded, bare   bool    // some number ends as 1.250 does, or has no mark
	fractions      bool    // some number is not written as a whole one
	last           float64 // of the numbers so far, if they count the rows
	counts         bool    // each number is one more than the one above
}

func (c *column) String() string {
	if c.name == "" {
		return fmt.Sprintf("column %d", c.index+1)
	}
	return fmt.Sprintf("column %d (%s)", c.index+1, quote(c.name))
}

// survey passes over the rows, to count them and to describe the given columns.
func (t *table) survey(columns []*column) error {
	var last record
	gaps := 0
	err := t.each(func(r record) error {
		for _, c := range columns {
			c.observe(r.cells[c.index], r.line)
		}
		if t.rows++; t.rows > 1 && r.line > last.line+1 {
			gaps++
		}
		last = record{line: r.line, cells: append(last.cells[:0], r.cells...)}
		return nil
	})
	switch {
	case err != nil:
		return err
	case t.rows == 0:
		return t.errorf("there are no rows of data below line %d", t.first-1)
	case gaps > 0 && len(t.columns) == 1:
		t.note("left out lines between the values, in %d places; if blank lines stand for missing values, fill them in", gaps)
	}
	if t.remark > 0 {
		t.note("left out comments among the rows, from line %d on", t.remark)
	}
	return t.refuseTotals(last)
}

var (
	totalWords = regexp.MustCompile(`^((grand|sub)?totals?|sum|summe|gesamt|(gesamt)?ergebnis)$`)
	// meanWords count only in the first column, since elsewhere they may be grades.
	meanWords = regexp.MustCompile(`^(mean|average|all)$`)
)

// refuseTotals refuses a last row that alone is labelled as a total, or alone has no label.
func (t *table) refuseTotals(last record) error {
	for index, cell := range last.cells {
		word, fault := fold(cell), "the last row seems to sum up the others; remove it, or rename it if it is data"
		if cell == "" && index == 0 && len(t.columns) > 1 {
			fault = "a value is missing; fill it in, or remove the last row if it sums up the others"
		} else if !totalWords.MatchString(word) && (index > 0 || !meanWords.MatchString(word)) {
			continue
		}
		alike := 0
		err := t.each(func(r record) error {
			if r.cell(index) == cell {
				alike++
			}
			return nil
		})
		if err != nil || alike == 1 && t.rows > 2 {
			return cmp.Or(err, t.errorIn(last, index, errors.New(fault)))
		}
	}
	return nil
}

func (c *column) observe(cell string, line int) {
	doubt := c.doubt
	if !c.notation.observe(cell, c.whole) {
		if c.counts = false; c.firstText != "" || !isMissing(cell) {
			c.texts++
			c.firstText = cmp.Or(c.firstText, cell)
		}
		return
	}
	if c.doubt != doubt {
		c.doubtLine = line
	}
	if last := cell[len(cell)-1] | 0x20; c.infiniteLine == 0 && (last == 'f' || last == 'y') {
		c.infiniteLine = line
	}
	marked := strings.ContainsAny(cell, ".,")
	c.fractions, c.bare, c.padded = c.fractions || marked, c.bare || !marked, c.padded || marked && strings.HasSuffix(cell, "0")
	if c.numbers++; c.counts {
		v, err := parseFloat(cell, point, 64)
		c.counts, c.last = err == nil && !c.fractions && (c.numbers == 1 || v == c.last+1), v
	}
}

// settle gives each of the columns its mark. One that shows none has that of the
// others. Failing that, 1.234 is a fraction, unless semicolons hint at a land where it
// is not, or it stands with both 1.250 and 980, which no format for fractions writes.
func (t *table) settle(columns []*column) error {
	shown, assumed := map[mark]bool{}, false
	for _, c := range columns {
		shown[c.mark] = true
	}
	for _, c := range columns {
		switch {
		case c.mark != 0:
		case shown[comma] && !shown[point]:
			c.mark = comma
		case c.doubt == "" || shown[point] && !shown[comma]:
			c.mark = point
		case c.guess != 0 && !shown[point]:
			c.mark = c.guess
		case strings.Contains(c.doubt, ",") || t.separator == ';' || shown[comma] || c.padded && c.bare && t.separator != ',':
			return t.errorIn(record{line: c.doubtLine}, c.index, ambiguous(c.doubt))
		default:
			if c.mark = point; t.separator != ',' && t.separator != spaces && !assumed {
				t.note("line %d, %v: read the point in %s as decimal, not as one between thousands", c.doubtLine, c, quote(c.doubt))
				assumed = true
			}
		}
	}
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.percent }); i >= 0 {
		t.note("read percentages as fractions, so 5%% is 0.05; the first is in %v", columns[i])
	}
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.infiniteLine > 0 }); i >= 0 {
		t.note("line %d, %v holds an infinity", columns[i].infiniteLine, columns[i])
	}
	if shown[comma] && t.separator == noSeparator {
		t.note("read one column with decimal commas")
	}
	return nil
}

// leaveOut notes the columns that are not among those kept.
func (t *table) leaveOut(kept []*column) {
	used := make([]bool, len(t.columns))
	for _, c := range kept {
		used[c.index] = true
	}
	var names []string
	for i := range t.columns {
		if !used[i] {
			names = append(names, t.columns[i].String())
		}
	}
	if len(names) > 8 {
		names = append(names[:8], fmt.Sprintf("and %d more", len(names)-8))
	}
	if names != nil && t.Columns == nil {
		t.note("left out %s", strings.Join(names, ", "))
	}
}
