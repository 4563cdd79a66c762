package input

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
	"unicode"
)

// item is one value of a typed list.
type item struct {
	name, text string
	offset     int
}

const call = `(?:[\w.]*(?:array|tensor)|c|\[\]float64)?`

var (
	// listStart matches the start of a list as a program prints it or a person names it.
	listStart = regexp.MustCompile(`^(` + call + `[[({]\s*([^\pL\s]|np\.)|\{|[\pL_][\pL\pN_]*\s*[=:]\s*[-+−.\d])`)
	opening   = regexp.MustCompile(`^` + call + `([[({])`)
	// trailer matches what NumPy and PyTorch print after the numbers.
	trailer = regexp.MustCompile(`,\s*(dtype|requires_grad)=[\w.]+$`)
	boxed   = regexp.MustCompile(`^(?:np|numpy)\.float\d+\((.*)\)$`)
	named   = regexp.MustCompile(`^["']?([\pL_][^"'=:]*?)["']?\s*[=:]\s*`)
	word    = regexp.MustCompile(`(?:[^\s\pZ=:]+[\s\pZ]*[=:][\s\pZ]*)?[^\s\pZ]+`)
)

// unwrap returns the part of text within its brackets, if it has any.
func unwrap(text string) (start, end int) {
	for end = len(text); ; {
		end = start + len(strings.TrimRightFunc(text[start:end], unicode.IsSpace))
		start = end - len(strings.TrimLeftFunc(text[start:end], unicode.IsSpace))
		match := opening.FindStringSubmatch(text[start:min(end, start+64)])
		if match == nil || text[end-1] != map[string]byte{"[": ']', "(": ')', "{": '}'}[match[1]] {
			return start, end
		}
		start, end = start+len(match[0]), end-1
		for from := max(start, end-64); trailer.MatchString(text[from:end]); {
			end = from + trailer.FindStringIndex(text[from:end])[0]
		}
	}
}

// items splits a list at its semicolons, or else its commas, or else its spaces. Only
// where commas do not part the values may they be decimal.
func (r *reading) items() ([]item, mark, error) {
	text := r.Text
	if standard, err := r.standardJSON(); err == nil {
		text = standard
	}
	start, end := unwrap(text)
	inner, separator := text[start:end], ""
	var spans [][]int
	if strings.Contains(inner, ";") {
		separator = ";"
	} else if strings.Contains(inner, ",") {
		separator = ","
	}
	if separator == "" {
		spans = word.FindAllStringIndex(inner, -1)
	} else {
		if bracketed := strings.TrimSpace(text[:start]) != ""; bracketed {
			inner = strings.TrimSuffix(inner, separator)
		}
		at := 0
		for part := range strings.SplitSeq(inner, separator) {
			spans, at = append(spans, []int{at + len(part) - len(strings.TrimLeftFunc(part, unicode.IsSpace)), at + len(part)}), at+len(part)+1
		}
	}

	var items []item
	var n notation
	for _, span := range spans {
		it := newItem(strings.TrimSpace(inner[span[0]:span[1]]), start+span[0])
		if words := strings.Fields(it.text); separator == "," && len(words) > 1 && isNumber(words[0]) && isNumber(words[1]) {
			return nil, 0, r.errorAt(it.offset, errors.New("some values are parted by commas and some by spaces; with decimal commas, part them by semicolons"))
		}
		if items = append(items, it); strings.Contains(it.text, ",") {
			n.observe(it.text, false)
		} else if strings.Contains(it.text, ".") && n.mark == 0 {
			n.mark = point
		}
	}
	if n.mark == 0 && n.doubt != "" {
		return nil, 0, r.errorf("%w", ambiguous(n.doubt))
	}
	return items, cmp.Or(n.mark, point), nil
}

const cutNumbers = "each comma parts two values, though some look like thousands or decimal commas; if so, part the values by semicolons"

var (
	zeroAfterComma = regexp.MustCompile(`\d,0\d`)
	tightComma     = regexp.MustCompile(`\d,\d`)
)

// cutsNumbers reports whether commas part a list that may have some within its numbers.
func (r *reading) cutsNumbers() bool {
	return !strings.Contains(r.Text, ";") && (zeroAfterComma.MatchString(r.Text) || strings.Contains(r.Text, ", ") && tightComma.MatchString(r.Text))
}

func newItem(text string, offset int) item {
	it := item{text: text, offset: offset}
	if plain(text, point) {
		return it
	}
	if match := named.FindStringSubmatch(text); match != nil {
		it = item{match[1], text[len(match[0]):], offset + len(match[0])}
		if inner, ok := strings.CutPrefix(it.text, "["); ok && strings.HasSuffix(inner, "]") { // as R writes JSON
			it.text = inner[:len(inner)-1]
		}
	}
	it.text = boxed.ReplaceAllString(it.text, "$1")
	if n := len(it.text); n >= 2 && it.text[0] == it.text[n-1] && strings.ContainsAny(it.text[:1], `"'`) {
		it.text = it.text[1 : n-1]
	}
	return it
}
