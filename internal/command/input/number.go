package input

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// mark is what stands before a number's fraction.
type mark byte

const (
	point mark = '.'
	comma mark = ','
)

func (m mark) other() mark { return point + comma - m }

func (m mark) String() string {
	if m == comma {
		return "a decimal comma"
	}
	return "a decimal point"
}

// plain reports whether text is a decimal number as programs write it.
func plain(text string, m mark) bool {
	i := 0
	sign := func() {
		if i < len(text) && (text[i] == '-' || text[i] == '+') {
			i++
		}
	}
	digits := func() (n int) {
		for ; i < len(text) && '0' <= text[i] && text[i] <= '9'; i++ {
			n++
		}
		return n
	}
	sign()
	n := digits()
	if i < len(text) && text[i] == byte(m) {
		i++
		fraction := digits()
		if n += fraction; fraction == 0 && m == comma {
			return false
		}
	}
	if n > 0 && i < len(text) && text[i]|0x20 == 'e' {
		i++
		sign()
		n = digits()
	}
	return n > 0 && i == len(text)
}

// ascii replaces the signs, spaces and digits of typeset text.
func ascii(r rune) rune {
	switch {
	case r <= unicode.MaxASCII:
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	case unicode.Is(unicode.Zs, r):
		return ' '
	}
	return r
}

// grouped reports whether the separator parts text in groups of three, or as in India.
func grouped(text, separator string) bool {
	first, rest, _ := strings.Cut(text, separator)
	if first == "" || len(first) > 3 || first[0] == '0' {
		return false
	}
	for _, size := range []int{3, 2} {
		tail := rest
		for len(tail) > 3 && tail[size] == separator[0] && !strings.Contains(tail[:size], separator) {
			tail = tail[size+1:]
		}
		if len(tail) == 3 && len(first) <= size && !strings.Contains(tail, separator) {
			return true
		}
	}
	return false
}

// canonical returns a number as package strconv reads it. It takes thousands
// separators, a currency sign, a percent sign, and accountants' negatives.
func canonical(text string, m mark) (string, bool) {
	if plain(text, m) {
		if m == comma {
			text = strings.Replace(text, ",", ".", 1)
		}
		return text, true
	}
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		switch word := strings.ToLower(strings.Map(ascii, text)); strings.TrimLeft(word, "+-") {
		case "inf", "infinity":
			return word, strings.IndexByte(word, 'i') <= 1
		}
		return "", false
	}
	bare := func(text string) string {
		return strings.TrimFunc(text, func(r rune) bool { return r == ' ' || r == '$' || r > unicode.MaxASCII && unicode.Is(unicode.Sc, r) })
	}
	text, sign := bare(strings.Map(ascii, text)), ""
	switch {
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		text, sign = text[1:len(text)-1], "-"
	case strings.HasPrefix(text, "-"), strings.HasPrefix(text, "+"):
		text, sign = text[1:], text[:1]
	case strings.HasSuffix(text, "-"):
		text, sign = text[:len(text)-1], "-"
	}
	text, percent := strings.CutSuffix(bare(text), "%")
	whole, fraction, marked := strings.Cut(strings.TrimSpace(text), string(rune(m)))
	if cut := strings.IndexAny(whole, " '"+string(rune(m.other()))); cut >= 0 {
		if !grouped(whole, whole[cut:cut+1]) {
			return "", false
		}
		whole = strings.ReplaceAll(whole, whole[cut:cut+1], "")
	}
	if strings.Contains(whole, ".") || strings.Contains(fraction, ".") {
		return "", false
	}
	if text = whole; marked {
		text += "." + fraction
	}
	if percent {
		text += "e-2"
	}
	if strings.HasPrefix(text, "-") || strings.HasPrefix(text, "+") || marked && fraction == "" || !plain(text, point) {
		return "", false
	}
	return sign + text, true
}

// isNumber reports whether text is a number with either mark.
func isNumber(text string) bool {
	_, ok := canonical(text, point)
	if !ok {
		_, ok = canonical(text, comma)
	}
	return ok
}

// missingWords are what programs and people write where there is no value.
var missingWords = regexp.MustCompile(`(?i)^(|[-–—−.?]+|[-+]?nan|n/?a|n\.[ad]\.|k\.a\.|n/d|nat|<na>|null|nil|none|missing|unknown|undefined|tb[ad]|error|\\n|#+|#(n/\pL|nv|¡?[\pL/0]+[!?])|err:\d+)$`)

func isMissing(text string) bool {
	return text == "" || len(text) < 12 && missingWords.MatchString(text)
}

// notation works out the mark that some numbers were written with.
type notation struct {
	mark    mark   // 0 until a number shows it
	doubt   string // the first that reads both ways, as 1,234 does
	guess   mark   // the one that would make such a number whole, if it must be
	percent bool
}

// observe takes the next text, and reports whether it can be a number. whole says
// that it must be a whole one.
func (n *notation) observe(text string, whole bool) bool {
	n.percent = n.percent || strings.HasSuffix(text, "%")
	if n.mark != 0 {
		return plain(text, n.mark) || isNumber(text)
	}
	withPoint, okPoint := canonical(text, point)
	withComma, okComma := canonical(text, comma)
	if whole && okPoint && okComma && hasFraction(withPoint) != hasFraction(withComma) {
		n.guess = map[bool]mark{true: comma, false: point}[hasFraction(withPoint)]
	}
	switch {
	case okPoint && !okComma:
		n.mark = point
	case okComma && !okPoint:
		n.mark = comma
	case withPoint != withComma && n.doubt == "":
		n.doubt = text
	}
	return okPoint || okComma
}

func hasFraction(canonical string) bool {
	_, fraction, _ := strings.Cut(canonical, ".")
	return strings.Trim(fraction, "0") != ""
}

// ambiguous is the error for a number that reads both ways.
func ambiguous(text string) error {
	withPoint, _ := canonical(text, point)
	withComma, _ := canonical(text, comma)
	return fmt.Errorf("%s may be %s or %s, and no other number shows which; write one of them with four decimals, or all without thousands separators",
		quote(text), withPoint, withComma)
}
