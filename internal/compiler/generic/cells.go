package generic

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"
)

// stored spells the left side e of an assignment, which is o. Within a region that has
// cells, that notes the numbers which it overwrites.
func (w *writer) stored(e ast.Expr, o operand) string {
	if o.Type == nil || !w.in.NotesCells(e.Pos(), o.Place) {
		return o.Text
	}
	if _, whole := o.Type.Underlying().(*types.Struct); !whole {
		return fmt.Sprintf("*%s.Cell(%s)", w.Run, addressOf(o.Text))
	}
	at := operand{Text: w.temporary(), Place: o.Address()}
	return fmt.Sprintf("*func(%s %s) %[2]s {\n%sreturn %[1]s\n}(%[4]s)", at.Text, w.Type(at.Place), w.cells(at, o.Place), addressOf(o.Text))
}

// cells returns the statements that note each number in a struct. o is that struct, or points to it.
func (w *writer) cells(o operand, content place) (text string) {
	if _, whole := content.Type.Underlying().(*types.Struct); !whole {
		return fmt.Sprintf("%s.Cell(&%s)\n", w.Run, o.Text)
	}
	for i, part := range content.Parts() {
		text += w.cells(w.Field(o, i), part)
	}
	return text
}

func addressOf(text string) string {
	if pointer, ok := strings.CutPrefix(text, "*"); ok {
		return pointer
	}
	return "&" + text
}
