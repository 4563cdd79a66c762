package input

import (
	"reflect"
	"strings"
	"time"
)

var (
	// dateLayouts leaves out 01/02/2006, which has two readings.
	dateLayouts  = []string{"2006-01-02", "2006/1/2", "2.1.2006", "2 Jan 2006", "2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "2006-01"}
	clockLayouts = []string{"", "T15:04:05Z07:00", "T15:04:05", " 15:04:05Z07:00", " 15:04:05", " 15:04", "T15:04", "T15:04:05Z0700", " 15:04:05Z0700"}
)

func setTime(v reflect.Value, text string) error {
	for _, date := range dateLayouts {
		for _, clock := range clockLayouts {
			if t, err := time.ParseInLocation(date+clock, text, time.UTC); err == nil {
				v.Set(reflect.ValueOf(t))
				return nil
			}
		}
	}
	return refusal(text, "a date written as 2024-01-31 or 2024-01-31 16:30")
}

// findDateOrder sets c.slashed, if some date shows whether the day or the month is first.
func (t *table) findDateOrder(c *column) error {
	const dayFirst, monthFirst = "2/1/2006", "1/2/2006"
	return t.each(func(r record) error {
		if date, _, _ := strings.Cut(r.cells[c.index], " "); c.slashed == "" && strings.Contains(date, "/") {
			_, notDay := time.Parse(dayFirst, date)
			if _, notMonth := time.Parse(monthFirst, date); (notDay == nil) != (notMonth == nil) {
				c.slashed = map[bool]string{true: dayFirst, false: monthFirst}[notDay == nil]
			}
		}
		return nil
	})
}

// withoutSlashes rewrites a date in the column's order as 2024-01-31.
func (c *column) withoutSlashes(cell string) string {
	if c.slashed == "" {
		return cell
	}
	date, _, _ := strings.Cut(cell, " ")
	if t, err := time.Parse(c.slashed, date); err == nil {
		return t.Format(time.DateOnly) + cell[len(date):]
	}
	return cell
}
