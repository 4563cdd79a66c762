package generic

import (
	"fmt"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// regionEnd stands for the return statement of a region's closure.
const regionEnd = "\x00"

func (w *writer) separately(generator string, linear bool, body string) string {
	return fmt.Sprintf("%s(%s.Anchor, %s, %v, func() %s {\n%s\n})", w.Runtime("Separate"), w.Run, generator, linear, w.T, body)
}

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
	mean := w.separately(w.generator(drawn, in.Drawn == len(names)), false, line+"return "+w.Number(inner))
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
	for _, sum := range r.Sums {
		name, start := w.Variable(analysis.NameOf(sum)), ""
		for _, other := range r.Sums {
			if start += "var " + w.Variable(analysis.NameOf(other)) + " " + w.T + "\n"; other != sum {
				start += "_ = " + w.Variable(analysis.NameOf(other)) + "\n"
			}
		}
		for _, own := range r.Copies {
			start += fmt.Sprintf("%s := %[1]s\n_ = %[1]s\n", w.Variable(analysis.NameOf(own)))
		}
		mean := w.separately(w.generator(drawn, r.Global), true, start+strings.ReplaceAll(body, regionEnd, "return "+name))
		text += fmt.Sprintf("%s%s = %[2]s.Add(%s)\n", w.line(r.Pos()), name, mean)
	}
	return text
}
