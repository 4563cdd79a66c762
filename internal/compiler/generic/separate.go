package generic

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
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

// separated runs a region as a closure, and gives what it leaves behind its mean. Within the closure
// the variables that it sets are new ones under their own names: a sum starts at 0, and a list empty.
func (w *writer) separated(r *analysis.Region) string {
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
		drawn = w.nameOf(r.Generator)
	}
	for _, v := range slices.Backward(slices.Concat(r.Sums, r.Lists, r.Sets, r.Copies)) {
		switch name := w.nameOf(v); {
		case slices.Contains(r.Sums, v):
			body = "var " + name + " " + w.T + "\n" + body
		case slices.Contains(r.Lists, v):
			body = fmt.Sprintf("%s := %[1]s[:0:0]\n", name) + body
		case slices.Contains(r.Sets, v):
			body = fmt.Sprintf("%s := %[1]s\n", name) + body
		default:
			body = fmt.Sprintf("%s := %[1]s\n_ = %[1]s\n", name) + body
		}
	}
	generator := w.generator(drawn, r.Global)
	if !r.OnlyAdds() || len(r.Sums) > 1 {
		return w.averaged(r, generator, body)
	}
	sum := w.nameOf(r.Sums[0])
	return fmt.Sprintf("%s%s = %[2]s.Add(%s.Mean(%s, func() %s {\n%s\n}))\n", w.line(r.Pos()), sum, w.Run, generator, w.T, strings.ReplaceAll(body, regionEnd, "return "+sum))
}

func (w *writer) nameOf(address ssa.Value) string { return w.Variable(analysis.NameOf(address)) }

// averaged spells a region that has more than one sum, whose closure hands out its results in an array.
func (w *writer) averaged(r *analysis.Region, generator, body string) string {
	method, line := "Values", w.line(r.Pos())
	if r.Stores {
		method = "Stores"
	} else if r.OnlyAdds() {
		method = "Means"
	}
	call := func(results, end string) string {
		body := strings.TrimSuffix(strings.TrimSpace(strings.ReplaceAll(body, regionEnd, end+"return")), "\nreturn")
		return fmt.Sprintf("%s%s.%s(%s, %s, func() {\n%s\n})\n", line, w.Run, method, generator, results, body)
	}
	if len(r.Outputs()) == 0 {
		return call(w.Universal("nil"), "")
	}
	var means, results []string
	array, after := w.temporary(), ""
	for i, v := range r.Outputs() {
		name, mean := w.nameOf(v), fmt.Sprintf("%s[%d]", array, i)
		switch means, results = append(means, mean), append(results, name); {
		case slices.Contains(r.Sums, v):
			after += fmt.Sprintf("%s%s = %[2]s.Add(%s)\n", line, name, mean)
		case slices.Contains(r.Lists, v):
			results[i] += "[0]"
			after += fmt.Sprintf("%s%s = %s(%[2]s, %[4]s)\n", line, name, w.Universal("append"), mean)
		case slices.Contains(r.Sets, v):
			after += name + " = " + mean + "\n"
		default:
			after += name + " := " + mean + "\n"
		}
	}
	text := fmt.Sprintf("var %s [%d]%s\n", array, len(means), w.T) + call(array+"[:]", strings.Join(means, ", ")+" = "+strings.Join(results, ", ")+"\n") + after
	if r.Declared == nil {
		return "{\n" + text + "}\n" // A goto may not jump over a variable.
	}
	return text
}

// term translates e if it is a region by itself.
func (w *writer) term(e ast.Expr) (o operand, is bool) {
	i := slices.IndexFunc(w.in.Regions, func(r *analysis.Region) bool { return r.Term == e && r != w.region })
	if i < 0 {
		return o, false
	}
	defer func(outer *analysis.Region) { w.region = outer }(w.region)
	w.region = w.in.Regions[i]
	o, line := w.alone(e), w.line(e.Pos())
	return spell.Numeric(fmt.Sprintf("%s.Term(func() %s {\n%sreturn %s\n%[3]s})", w.Run, w.T, line, w.Number(o)), o.Type), true
}
