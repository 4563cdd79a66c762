package randgo

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// inputsName marks the type of x, which passes for an array that is never copied.
const inputsName = "inputs"

// maxTerms bounds the numbers that a model's result reads from its memory.
const maxTerms = 10

func (g *generator) inputs() *typ { return &typ{kind: array, name: inputsName, elem: g.float} }

// program writes the declarations of a program, of which the model is the last.
func (g *generator) program(name string) string {
	g.chooseFeatures()
	g.frame = frame{variables: g.globals, results: []*typ{g.float}, rank: math.MaxInt, left: budget, repeats: 1}
	g.bind("x", g.inputs(), pick(g.Rand, addressable, addressable, addressable, addressable, writable))

	lines := slices.Clone(g.resets)
	result := "float64"
	if g.has(deferring) {
		g.bind("result", g.float, writable)
		result = "(result float64)"
	}
	// The loop's comparisons are set aside, so that what comes before cannot spend them.
	reserved := when(!g.oneIn(4), arrayLength)
	g.left -= reserved
	if g.stateful() {
		reserved, g.left = statefulBudget-1, 1
	}
	for _, t := range g.types {
		if t != g.integer || g.oneIn(2) {
			lines = append(lines, g.definition(t))
		}
		if !t.is(integer, callable) && g.oneIn(5) {
			lines = append(lines, g.definition(t))
		}
	}
	var terms []string
	g.written = 0
	switch {
	case g.stateful():
		lines = append(lines, g.statements(g.IntN(2)))
		g.left += reserved
		loops, uses := g.simulation()
		lines, terms = append(lines, loops, g.statements(when(g.oneIn(4), 1))), uses
	case reserved > 0:
		lines = append(lines, g.statements(g.IntN(3)))
		g.left += reserved
		loop, use := g.accumulation()
		lines, terms = append(lines, loop, g.statements(g.IntN(2))), append(terms, use)
	default:
		lines = append(lines, g.statements(1), g.branch(), g.statements(1+g.IntN(2)))
	}
	lines = append(lines, g.observation(terms))
	g.declare("func %s(x []float64) %s {\n%s\n}", name, result, strings.Join(lines, "\n"))
	return strings.Join(g.declarations, "\n\n")
}

// observation ends the model. It returns the terms plus a weighted sum of what the
// variables hold, so that a write which goes astray shows in the result.
func (g *generator) observation(terms []string) string {
	var text string
	var numbers []string
	if g.has(anys) {
		text = g.unboxing() + "\n"
	}
	for _, v := range slices.Clone(g.variables) {
		switch {
		case v.access != writable && v.typ.isImmutable():
		case len(v.typ.links()) > 0:
			total, node := g.local("total"), g.local("p")
			head := walk(node, g.local("i"), "&"+v.name, "", pick(g.Rand, v.typ.links()...))
			text += fmt.Sprintf("%s := 0.0\nfor %s {\n%[1]s = %[1]s/2 + %[3]s\n}\n", total, head, g.numbers(node, v.typ)[0])
			terms = append(terms, total)
		default:
			numbers = append(numbers, g.numbers(v.name, v.typ)...)
		}
	}
	g.Shuffle(len(numbers), func(i, j int) { numbers[i], numbers[j] = numbers[j], numbers[i] })
	for _, number := range numbers[:min(len(numbers), maxTerms)] {
		if g.oneIn(4) {
			terms = append(terms, "math.Sin("+number+")")
		} else {
			terms = append(terms, g.eighths()+"*"+number)
		}
	}
	// Closures, interfaces and opaque types show what they hold only when called.
	for range 2 {
		if r, ok := g.route(func(r route) bool { return r.typ == g.float && r.calls }); ok {
			terms = slices.Insert(terms, g.IntN(len(terms)+1), r.spell())
		}
	}
	return text + "return " + strings.Join(terms, " + ")
}

// numbers spells, as floats, the numbers that can be read from a value without a call.
func (g *generator) numbers(text string, t *typ) (list []string) {
	operand := route{spell: func() string { return text }}.operand()
	switch t.kind {
	case float:
		return []string{text}
	case integer:
		return []string{"float64(" + text + ")"}
	case pointer:
		if t.elem.is(record) {
			return g.numbers(operand, t.elem)
		}
		return g.numbers("*"+text, t.elem)
	case array, slice, mapping:
		keys := []string{"0", "1", "2"}[:2+when(t.is(array), 1)]
		if t.boolKeys {
			keys = []string{"false", "true"}
		}
		for _, key := range keys {
			list = append(list, g.numbers(operand+"["+key+"]", t.elem)...)
		}
	}
	for _, f := range g.visibleFields(t) {
		list = append(list, g.numbers(operand+"."+f.name, f.typ)...)
	}
	return list
}
