package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// shape is what most of a table's rows of numbers look like.
type shape struct {
	width, rows    int
	numeric, dated []bool
	fractions      bool // most rows have one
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
	s.fractions = 2*len(slices.DeleteFunc(rows, record.isWhole)) > s.rows
	return s
}

func (r record) isWhole() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return strings.ContainsAny(cell, ".,") && isNumber(cell) })
}

// rising reports whether the cells are whole numbers, each above the last.
func rising(cells []string) bool {
	last := -1
	for _, cell := range cells {
		n, _ := strconv.Atoi(cell)
		if strconv.Itoa(n) != cell || n <= last {
			return false
		}
		last = n
	}
	return true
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
		return !s.numeric[0] || countsFromZero(r.cells[1:r.filled()]) || s.fractions && s.width > 2 && rising(r.cells[1:r.filled()])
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
		if k > 0 && s.heads(rows[k-1]) && s.isFirstValue(r, rows[k-1], name) {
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
func (s shape) isFirstValue(r, above record, name string) bool {
	named := func(r record) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return namesake(cell, name) })
	}
	switch cell := r.cells[0]; {
	case r.line != above.line+1 || r.filled() != above.filled() || named(r):
		return false
	case named(above):
		return true
	case s.width == 1: // a title has several words
		return !strings.Contains(above.cells[0], " ") || !strings.ContainsFunc(cell, unicode.IsLetter) || slices.ContainsFunc(strings.Fields(cell), isNumber)
	default: // one cell is all that would have to go wrong
		return len(s.numbersOf(r)) == 1 && !slices.Contains(s.dated, true) && !isLabelName(cell)
	}
}

// numbersOf returns the cells of r in the columns of numbers.
func (s shape) numbersOf(r record) (cells []string) {
	for column, numeric := range s.numeric {
		if numeric {
			cells = append(cells, r.cell(column))
		}
	}
	return cells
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
		return t.noNumbers()
	}
	header, body := s.findHeader(t.head, name)
	for _, comment := range slices.Backward(t.comments) {
		if header.cells == nil && body == 0 && comment.filled() == s.width && s.heads(comment) {
			header = comment // as NumPy writes it
		}
	}
	if header.cells == nil {
		switch heads, err := t.doubtFirstRow(s, t.head[body:]); {
		case err != nil:
			return err
		case heads:
			header, body = t.head[body], body+1
		}
	}
	t.lay(header, body, s.width)
	return nil
}

// noNumbers says why a table has none.
func (t *table) noNumbers() error {
	for _, r := range t.head[min(1, len(t.head)-1):] {
		if i := slices.IndexFunc(r.cells, spoilt); i >= 0 {
			return t.errorIn(r, i, refusal(r.cells[i], "a number"))
		}
	}
	last := t.head[len(t.head)-1]
	if len(t.head) == 1 && !isMissing(last.cells[0]) {
		return t.errorf("there are no rows of data below line %d", last.line)
	}
	return t.errorIn(last, last.filled()-1, refusal(last.cells[last.filled()-1], "a number"))
}

// doubtFirstRow looks for a header of whole numbers that rise, as years, strikes and
// the names that pandas gives to columns do. It reports whether it is sure of one.
func (t *table) doubtFirstRow(s shape, rows []record) (bool, error) {
	first, line := s.numbersOf(rows[0]), rows[0].line
	if len(rows) < 2 || len(first) == 0 || !rising(first) {
		return false, nil
	}
	years := func(r record) bool {
		return !slices.ContainsFunc(s.numbersOf(r), func(cell string) bool { return len(cell) != 4 || cell < "1900" || cell > "2100" })
	}
	labelled, fromZero := len(first) < s.width && !isValue(rows[0].cells[0]), countsFromZero(first)
	onlyYears := years(rows[0]) && !slices.ContainsFunc(rows[1:], years)
	fractions := !slices.ContainsFunc(rows[1:min(len(rows), 4)], record.isWhole)
	switch {
	case onlyYears && fractions && s.width > 1 && (labelled || len(first) == s.width):
		t.note("read the years in line %d as a header", line)
		return true, nil
	case fractions && len(first) > 2 && (fromZero || labelled):
		return false, t.errorIn(rows[0], 0, errors.New("these numbers may be a header or data; give the columns other names, or if they are data, write one with .0"))
	case onlyYears, fractions && len(rows) > 2 && (fromZero || len(first) > 1):
		t.note("read line %d as data; if it is a header, give the columns names that are not numbers", line)
	}
	return false, nil
}
