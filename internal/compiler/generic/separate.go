package generic

import (
	"fmt"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// regionEnd stands for the return statement of a region's closure.
const regionEnd = "\x00"

// generator spells what a part that is smoothed by itself draws from.
func (w *writer) generator(name string, global bool) string {
	switch {
	case global:
		return w.Run + ".Rand()"
	case name == "":
		return w.Universal("nil")
	}
	return name
}

// wholeFunction translates a function marked //smooth:separate.
func (w *writer) wholeFunction() string {
	in := w.in
	params, variadic := in.Interface()[:len(in.Params)], in.Func.Signature.Variadic()
	names, args := w.parameters(params, variadic)
	drawn := ""
	if in.Drawn >= 0 && in.Drawn < len(names) {
		drawn = names[in.Drawn]
	}
	inner := w.apply("func"+w.function(in.Body, "")+"(", args, params, in.Interface()[len(params):], variadic)
	line := w.line(in.Func.Pos())
	mean := fmt.Sprintf("%s(%s.Anchor, %s, false, func() %s {\n%sreturn %s\n})", w.Runtime("Separate"), w.Run, w.generator(drawn, in.Drawn == len(names)), w.T, line, w.Number(inner))
	return w.Signature(w.outer(), len(params), variadic, names) + " {\n" + line + "return " + mean + "\n}"
}

// separated adds to each of a region's sums the mean of what the region adds. Within the
// closure they start at 0, under their own names.
func (w *writer) separated(r *analysis.Region) (text string) {
	outer := w.region
	w.region = r
	body := w.statements(r.List)
	if w.region = outer; !strings.HasSuffix(body, regionEnd+"\n") {
		body += regionEnd
	}
	if w.form != nil {
		return w.confined(r, body)
	}
	drawn := ""
	if r.Generator != nil {
		drawn = w.Variable(analysis.NameOf(r.Generator))
	}
	var sums []string
	start, line, generator := "", w.line(r.Pos()), w.generator(drawn, r.Global)
	for _, sum := range r.Sums {
		sums = append(sums, w.Variable(analysis.NameOf(sum)))
		start += "var " + sums[len(sums)-1] + " " + w.T + "\n"
	}
	for _, own := range r.Copies {
		start += fmt.Sprintf("%s := %[1]s\n_ = %[1]s\n", w.Variable(analysis.NameOf(own)))
	}
	if len(sums) == 1 {
		return fmt.Sprintf("%s%s = %[2]s.Add(%s.Mean(%s, func() %s {\n%s\n}))\n", line, sums[0], w.Run, generator, w.T, start+strings.ReplaceAll(body, regionEnd, "return "+sums[0]))
	}
	var terms []string
	means := w.temporary()
	for i, sum := range sums {
		terms = append(terms, fmt.Sprintf("%s[%d]", means, i))
		text += fmt.Sprintf("%s%s = %[2]s.Add(%s)\n", line, sum, terms[i])
	}
	end := strings.Join(terms, ", ") + " = " + strings.Join(sums, ", ") + "\nreturn"
	body = strings.TrimSuffix(strings.TrimSpace(strings.ReplaceAll(body, regionEnd, end)), "\nreturn")
	return fmt.Sprintf("{\nvar %s [%d]%s\n%s%s.Means(%s, %[1]s[:], func() {\n%[7]s\n})\n%s}\n", means, len(sums), w.T, line, w.Run, generator, start+body, text)
}
