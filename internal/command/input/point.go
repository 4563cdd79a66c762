package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Coordinate is one number of a point, a bound or a scale.
type Coordinate struct {
	Name    string // empty if it has none
	Value   float64
	Percent bool // it was written as a percentage, so 5% is 0.05
}

// Point is numbers in the order in which they were given.
type Point struct {
	Coordinates []Coordinate
	// headed is set if the names come from a table, where they may mean nothing.
	headed bool
}

// ReadPoint takes a typed list, with names or without, or a table of one row or one
// column.
func ReadPoint(from Source) (p Point, notes []string, err error) {
	r := &reading{Source: from}
	text := strings.TrimSpace(r.Text)
	if text = text[:min(len(text), 1<<16)]; r.File == "" || jsonStart.MatchString(text) || listStart.MatchString(text) && !isTitled(text) {
		p, err = r.typedPoint()
	} else {
		p, err = r.tablePoint()
	}
	if err == nil && len(p.Coordinates) == 0 {
		err = r.errorf("there is no number")
	}
	return p, r.notes, err
}

// isTitled reports whether a first line such as "Date: 2024-01-31" heads a table.
func isTitled(text string) bool {
	lines := strings.Split(text, "\n")
	return named.MatchString(lines[0]) && !named.MatchString(strings.TrimSpace(lines[len(lines)-1]))
}

func coordinate(name, text string, m mark) (Coordinate, error) {
	v, err := parseFloat(text, m, 64)
	if goStyle, bad := strconv.ParseFloat(text, 64); err != nil && bad == nil && !math.IsNaN(goStyle) && m == point {
		v, err = goStyle, nil // such as 0x1p-3
	}
	return Coordinate{name, v, strings.HasSuffix(text, "%")}, err
}

func (r *reading) typedPoint() (p Point, err error) {
	items, m, err := r.items()
	if r.cutsNumbers() {
		r.note(cutNumbers)
	}
	for _, it := range items {
		c, err := coordinate(it.name, it.text, m)
		if err == nil && (it.name == "") != (items[0].name == "") {
			err = errors.New("some numbers have names and some have none")
		}
		if err != nil {
			return p, r.errorAt(it.offset, err)
		}
		p.Coordinates = append(p.Coordinates, c)
	}
	return p, err
}

func (r *reading) tablePoint() (Point, error) {
	p := Point{headed: true}
	t, err := newTable(r)
	if err != nil {
		return p, err
	}
	t.namesInputs = true
	t.rejoin()
	columns, err := t.numberColumns("", false)
	if err != nil {
		return p, err
	}
	if t.rows > 1 && t.Columns == nil {
		columns = t.oneOf(columns, "value")
	}
	if t.rows > 1 && len(columns) > 1 {
		return p, t.errorf("a point is one row or one column, but there are %d rows of %d; if each line is one number, put a header above them", t.rows, len(columns))
	}
	if err := t.settle(columns); err != nil {
		return p, err
	}
	// In a column, text beside the numbers may name them.
	label, _ := closest(len(t.columns), func(i int) int {
		switch c := &t.columns[i]; {
		case c.texts < t.rows || dateLike.MatchString(c.firstText):
			return 0
		case slices.Contains([]string{"name", "input", "param", "parameter", "variable", "key"}, fold(c.name)):
			return 3
		case !strings.Contains(c.firstText, " "):
			return 2
		}
		return 1
	})
	if len(columns) > 1 || label < 0 {
		label = -1
		t.leaveOut(columns)
	} else {
		t.leaveOut(append(slices.Clone(columns), &t.columns[label]))
	}
	err = t.each(func(row record) error {
		for _, c := range columns {
			name := ""
			if label >= 0 {
				name = row.cells[label]
			} else if t.rows == 1 {
				name = c.name
			}
			one, err := coordinate(name, row.cells[c.index], c.mark)
			if err != nil {
				return t.errorIn(row, c.index, err)
			}
			p.Coordinates = append(p.Coordinates, one)
		}
		return nil
	})
	return p, err
}

// Arrange puts the coordinates in the order of a model's inputs, which have the given
// names, or none. An input that a point with names leaves out has the Value NaN. A
// point without names stays as it is, whatever its length.
func (p Point) Arrange(inputs []string) (arranged []Coordinate, notes []string, err error) {
	if len(p.Coordinates) == 0 {
		return nil, nil, nil
	}
	known := func(c Coordinate) bool {
		return slices.ContainsFunc(inputs, func(name string) bool { return likeness(c.Name, name) > 0 })
	}
	if p.headed && len(p.Coordinates) > 1 {
		p.Coordinates = slices.DeleteFunc(slices.Clone(p.Coordinates), func(c Coordinate) bool {
			label := !known(c) && c.Name != "" && (&column{name: c.Name, fractions: c.Value != math.Trunc(c.Value)}).isLabel(1)
			if label {
				notes = append(notes, "left out "+quote(c.Name))
			}
			return label
		})
	}
	if len(p.Coordinates) == 0 {
		return nil, nil, errors.New("there is no number")
	}
	switch first := p.Coordinates[0].Name; {
	case p.headed && !slices.ContainsFunc(p.Coordinates, known):
		if first != "" && inputs != nil {
			notes = append(notes, fmt.Sprintf("no name in the table is one of %s, so its numbers are taken in order", quoteAll(inputs)))
		}
		return p.Coordinates, notes, nil
	case !p.headed && first == "":
		return p.Coordinates, nil, nil
	case inputs == nil:
		return nil, nil, fmt.Errorf("the inputs are a slice, so none is named %s; give the numbers alone", quote(first))
	}
	arranged = slices.Repeat([]Coordinate{{Value: math.NaN()}}, len(inputs))
	for _, c := range p.Coordinates {
		i, err := Find(c.Name, inputs)
		switch {
		case err != nil:
			return nil, nil, err
		case arranged[i].Name != "":
			return nil, nil, givenTwice(inputs[i])
		}
		arranged[i] = c
	}
	return arranged, notes, nil
}
