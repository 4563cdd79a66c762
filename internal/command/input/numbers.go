package input

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
)

// numberColumns lays out a table of numbers, and returns the columns that hold its
// data. name is the parameter's, and whole says that it takes whole numbers.
func (t *table) numberColumns(name string, whole bool) ([]*column, error) {
	if err := t.layNumbers(name); err != nil {
		return nil, err
	}
	var all []*column
	for i := range t.columns {
		t.columns[i].whole = whole
		all = append(all, &t.columns[i])
	}
	if err := t.survey(all); err != nil {
		return nil, err
	}
	if t.Columns != nil {
		return t.chosen()
	}
	if err := t.refuseCutAmounts(); err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(c *column) bool { return c.numbers == 0 && c.isText() })
	data := slices.DeleteFunc(slices.Clone(all), func(c *column) bool {
		return t.header != nil && c.isLabel(t.rows) && (c.name == "" || !t.namesInputs || t.rows > 1)
	})
	switch {
	case len(data) > 0:
		return t.inOrder(data), nil
	case len(all) == 1:
		return all, nil
	}
	return nil, t.errorf("no column holds data; choose one by its name or number, as in @FILE#2")
}

// amountStart matches what comes before the comma of "EUR 12,50" or "R$12,50".
var amountStart = regexp.MustCompile(`(^|;)(\pL{1,3}\.? |\pL*\p{Sc} ?)-?[\d.]+$`)

// refuseCutAmounts refuses a table whose commas may be the decimal ones of amounts.
func (t *table) refuseCutAmounts() error {
	for i := 1; i < len(t.columns) && t.header == nil && t.separator == ','; i++ {
		if c := &t.columns[i-1]; amountStart.MatchString(c.firstText) && !t.columns[i].fractions {
			return t.errorIn(record{line: t.first}, i-1, fmt.Errorf("%s may be a label, or the start of an amount; give each column a header, or remove the currency", quote(c.firstText)))
		}
	}
	return nil
}

// inOrder sorts columns whose names differ only in a number that counts from 0 or 1.
func (t *table) inOrder(columns []*column) []*column {
	byNumber, stems := map[int]*column{}, map[string]bool{}
	for _, c := range columns {
		match := numbered.FindStringSubmatch(c.name)
		if match == nil {
			return columns
		}
		n, _ := strconv.Atoi(match[2])
		byNumber[n], stems[fold(match[1]+match[3])] = c, true
	}
	numbers := slices.Sorted(maps.Keys(byNumber))
	if len(stems) > 1 || len(numbers) < len(columns) || numbers[0] > 1 || numbers[len(numbers)-1]-numbers[0] >= len(numbers) {
		return columns
	}
	var sorted []*column
	for _, n := range numbers {
		sorted = append(sorted, byNumber[n])
	}
	if !slices.Equal(sorted, columns) {
		t.note("put the columns in the order of their names, from %s to %s; for another order, list them as in @FILE#1,2",
			quote(sorted[0].name), quote(sorted[len(sorted)-1].name))
	}
	return sorted
}

// isText reports whether a column with no numbers was never meant to have any.
func (c *column) isText() bool {
	_, truth := truths[fold(c.firstText)]
	return c.texts > 0 && !spoilt(c.firstText) && (!truth || len(c.firstText) == 1) || c.texts == 0 && c.name == ""
}

// isLabel reports whether a column with a header only labels the rows.
func (c *column) isLabel(rows int) bool {
	switch name := fold(c.name); {
	case name == "" && (c.index > 0 || c.name != "" && c.name != "#"):
		return false
	case name == "" || dateNames.MatchString(name):
		return true
	case indexNames.MatchString(name):
		return !c.fractions
	default:
		return periodNames.MatchString(name) && c.index == 0 && c.counts && rows > 2
	}
}

// chosen returns the columns that the user named or numbered.
func (t *table) chosen() (columns []*column, err error) {
	for _, name := range t.Columns {
		i, err := Find(name, t.header)
		if number, bad := strconv.Atoi(name); err != nil && bad == nil && 1 <= number && number <= len(t.columns) {
			i = number - 1
		} else if t.header == nil {
			return nil, t.errorf("there is no header, so choose columns by their numbers from 1 to %d", len(t.columns))
		} else if err != nil {
			return nil, t.errorf("the column %w", err)
		}
		columns = append(columns, &t.columns[i])
	}
	return columns, nil
}

// readNumbers returns the columns' cells, row after row, as a slice of the given type.
func (t *table) readNumbers(columns []*column, slice reflect.Type) (reflect.Value, error) {
	if err := t.settle(columns); err != nil {
		return reflect.Value{}, err
	}
	t.leaveOut(columns)
	values, next := reflect.MakeSlice(slice, t.rows*len(columns), t.rows*len(columns)), 0
	return values, t.each(func(r record) error {
		for _, c := range columns {
			if err := t.setCell(values.Index(next), r, c); err != nil && c.numbers == 0 && c.texts > 0 {
				return fmt.Errorf("%w; to leave this column out, list the others as in @FILE#1,2", err)
			} else if err != nil {
				return err
			}
			next++
		}
		return nil
	})
}

func (t *table) setCell(v reflect.Value, r record, c *column) error {
	if err := setScalar(v, c.withoutSlashes(r.cells[c.index]), c.mark); err != nil {
		return t.errorIn(r, c.index, err)
	}
	return nil
}

// vector reads one column or one row of numbers into the slice v.
func (t *table) vector(v reflect.Value, name string) error {
	t.rejoin()
	columns, err := t.numberColumns(name, isWhole(v.Type().Elem()))
	if err == nil && t.Columns == nil {
		columns = t.oneOf(columns, name)
	}
	if err == nil && len(columns) > 1 && t.rows > 1 {
		err = t.errorf("%s takes one column or one row, but there are %d columns; choose by name or number, as in @FILE#%d", name, len(columns), len(t.columns))
		if _, ok := t.splitsNumbers(); ok && t.header == nil {
			err = fmt.Errorf("%w. If each line is one number, put a header above them", err)
		}
	}
	if err != nil {
		return err
	}
	values, err := t.readNumbers(columns, v.Type())
	if err == nil {
		v.Set(values)
	}
	return err
}

// oneOf narrows the columns to the one that is meant, if that is plain.
func (t *table) oneOf(columns []*column, name string) []*column {
	named := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !namesake(c.name, name) })
	if len(named) == 1 {
		return named
	}
	if _, split := t.splitsNumbers(); len(columns) == 2 && columns[0].counts && t.rows > 2 && (t.header != nil || !split) {
		return columns[1:]
	}
	return columns
}

// matrix reads rows of numbers into v, a slice of slices or arrays.
func (t *table) matrix(v reflect.Value, name string) error {
	if t.Columns == nil && t.rejoin() {
		first := t.head[slices.IndexFunc(t.head, func(r record) bool { return r.numbers() > 0 })]
		return t.errorIn(first, 0, errors.New("each line may be one number, or several below a title; give each column a header, or write one column with decimal points"))
	}
	rowType := v.Type().Elem()
	columns, err := t.numberColumns("", isWhole(rowType.Elem()))
	if err != nil {
		return err
	}
	width := len(columns)
	if rowType.Kind() == reflect.Array && rowType.Len() != width {
		return t.errorf("%s takes %d columns of numbers, but there are %d", name, rowType.Len(), width)
	}
	if c := columns[0]; t.Columns == nil && width > 1 && c.counts && t.rows > 2 {
		t.note("kept %v as data, though it counts the rows; to leave it out, name it index", c)
	}
	values, err := t.readNumbers(columns, reflect.SliceOf(rowType.Elem()))
	if err != nil {
		return err
	}
	v.Set(reflect.MakeSlice(v.Type(), t.rows, t.rows))
	for k := range t.rows {
		v.Index(k).Set(values.Slice3(k*width, (k+1)*width, (k+1)*width).Convert(rowType))
	}
	return nil
}
