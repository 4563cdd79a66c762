package input

import (
	"cmp"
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
	comments  []record // those above the head
	// namesInputs is set for a point, where any name above one row may be an input's.
	namesInputs bool

	header  []string // nil if there is none
	first   int      // the line at which the rows of data may begin
	columns []column
	rows    int
	remark  int // the line of the first comment among the rows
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
	t.head, t.comments = head(t.Text, separator)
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
	var names []string
	for _, r := range rows {
		if names = append(names, r.cells[0]); r.filled() != len(t.header)+1 {
			return false
		}
	}
	return len(rows) > 1 && t.separator != ',' && (rising(names) || !slices.ContainsFunc(names, isValue))
}

// each calls visit for every row of data, which has a cell for each column.
func (t *table) each(visit func(record) error) error {
	width := len(t.columns)
	for r := range records(t.Text, t.separator) {
		switch filled := r.filled(); {
		case r.line < t.first:
		case r.comment != "" && (filled == width && width > 1 || !strings.HasPrefix(strings.TrimLeft(r.comment, "#"), " ")):
			return t.errorIn(r, 0, fmt.Errorf("%s may be a comment or data; remove the line, or put its first cell in quotes", quote(r.comment)))
		case r.comment != "":
			t.remark = cmp.Or(t.remark, r.line)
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
