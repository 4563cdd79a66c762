package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// A model with loops whose paths may merge is printed a second time, from an analysis for merging. There
// each turn of such a loop is a function, which returns the way in which it ends.

// PrintMerged adds that translation to the file, and returns what of the user's code it cannot spell.
func PrintMerged(s *spell.Speller, o Options) []source.Problem {
	p := newPrinter(s, o)
	p.runs = true
	p.print(s.A.Root)
	return p.problems
}

// Where spells a line in a way that is the same on every machine.
func Where(at token.Position) string { return filepath.Base(at.Filename) + ":" + strconv.Itoa(at.Line) }

// offer returns the statement by which the entry hands over to the merged translation, or tells why there is none.
func (w *writer) offer() string {
	if w.in != w.entry || w.Merged == "" && w.Obstacles == "" {
		return ""
	}
	var args []string
	for _, p := range w.in.Func.Params {
		args = append(args, w.Variable(p.Name()))
	}
	ask := fmt.Sprintf("%s(%s, %v, %q)", w.Runtime("Merging"), args[0], w.Merged != "", w.Obstacles)
	if w.Merged == "" {
		return ask + "\n"
	}
	if w.in.Func.Signature.Variadic() {
		args[len(args)-1] += "..."
	}
	return fmt.Sprintf("if %s {\nreturn %s(%s)\n}\n", ask, w.Merged, strings.Join(args, ", "))
}

// mergedEntry returns the entry of the merged translation.
func (w *writer) mergedEntry() string {
	signature, body, _ := strings.Cut(w.function(w.in.Body, w.prologue(false)), ") {\n")
	x, result, run := w.Variable(w.in.Func.Params[0].Name()), w.in.Returned()[0], w.Runtime("Merged")
	if !analysis.IsFloat(result.Type) {
		run += "Vector"
	}
	traceless := []string{w.Universal(strconv.FormatBool(!w.A.MayChangeData() && !w.A.WritesInputs()))}
	for _, p := range w.in.Func.Params[1:] {
		traceless = append(traceless, w.recorded(operand{Text: w.Variable(p.Name()), Place: w.in.Place(p), Addressable: true})...)
	}
	return fmt.Sprintf("%s) {\nreturn %s(%s, %s, func(%s *%s[%s]) %s {\n%s)\n}", signature, run, x, strings.Join(traceless, " && "), w.Run, w.Runtime("Run"), w.T, w.Type(result), body)
}

// recorded returns the tests that a run has its own copy of each generator within o.
func (w *writer) recorded(o operand) (tests []string) {
	if analysis.IsGenerator(o.Type) {
		return []string{w.Runtime("Recorded") + "(" + o.Text + ")"}
	}
	if fields, ok := o.Type.Underlying().(*types.Struct); ok {
		for i := range fields.NumFields() {
			if fields.Field(i).Name() != "_" {
				tests = append(tests, w.recorded(w.Field(o, i))...)
			}
		}
	}
	return tests
}

// turn is a loop that merges, while it is being printed.
type turn struct {
	*analysis.Loop
	name string
	// results are the variables that a return sets.
	results []string
}

// merging returns the loop s if it merges, and otherwise nil.
func (w *writer) merging(s ast.Stmt) *turn {
	if i := slices.IndexFunc(w.in.Loops, func(l *analysis.Loop) bool { return l.Stmt == s && l.Merges() }); i >= 0 && w.A.Merging {
		t := &turn{Loop: w.in.Loops[i], name: w.temporaryLike("loop")}
		for range t.Results {
			t.results = append(t.results, w.temporaryLike("result"))
		}
		return t
	}
	return nil
}

// inTurn returns the call that takes one turn. The function of that starts with head.
func (w *writer) inTurn(t *turn, head string, body *ast.BlockStmt) string {
	inner := *w
	inner.turn, inner.region = t, nil
	if !t.FallsOff { // which keeps go vet quiet about the return
		head += "if " + w.Universal("true") + " "
	}
	return fmt.Sprintf("%s.Turn(func() %s {\n%s{\n%s}\nreturn %d\n})", t.name, w.Universal("int"), head, inner.statements(body.List), analysis.Again)
}

// mergedFor translates a loop without its first clause. A turn starts with the last one, so that continue just ends it.
func (w *writer) mergedFor(t *turn, s *ast.ForStmt) string {
	head := ""
	if s.Post != nil && !w.dead(s.Post) {
		head = "if " + t.name + ".Again() {\n" + w.statements([]ast.Stmt{s.Post}) + "}\n"
	}
	if s.Cond != nil {
		head += fmt.Sprintf("%sif %s := %s; !%[2]s {\nreturn %[4]d\n}\n", w.line(s.Cond.Pos()), w.temporaryLike("more"), w.condition(s.Cond).Text, analysis.Done)
	}
	return w.merged(t, "", fmt.Sprintf("%sfor %s := %s; %[2]s; {\n%[1]s%[2]s = %[4]s\n}", w.line(t.Pos()), w.temporaryLike("more"), w.Universal("true"), w.inTurn(t, head, s.Body)))
}

// ownCopies returns the statements by which each path of a turn gets the variables of a range anew.
func (w *writer) ownCopies(s *ast.RangeStmt) (text string) {
	for _, e := range []ast.Expr{s.Key, s.Value} {
		if id, ok := e.(*ast.Ident); ok && id.Name != "_" {
			text += fmt.Sprintf("%s := %[1]s\n_ = %[1]s\n", w.Variable(id.Name))
		}
	}
	return text
}

// merged puts around a loop what lists its state and takes its exits. over is what it ranges over.
func (w *writer) merged(t *turn, over, loop string) string {
	text := ""
	for i, name := range t.results {
		text += "var " + name + " " + w.Type(w.results[i]) + "\n"
	}
	text += fmt.Sprintf("%s := %s(%s, %q, %s)\n%s\n", t.name, w.Runtime("Merge"), w.Run, Where(w.A.Fset.Position(t.Pos())), w.state(t, over), loop)
	way := w.temporaryLike("exit")
	if text += w.line(t.Pos()); t.Exits != nil {
		text += way + " := "
	}
	text += t.name + ".Leave()\n"
	for i, exit := range t.Exits {
		var jump string
		if branch, ok := exit.(*ast.BranchStmt); ok {
			jump = w.jump(branch)
		} else {
			jump = w.leaving(t.results)
		}
		text += fmt.Sprintf("if %s == %d {\n%s\n}\n", way, analysis.FirstExit+i, jump)
	}
	if !t.Ends {
		text += w.Universal("panic") + "(\"unreachable\")\n"
	}
	return "{\n" + text + "}"
}

// leaving spells a return of the values, which within a turn only ends that.
func (w *writer) leaving(values []string) string {
	t, text := w.turn, strings.Join(values, ", ")
	switch {
	case t == nil:
		return "return " + w.watched(text)
	case values != nil:
		text = strings.Join(t.results, ", ") + " = " + text + "\n"
	default:
		for i, v := range slices.Collect(t.Function().Func.Signature.Results().Variables()) {
			if v.Name() != "_" {
				text += t.results[i] + " = " + w.Variable(v.Name()) + "\n"
			}
		}
	}
	return text + "return " + strconv.Itoa(t.Returns())
}
