package generic

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// state returns the function that lists the cells of a loop.
func (w *writer) state(t *turn, over string) string {
	s, text := w.temporaryLike("state"), ""
	list := func(ways uint64, at string, c *analysis.Cell) {
		if c != nil {
			text += fmt.Sprintf("%s.Variable(%q, %#b)\n%s", s, c.Name, ways, w.cell(s, operand{Text: at, Place: c.Place, Addressable: true}, c))
		}
	}
	for _, v := range t.Variables {
		list(v.Live, w.Variable(v.Name), v.Cell)
	}
	for i, c := range t.Results {
		list(1<<t.Returns(), t.results[i], c)
	}
	list(0, over, t.Over)
	for _, pkg := range t.Generators {
		list(0, w.globalGenerator(pkg), &analysis.Cell{Place: w.A.Draws[pkg], Name: "the global generator", Draws: true})
	}
	return fmt.Sprintf("func(%s *%s[%s]) {\n%s}", s, w.Runtime("State"), w.T, text)
}

// cell returns the statements that list o in the state s.
func (w *writer) cell(s string, o operand, c *analysis.Cell) (text string) {
	switch t := o.Type.Underlying().(type) {
	case *types.Struct:
		for _, part := range c.Parts {
			text += s + ".Field(" + strconv.Quote(part.Name) + ")\n" + w.cell(s, w.Field(o, part.Field), part)
		}
		return text
	case *types.Array:
		return w.each(s, o, o.Primary(), c.Parts[0])
	case *types.Basic:
		if !c.Mean && c.Use.IsValid() && analysis.IsFloat(t) {
			text = fmt.Sprintf("%s.Used(%q)\n", s, Where(w.A.Fset.Position(c.Use)))
		}
		switch {
		case o.Retyped() && c.Mean:
			return s + ".Mean(&" + o.Text + ")\n"
		case o.Retyped():
			return text + s + ".Number(&" + o.Text + ")\n"
		case t.Info()&types.IsString != 0:
			return w.Runtime("TextCell") + "(" + s + ", &" + o.Text + ")\n"
		}
		return text + w.Runtime("PlainCell") + "(" + s + ", &" + o.Text + ")\n"
	}
	visit := w.Universal("nil")
	if text = w.beyond(s, o, c); text != "" {
		visit = "func() {\n" + text + "}"
	}
	if !c.Written && text == "" {
		return ""
	} else if !c.Written {
		return s + ".Beyond(" + visit + ")\n"
	}
	return fmt.Sprintf("%s(%s, &%s, %v, %s)\n", w.Runtime("ReferenceCell"), s, o.Text, isMemory(o.Type) && slices.ContainsFunc(c.Parts, (*analysis.Cell).Named), visit)
}

func isMemory(t types.Type) bool {
	_, slice := t.Underlying().(*types.Slice)
	return slice || spell.IsPointer(t)
}

// listed returns the function value f, whose code is b. If what it captures is part of a state, the Run is told where that is.
func (w *writer) listed(f string, b *analysis.Body, captured ...string) string {
	if b.Listed == 0 {
		return f
	}
	return fmt.Sprintf("%s(%s, %s, %d, &%s)", w.Runtime("Capturing"), w.Run, f, b.Listed, strings.Join(captured, ", &"))
}

// each lists the elements of an array or a slice.
func (w *writer) each(s string, o operand, all string, element *analysis.Cell) string {
	i := w.temporary()
	return "for " + i + " := range " + all + " {\n" + w.cell(s, operand{Text: all + "[" + i + "]", Place: o.Part(0), Addressable: true}, element) + "}\n"
}

// beyond lists what a reference leads to.
func (w *writer) beyond(s string, o operand, c *analysis.Cell) (text string) {
	switch _, slice := o.Type.Underlying().(*types.Slice); {
	case c.Draws:
		return w.Runtime("GeneratorCell") + "(" + s + ", " + o.Text + ")\n"
	case c.Entries:
		return w.Runtime("TableCell") + "(" + s + ", " + o.Text + ")\n"
	case c.Parts == nil:
	case slice:
		return w.each(s, o, o.Primary()+"[:"+w.Universal("cap")+"("+o.Text+")]", c.Parts[0])
	case spell.IsPointer(o.Type):
		return "if " + o.Text + " != " + w.Universal("nil") + " {\n" + w.cell(s, deref(o), c.Parts[0]) + "}\n"
	case c.Parts[0].Closure != nil:
		for _, captured := range c.Parts {
			v := operand{Text: w.temporary(), Place: captured.Address()}
			text += fmt.Sprintf("if %s := %s[%s](%s, %s, %d, %d); %[1]s != %[8]s {\n%s.Field(%q)\n%s}\n", v.Text, w.Runtime("Capture"), w.Type(captured.Place), w.Run, o.Text,
				captured.Closure.Listed, captured.Field, w.Universal("nil"), s, captured.Name, w.cell(s, deref(v), captured))
		}
	default:
		for _, held := range c.Parts {
			v, ok := w.temporary(), w.temporary()
			text += fmt.Sprintf("if %s, %s := %s; %[2]s {\n%[4]s}\n", v, ok, w.Assert(o, held.Type, false), w.cell(s, operand{Text: v, Place: held.Place, Addressable: true}, held))
		}
	}
	return text
}
