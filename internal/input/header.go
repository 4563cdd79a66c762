package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// shape is what most of a table's rows of numbers look like.
type shape struct {
	width, rows    int
	numeric, dated []bool
}

func shapeOf(rows []record) shape {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return r.numbers() == 0 })
	s := shape{rows: len(rows)}
	widths := map[int]int{}
	for _, r := range rows {
		if widths[r.filled()]++; widths[r.filled()] > widths[s.width] {
			s.width = r.filled()
		}
	}
	mostly := func(column int, test func(string) bool) bool {
		n := 0
		for _, r := range rows {
			if test(r.cell(column)) {
				n++
			}
		}
		return 2*n > len(rows)
	}
	for column := range s.width {
		s.numeric, s.dated = append(s.numeric, mostly(column, isNumber)), append(s.dated, mostly(column, dateLike.MatchString))
	}
	return s
}

// fits reports whether r is a row of data with nothing missing.
func (s shape) fits(r record) bool {
	for column := range s.width {
		if cell := r.cell(column); s.numeric[column] && !isNumber(cell) || s.dated[column] && !dateLike.MatchString(cell) {
			return false
		}
	}
	return r.numbers() > 0 && !s.heads(r)
}

// heads reports whether r can be the header, rather than a title or spoilt data.
func (s shape) heads(r record) bool {
	if r.filled() < min(s.width, 2) {
		return false
	}
	numbers, names := 0, 0
	for column, cell := range r.cells {
		switch {
		case column < s.width && s.dated[column] && dateLike.MatchString(cell):
			return false
		case column >= s.width || !s.numeric[column]:
		case isNumber(cell):
			numbers++
		case !isMissing(cell) && (s.width > 1 || !spoilt(cell)):
			names++
		}
	}
	if numbers > 0 { // years or maturities, or the numbers that pandas gives to columns
		corner := r.cells[0]
		if corner != "" || s.rows == 1 {
			return s.rows > 1 && isLabelName(corner)
		}
		return !s.numeric[0] || countsFromZero(r.cells[1:r.filled()])
	}
	return names > 0
}

func countsFromZero(cells []string) bool {
	for i, cell := range cells {
		if cell != fmt.Sprint(i) {
			return false
		}
	}
	return true
}

// findHeader returns the header of a table of numbers, which has no cells if there
// is none, and where in rows the data begin. name is the parameter's.
func (s shape) findHeader(rows []record, name string) (header record, body int) {
	if body = slices.IndexFunc(rows, s.fits); body < 0 {
		body = max(slices.IndexFunc(rows, func(r record) bool { return r.numbers() > 0 && !s.heads(r) }), 0)
	}
	for k, r := range slices.Backward(rows[:body]) {
		if !s.heads(r) {
			continue
		}
		if k > 0 && s.heads(rows[k-1]) && isFirstValue(r, rows[k-1], name) {
			k--
		}
		return rows[k], k + 1
	}
	// A row that is no title counts as data, so that its fault is reported.
	if k := slices.IndexFunc(rows[:body], func(r record) bool {
		return r.filled() > 1 || isMissing(r.cells[0]) || spoilt(r.cells[0]) || isNumber(r.cells[0]) || s.dated[0] && dateLike.MatchString(r.cells[0])
	}); k >= 0 {
		body = k
	}
	return record{}, body
}

// isFirstValue reports whether r, which could be a header below a title, is more
// likely a first value gone wrong below the header.
func isFirstValue(r, above record, name string) bool {
	named := func(r record) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return namesake(cell, name) })
	}
	return r.line == above.line+1 && r.filled() == above.filled() && !named(r) &&
		(named(above) || r.filled() == 1 && slices.ContainsFunc(strings.Fields(r.cells[0]), isNumber))
}

// splitsNumbers reports whether the rows are single numbers that the separator has
// cut apart, or could be. It returns them whole.
func (t *table) splitsNumbers() (whole []record, ok bool) {
	if t.separator != ',' && t.separator != spaces {
		return nil, false
	}
	whole, _ = head(t.Text, noSeparator)
	first := slices.IndexFunc(whole, func(r record) bool { return r.numbers() > 0 })
	if first < 0 || slices.ContainsFunc(whole[first:], func(r record) bool { return r.err != nil || r.numbers() == 0 && !isMissing(r.cells[0]) }) {
		return nil, false
	}
	return whole[:first], slices.ContainsFunc(t.head, func(r record) bool { return r.line >= whole[first].line && r.filled() > 1 })
}

// rejoin makes the table one column, if its header has one cell and all its rows are
// single numbers. It reports whether it did.
func (t *table) rejoin() bool {
	above, ok := t.splitsNumbers()
	if !ok || len(above) == 0 {
		return false
	}
	if k := slices.IndexFunc(t.head, func(r record) bool { return r.line == above[len(above)-1].line }); k < 0 || t.head[k].filled() > 1 || t.head[k].numbers() > 0 {
		return false
	}
	t.split(noSeparator)
	return true
}

// layNumbers finds the header of a table of numbers.
func (t *table) layNumbers(name string) error {
	s := shapeOf(t.head)
	if s.width == 0 {
		last := t.head[len(t.head)-1]
		if len(t.head) == 1 && !isMissing(last.cells[0]) && !spoilt(last.cells[0]) {
			return t.errorf("there are no rows of data below line %d", last.line)
		}
		return t.errorIn(last, 0, refusal(last.cells[0], "a number"))
	}
	header, body := s.findHeader(t.head, name)
	if header.cells == nil {
		if err := t.doubtFirstRow(t.head[body:]); err != nil {
			return err
		}
	}
	if header.cells == nil && body == 0 && t.comment.filled() == s.width && s.heads(t.comment) {
		header = t.comment // as NumPy writes it
	}
	t.lay(header, body, s.width)
	return nil
}

// doubtFirstRow looks for a header of numbers, such as years or those that pandas gives
// to columns: whole ones that rise, above rows that all have fractions.
func (t *table) doubtFirstRow(rows []record) error {
	first, last := rows[0].cells[:rows[0].filled()], -1
	for _, cell := range first {
		n, _ := strconv.Atoi(cell)
		if strconv.Itoa(n) != cell || n <= last {
			return nil
		}
		last = n
	}
	whole := func(r record) bool { return !strings.ContainsAny(strings.Join(r.cells, ""), ".,") }
	switch fromZero := countsFromZero(first); {
	case len(rows) < 2 || slices.ContainsFunc(rows[1:min(len(rows), 4)], whole) || t.comment.cells != nil:
	case fromZero && len(first) > 2:
		return t.errorIn(rows[0], 0, errors.New("0, 1, 2 may be a header or data; name the columns, or if it is data, write 0.0"))
	case len(rows) > 3 && (fromZero || len(first) > 1):
		t.note("read line %d as data; if it is a header, give the columns names that are not numbers", rows[0].line)
	}
	return nil
}
