package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// table is a text of rows and columns.
type table struct {
	*reading
	separator byte
	head      []record
	comment   record // the last one above the head
	// namesInputs is set for a point, where any name above one row may be an input's.
	namesInputs bool

	header  []string // nil if there is none
	first   int      // the line at which the rows of data may begin
	columns []column
	rows    int
}

// column is what a pass over the rows found in one column.
type column struct {
	notation
	index          int
	name           string
	whole          bool // only whole numbers will do
	numbers, texts int
	firstText      string
	doubtLine      int
	infiniteLine   int     // of the first infinity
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

// separatorLine matches the line by which a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([,;|\t])"?[,;]*\n`)

func newTable(r *reading) (*table, error) {
	t := &table{reading: r}
	if match := separatorLine.FindStringSubmatch(r.Text[:min(len(r.Text), 64)]); match != nil {
		r.Text = r.Text[len(match[0])-1:]
		t.split(match[1][0])
	} else {
		t.split(separatorOf(r.Text))
	}
	if len(t.head) == 0 {
		return nil, r.errorf("it is empty")
	}
	if last := t.head[len(t.head)-1]; last.err != nil {
		return nil, t.errorIn(last, len(last.cells)-1, last.err)
	}
	return t, nil
}

func (t *table) split(separator byte) {
	t.separator = separator
	t.head, t.comment = head(t.Text, separator)
}

func (t *table) errorIn(r record, index int, err error) error {
	c := &column{index: index}
	if index < len(t.columns) {
		c = &t.columns[index]
	}
	return t.errorf("line %d, %v: %w", r.line, c, err)
}

// lay sets the header, which has no cells if there is none. The rows of data are
// those from head[body] on, and all others above are titles.
func (t *table) lay(header record, body, width int) {
	t.first = header.line + 1
	if header.cells != nil {
		t.header = header.cells[:header.filled()]
		if t.hasRowNames(t.head[body:]) {
			t.header = append([]string{""}, t.header...)
		}
		width = len(t.header)
	} else if body < len(t.head) {
		t.first = t.head[body].line
	}
	t.columns = make([]column, width)
	for i := range t.columns {
		t.columns[i] = column{index: i, name: record{cells: t.header}.cell(i), counts: true}
	}
	var titles []string
	for _, r := range t.head[:body] {
		if r.line != header.line {
			titles = append(titles, strings.Join(r.cells[:r.filled()], " "))
		}
	}
	if titles != nil {
		t.note("left out the text above line %d: %s", cmp.Or(header.line, t.first), quoteAll(titles))
	}
}

// hasRowNames reports whether each row starts with a name or number that the header
// has no cell for, as R writes them.
func (t *table) hasRowNames(rows []record) bool {
	for k, r := range rows {
		if r.filled() != len(t.header)+1 || isNumber(r.cells[0]) && r.cells[0] != fmt.Sprint(k+1) {
			return false
		}
	}
	return len(rows) > 1 && t.separator != ','
}

// each calls visit for every row of data, which has a cell for each column.
func (t *table) each(visit func(record) error) error {
	width := len(t.columns)
	for r := range records(t.Text, t.separator) {
		switch filled := r.filled(); {
		case r.line < t.first || r.comment:
		case r.err != nil:
			return t.errorIn(r, len(r.cells)-1, r.err)
		case filled == 0 && (len(r.cells) > 1 || width > 1): // but "" in one column is a missing value
		case filled > width || len(r.cells) < width:
			cells := min(len(r.cells), max(filled, width))
			return t.errorIn(r, min(cells, width), fmt.Errorf("the row has %d cells, but the table has %d columns", cells, width))
		default:
			if err := visit(r); err != nil {
				return err
			}
		}
	}
	return nil
}

var totalWords = []string{"total", "totals", "grandtotal", "subtotal", "sum", "mean", "average", "summe", "gesamt"}

// survey passes over the rows, to count them and to describe the given columns.
func (t *table) survey(columns []*column) error {
	var last record
	totals, gaps, endsInTotal := 0, 0, false
	err := t.each(func(r record) error {
		for _, c := range columns {
			c.observe(r.cells[c.index], r.line)
		}
		if t.rows++; t.rows > 1 && r.line > last.line+1 {
			gaps++
		}
		label := r.cells[0]
		if endsInTotal = label != "" && label[0] > '9' && slices.Contains(totalWords, fold(label)); endsInTotal {
			totals++
		}
		last.line = r.line
		return nil
	})
	switch {
	case err != nil:
		return err
	case t.rows == 0:
		return t.errorf("there are no rows of data below line %d", t.first-1)
	case endsInTotal && totals == 1 && t.rows > 2:
		return t.errorIn(last, 0, errors.New("the last row seems to sum up the others; remove it, or rename it if it is data"))
	case gaps > 0 && len(t.columns) == 1:
		t.note("left out blank lines or comments between the values, in %d places; if they stand for missing values, fill them in", gaps)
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
	c.fractions = c.fractions || strings.ContainsAny(cell, ".,")
	if c.numbers++; c.counts {
		v, err := parseFloat(cell, point, 64)
		c.counts, c.last = err == nil && !c.fractions && (c.numbers == 1 || v == c.last+1), v
	}
}

// settle gives each of the columns its mark. One that shows none has that of the
// others. Failing that, 1.234 is a fraction unless semicolons hint at a land where
// it is not.
func (t *table) settle(columns []*column) error {
	shown := map[mark]bool{}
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
		case strings.Contains(c.doubt, ",") || t.separator == ';' || shown[comma]:
			return t.errorIn(record{line: c.doubtLine}, c.index, ambiguous(c.doubt))
		default:
			c.mark = point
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
