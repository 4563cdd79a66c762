package input

import (
	"fmt"
	"reflect"
	"slices"
)

// match returns the column of each field, or -1, if r were the header.
func match(r record, fields []field) (columns []int, err error) {
	columns = slices.Repeat([]int{-1}, len(fields))
	for column, cell := range r.cells {
		i := fieldFor(cell, fields)
		switch {
		case i < 0:
		case columns[i] < 0:
			columns[i] = column
		default:
			err = fmt.Errorf("line %d, columns %d and %d: both are named for %s", r.line, columns[i]+1, column+1, fields[i].Name)
		}
	}
	return columns, err
}

// layStructs finds the row that names the fields, and returns the column of each, or -1.
func (t *table) layStructs(fields []field) ([]int, error) {
	var nearest record
	var lacking []string
	for k, r := range slices.Concat(t.comments, t.head) {
		columns, err := match(r, fields)
		needed, private := absent(fields, func(i int) bool { return columns[i] >= 0 })
		if needed != nil || slices.Max(columns) < 0 {
			if r.comment == "" && (lacking == nil || len(needed) < len(lacking)) {
				nearest, lacking = r, needed
			}
			continue
		}
		if err != nil {
			return nil, t.errorf("%w", err)
		}
		if private != nil {
			t.note("no column gives %s, which stays zero", quoteAll(private))
		}
		t.lay(r, max(k+1-len(t.comments), 0), 0)
		return match(record{cells: t.header}, fields) // which may have gained a cell
	}
	return nil, t.errorf("line %d: the header has no column for %s, only %s", nearest.line, quoteAll(lacking), quoteAll(nearest.cells[:nearest.filled()]))
}

// structs reads a row into each element of v, a slice of structs or of pointers to them.
func (t *table) structs(v reflect.Value, element reflect.Type) error {
	fields := fieldsOf(element)
	switch {
	case len(fields) == 0:
		return t.errorf("%v has no fields to read", element)
	case t.Columns != nil:
		return t.errorf("the fields of %v choose their own columns, so leave out the #", element)
	case len(fields) == 1:
		t.rejoin()
	}
	places, err := t.layStructs(fields)
	if err != nil {
		return err
	}
	var all, numeric []*column
	var given []field
	for i, f := range fields {
		if places[i] < 0 {
			continue
		}
		c, scalar := &t.columns[places[i]], f.Type
		if !isScalar(scalar) {
			return t.errorf("a cell cannot hold %s, of type %v; give this parameter as JSON", f.Name, f.Type)
		}
		if scalar.Kind() == reflect.Pointer {
			scalar = scalar.Elem()
		}
		if all, given = append(all, c), append(given, f); isNumeric(scalar) {
			c.whole, numeric = isWhole(scalar), append(numeric, c)
		} else if scalar == timeType {
			if err := t.findDateOrder(c); err != nil {
				return err
			}
		}
	}
	if err := t.survey(numeric); err != nil {
		return err
	}
	if err := t.settle(numeric); err != nil {
		return err
	}
	t.leaveOut(all)

	v.Set(reflect.MakeSlice(v.Type(), t.rows, t.rows))
	next := 0
	return t.each(func(r record) error {
		one := v.Index(next)
		if next++; one.Kind() == reflect.Pointer {
			one.Set(reflect.New(element))
			one = one.Elem()
		}
		for k, c := range all {
			if err := t.setCell(given[k].in(one), r, c); err != nil {
				return err
			}
		}
		return nil
	})
}
