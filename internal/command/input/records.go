package input

import (
	"errors"
	"iter"
	"slices"
	"strings"
)

// Package encoding/csv cannot split at runs of spaces, and it either refuses a
// stray quote or lets an open one swallow the rest of the file in silence.

// Separators, besides those that stand for themselves.
const (
	spaces      = ' ' // any run of spaces and tabs
	noSeparator = '\n'
)

// record is a row of a table. Its cells have no quotes or spaces around them.
type record struct {
	line    int
	cells   []string
	comment string // the whole line, if it starts with #
	err     error  // about its last cell
}

// filled returns the number of cells up to the last that is not empty.
func (r record) filled() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

func (r record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// scanner splits text into records.
type scanner struct {
	rest      string
	line      int // of the start of rest
	separator byte
}

// records yields each line that has more than spaces. It reuses the cells, and
// ends after a record with an error.
func records(text string, separator byte) iter.Seq[record] {
	return func(yield func(record) bool) {
		var r record
		for s := (scanner{text, 1, separator}); s.rest != "" && r.err == nil; {
			line, after, _ := strings.Cut(s.rest, "\n")
			r = record{line: s.line, cells: r.cells[:0]}
			if trimmed := strings.TrimSpace(line); trimmed == "" {
				s.rest, s.line = after, s.line+1
				continue
			} else if isComment(trimmed) {
				r.comment = trimmed
				(&scanner{strings.TrimLeft(trimmed, "# "), s.line, separator}).record(&r)
				s.rest, s.line, r.err = after, s.line+1, nil
			} else {
				s.record(&r)
			}
			if !yield(r) {
				return
			}
		}
	}
}

// isComment leaves #N/A, #3 and a column named # to be cells.
func isComment(line string) bool {
	return line[0] == '#' && (strings.HasPrefix(strings.TrimLeft(line, "#"), " ") ||
		len(line) > 1 && !strings.ContainsAny(line, ",;\t0123456789") && !isMissing(line))
}

func (s *scanner) skipSpaces() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.separator != '\t') {
		s.rest = s.rest[1:]
	}
}

// ends reports whether the byte at i is past a cell.
func (s *scanner) ends(i int) bool {
	return i == len(s.rest) || s.rest[i] == s.separator || s.rest[i] == '\n' || s.rest[i] == '\t' && s.separator == spaces
}

func (s *scanner) record(r *record) {
	for {
		var cell string
		if s.skipSpaces(); strings.HasPrefix(s.rest, `"`) {
			cell, r.err = s.quoted()
		} else {
			end := 0
			for !s.ends(end) {
				end++
			}
			cell, s.rest = s.rest[:end], s.rest[end:]
		}
		r.cells = append(r.cells, strings.TrimSpace(cell))
		switch s.skipSpaces(); {
		case s.rest == "" || r.err != nil:
			return
		case s.rest[0] == '\n':
			s.rest, s.line = s.rest[1:], s.line+1
			return
		case s.rest[0] == s.separator:
			s.rest = s.rest[1:]
		case s.separator != spaces:
			r.err = errors.New("text follows a closing quote; write a quote within quotes twice")
			return
		}
	}
}

func (s *scanner) quoted() (string, error) {
	for end := 1; ; end += 2 {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", errors.New("a quote is never closed")
		}
		if end += next; !strings.HasPrefix(s.rest[end:], `""`) {
			cell := strings.ReplaceAll(s.rest[1:end], `""`, `"`)
			s.rest, s.line = s.rest[end+1:], s.line+strings.Count(cell, "\n")
			return cell, nil
		}
	}
}

// headRows is how many rows decide a table's separator and header.
const headRows = 200

// head returns the first rows that have a cell, and the comments above them.
func head(text string, separator byte) (rows, comments []record) {
	for r := range records(text, separator) {
		switch r.cells = slices.Clone(r.cells); {
		case r.comment != "" && rows == nil:
			comments = append(comments[max(len(comments)-headRows, 0):], r)
		case r.comment == "" && (r.filled() > 0 || r.err != nil):
			if rows = append(rows, r); len(rows) == headRows {
				return rows, comments
			}
		}
	}
	return rows, comments
}

// separatorOf returns the separator that leaves most cells numbers, among those that
// give a header as many cells as the last rows, if any does. Of those that tie, the
// earlier is the less likely to stand within a cell.
func separatorOf(text string) byte {
	best, most, headed := byte(noSeparator), -1, false
	for _, separator := range []byte{'\t', ';', '|', ',', noSeparator, spaces} {
		rows, _ := head(text, separator)
		lower, numbers, splits := len(rows)/2, 0, 0 // titles are in the upper half
		for k, r := range rows {
			if numbers += r.numbers(); k >= lower && len(r.cells) > 1 {
				splits++
			}
		}
		possible, heads := splits > 0 || separator == noSeparator, false
		if separator == spaces { // which text has too, so it is the last resort
			possible = 2*splits > len(rows)-lower && (best == noSeparator || most == 0 && !headed)
		} else if splits > 0 {
			heads = slices.ContainsFunc(rows[:max(lower, 1)], func(r record) bool {
				return r.filled() > 1 && len(r.cells) == len(rows[lower].cells) && !slices.ContainsFunc(r.cells, isValue)
			})
		}
		if possible && (heads && !headed || heads == headed && numbers > most) {
			best, most, headed = separator, numbers, heads
		}
	}
	return best
}

// isValue reports whether a cell holds a number or a date, or tries to.
func isValue(cell string) bool { return isNumber(cell) || spoilt(cell) || dateLike.MatchString(cell) }

func (r record) numbers() (n int) {
	for _, cell := range r.cells {
		if isNumber(cell) {
			n++
		}
	}
	return n
}
