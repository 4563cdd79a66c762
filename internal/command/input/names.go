package input

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// fold reduces a name to its letters and digits, in lower case.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFC.String(name))
}

// unit matches what follows the name in "Income (EUR)".
var unit = regexp.MustCompile(`\s*(\([^()]*\)|\[[^][]*\])$`)

// likeness ranks how well a name in a file matches one in the program: 0 if not at
// all, and more for the closer match.
func likeness(given, wanted string) int {
	switch folded := fold(wanted); {
	case given == wanted:
		return 4
	case strings.EqualFold(given, wanted):
		return 3
	case folded == "":
		return 0
	case fold(given) == folded:
		return 2
	case fold(unit.ReplaceAllString(given, "")) == folded:
		return 1
	}
	return 0
}

// closest returns which of n things has the greatest likeness, or -1 if none has
// any. tied is set if another has as much.
func closest(n int, likeness func(int) int) (best int, tied bool) {
	best, most := -1, 0
	for i := range n {
		if l := likeness(i); l > most {
			best, most, tied = i, l, false
		} else if l == most && l > 0 {
			tied = true
		}
	}
	return best, tied
}

// Find returns which of the program's names a user means, in whatever case.
func Find(given string, names []string) (int, error) {
	i, tied := closest(len(names), func(i int) int { return likeness(given, names[i]) })
	switch {
	case i < 0:
		return i, fmt.Errorf("%s is not one of %s", quote(given), quoteAll(names))
	case tied:
		return -1, fmt.Errorf("%s could be more than one of %s", quote(given), quoteAll(names))
	}
	return i, nil
}

// namesake reports whether a column is named for a parameter, as "Price" is for prices.
func namesake(column, parameter string) bool {
	return likeness(column, parameter) > 0 || likeness(column, strings.TrimSuffix(parameter, "s")) > 0
}

// Columns with these names label the rows: those for dates whatever they hold, those
// for indices if they hold whole numbers, and those for periods if they count.
var (
	dateNames   = regexp.MustCompile(`^(date|dates|datum|datetime|timestamp)$`)
	indexNames  = regexp.MustCompile(`^(|unnamed0|index|idx|id|row|rowid|rownum|rownumber|no|nr|obs)$`)
	periodNames = regexp.MustCompile(`^(i|n|num|number|line|hour|day|week|month|quarter|year|period|sample|scenario)$`)
)

func isLabelName(name string) bool {
	folded := fold(name)
	if folded == "" {
		return name == "#"
	}
	return dateNames.MatchString(folded) || indexNames.MatchString(folded) || periodNames.MatchString(folded) || folded == "name" || folded == "time"
}

// numbered matches a name such as fund12 or x[3].
var numbered = regexp.MustCompile(`^(\D*\pL\D*)(\d{1,9})(\D*)$`)

// dateLike matches dates and times, as far as telling them from numbers takes.
var dateLike = regexp.MustCompile(`^(\d{1,4}[-/]\d{1,4}|\d{1,4}\.\d\d?\.\d|\d\d?:\d\d|\d\d?\.?[ -](\pL{3,}\.?[ -]\d|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec))|\pL{3,}\.?[ -]\d\d?,? \d{4}|\d{4}[ -]?[QWMH]\d)`)

// spoilt reports whether text is more like a number with something stuck to it,
// such as a unit or a slip, than like a name.
func spoilt(text string) bool {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	start := strings.IndexFunc(text, isDigit)
	if start < 0 || dateLike.MatchString(text) {
		return false
	}
	core := text[start : strings.LastIndexFunc(text, isDigit)+1]
	if strings.ContainsFunc(text[:start], unicode.IsLetter) {
		return strings.ContainsAny(core, ".,") && isNumber(core)
	}
	return len(text)-len(core) <= 6 && len(core) <= 24
}
