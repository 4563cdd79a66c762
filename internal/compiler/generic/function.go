package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"golang.org/x/tools/go/ssa"
)

// writer prints one function.
type writer struct {
	*printer
	in      *analysis.Instance
	results []place
	region  *analysis.Region
	turn    *turn
	ordering
	*scope
}

// scope is what a function shares with its literals.
type scope struct {
	temporaries int
	// used holds the variables that are read, and the labels that are jumped to.
	used map[token.Pos]bool
	// cases are the variables of type switches.
	cases map[types.Object]place
	// tuples are the results of calls that have several, or none.
	tuples map[types.Type][]place
	// products are by the position of their operator.
	products map[token.Pos]product
}

func (p *printer) newWriter(in *analysis.Instance) *writer {
	return &writer{printer: p, in: in, scope: &scope{used: map[token.Pos]bool{}, cases: map[types.Object]place{}, tuples: map[types.Type][]place{}, products: map[token.Pos]product{}}}
}

func (p *printer) usesRun(text string) bool {
	return p.runs && (strings.Contains(text, p.Run+".") || strings.Contains(text, p.Run+", "))
}

// withRun puts the Run first among the parameters of a function's text.
func (p *printer) withRun(text string) string {
	if !p.runs {
		return text
	} else if p.form != nil {
		return "(" + p.form.parameters(p.Speller) + text[1:]
	}
	name := "_"
	if p.usesRun(text) {
		name = p.Run
	}
	return fmt.Sprintf("(%s *%s[%s], %s", name, p.Runtime("Run"), p.T, text[1:])
}

// write returns an instance's function, from its parameters on.
func (p *printer) write(in *analysis.Instance, f *function) (text string) {
	w := p.newWriter(in)
	if f.line = w.line(in.Func.Pos()); f.line == "" {
		f.line = spell.OwnLine
	}
	defer func() {
		switch why := recover().(type) {
		case nil:
		case spell.Unspellable:
			if in.Own {
				p.problems = append(p.problems, p.A.Universe.Problem(in.Func.Pos(), "%s", why))
			}
			text = p.withRun(w.refusing(in.Func.String() + ": " + string(why)))
		default:
			panic(why)
		}
	}()
	switch {
	case in.Refusal != "":
		return p.withRun(w.refusing(in.Refusal))
	case in == p.A.Root && p.A.Merging:
		return w.mergedEntry()
	case in == p.A.Root && p.form == nil:
		return w.function(in.Body, w.offer()+w.prologue(p.usesRun(w.function(in.Body, ""))))
	case in.Package != nil && in.Refuses(in.Func.Syntax()) != "":
		return p.withRun(w.refusing(in.Refuses(in.Func.Syntax())))
	case in.Deflates() && p.form == nil: // Under noise no such entry is 0.
		e := in.Interface()[slices.IndexFunc(in.Func.Params, func(p *ssa.Parameter) bool { return p.Name() == "e" })]
		return p.withRun(w.function(in.Body, fmt.Sprintf("for i := 1; i < n; i++ {\n%s(%s)\n}\n", w.Runtime("Coupled"), w.Number(operand{Text: "e[i-1]", Place: e.Part(0)}))))
	case in.Separate:
		return p.withRun(w.wholeFunction())
	}
	return p.withRun(w.function(in.Body, w.offer()))
}

// refusing returns a function that fails when it is run.
func (w *writer) refusing(why string) string {
	places, n := w.outer(), len(w.in.Params)+len(w.captured())
	return w.Signature(places, n, w.in.Func.Signature.Variadic(), slices.Repeat([]string{"_"}, n)) + fmt.Sprintf(" {\n%s(%q)\n%s(nil)\n}", w.Runtime("Refuse"), why, w.Universal("panic"))
}

// prologue starts the Run, and borrows the memory outside if that may be left with boxes.
func (w *writer) prologue(run bool) (text string) {
	params := w.in.Func.Params
	if run {
		text = fmt.Sprintf("%s := %s(%s)\n", w.Run, w.Runtime("Start"), w.Variable(params[0].Name()))
	}
	if !w.A.Borrows() {
		return text
	}
	lent := []string{"&" + w.Define("lock", "lock", func(name string) string { return "var " + name + " " + w.Imported("sync", "sync") + ".Mutex" })}
	for _, data := range params[1:] {
		lent = append(lent, "&"+w.Variable(data.Name()))
	}
	for _, g := range w.A.Globals {
		if v := g.Object().(*types.Var); !w.A.Universe.IsStandard(v.Pkg().Path()) {
			lent = append(lent, "&"+w.Global(v))
		}
	}
	return text + fmt.Sprintf("defer %s(%s)()\n", w.Runtime("Borrow"), strings.Join(lent, ", "))
}

// captured returns what an instance that is a literal from outside captures, in the order in
// which it first mentions them. That is their order in memory, and they are its first parameters.
func (w *writer) captured() (list []*types.Var) {
	if literal, ok := w.in.Func.Syntax().(*ast.FuncLit); ok {
		for n := range ast.Preorder(literal) {
			id, _ := n.(*ast.Ident)
			for _, free := range w.in.Func.FreeVars {
				if v, ok := w.in.Info.Uses[id].(*types.Var); ok && v.Pos() == free.Pos() && !slices.Contains(list, v) {
					list = append(list, v)
				}
			}
		}
	}
	return list
}

// outer returns the parameters and results of the instance's translation, as callers see them.
func (w *writer) outer() (places []place) {
	for _, v := range w.captured() {
		places = append(places, place{Type: v.Type(), Node: w.A.Outside})
	}
	return slices.Concat(places, w.in.Interface()[:len(w.in.Params)], w.in.Returned())
}

// function returns a signature and body, from the opening parenthesis on.
func (w *writer) function(b *analysis.Body, prologue string) string {
	var lists []*ast.FieldList
	var body *ast.BlockStmt
	var names []string
	places, n := b.Interface(), len(b.Params)
	switch syntax := b.Func.Syntax().(type) {
	case *ast.FuncDecl:
		lists, body = []*ast.FieldList{syntax.Recv, syntax.Type.Params, syntax.Type.Results}, syntax.Body
	case *ast.FuncLit:
		lists, body = []*ast.FieldList{syntax.Type.Params, syntax.Type.Results}, syntax.Body
	}
	if b == w.in.Body {
		for _, v := range w.captured() {
			names, n = append(names, w.Variable(v.Name())), n+1
		}
		places = slices.Concat(w.outer()[:len(names)], places)
	}
	for _, list := range lists {
		for i := 0; list != nil && i < len(list.List); i++ {
			if list.List[i].Names == nil && len(names) < n {
				names = append(names, "_")
			}
			for _, id := range list.List[i].Names {
				names = append(names, w.Variable(id.Name))
			}
		}
	}
	if w.form != nil {
		prologue += w.entering(b, body)
	}
	inner := *w
	inner.ordering, inner.region, inner.turn, inner.results = ordering{}, nil, nil, places[n:]
	text := w.Signature(places, n, b.Func.Signature.Variadic(), names) + " {\n" + prologue + inner.statements(body.List) + "}"
	if b == w.in.Body {
		return w.resolve(text)
	}
	return text
}

// unless returns text that is dropped in the end if whether the name declared at pos is used
// turns out as given. Code that cannot run is left out, and may have held the only use.
func unless(used bool, pos token.Pos, text string) string {
	return fmt.Sprintf("\x02%t %d %s\x02", used, pos, text)
}

var conditional = regexp.MustCompile("\x02(true|false) (\\d+) ([^\x02]*)\x02")

func (w *writer) resolve(text string) string {
	return conditional.ReplaceAllStringFunc(text, func(whole string) string {
		match := conditional.FindStringSubmatch(whole)
		if pos, _ := strconv.Atoi(match[2]); strconv.FormatBool(w.used[token.Pos(pos)]) == match[1] {
			return ""
		}
		return match[3]
	})
}

func (w *writer) temporary() string { return w.temporaryLike("t") }

func (w *writer) temporaryLike(hint string) string {
	for {
		w.temporaries++
		if name := hint + strconv.Itoa(w.temporaries); w.Unused(name) == name {
			return name
		}
	}
}

// line returns the directive that has the next line count as that of pos, in the user's code.
// A library's has none, so that errors name the user's line that called it.
func (w *writer) line(pos token.Pos) string {
	if !w.in.Own || w.in == w.A.Root || !pos.IsValid() {
		return ""
	}
	return w.Line(w.A.Fset.Position(pos))
}

// pinned returns the selector name for a call that compares at pos. In a marked
// model the part after its last dot gets a line to itself.
func (w *writer) pinned(name string, pos token.Pos) string {
	directive, dot := w.line(pos), strings.LastIndex(name, ".")+1
	if !w.Marked || dot == 0 || directive == "" {
		return name
	}
	colon := strings.LastIndex(directive, ":")
	return name[:dot] + "\n" + source.Mark(directive[:colon], w.A.Fset.Position(pos).Offset) + directive[colon:] + name[dot:]
}

// wrapped returns the space between two tokens, with a line break if the source has one.
func (w *writer) wrapped(last, next token.Pos) string {
	if w.A.Fset.Position(last).Line == w.A.Fset.Position(next).Line {
		return " "
	}
	return "\n" + w.line(next)
}

// dead reports whether n has something to evaluate, and can never run. What follows a jump
// in n is no evidence: it may be out of reach although n runs.
func (w *writer) dead(n ast.Node) (dead bool) {
	if w.in.Runs(n) {
		return false
	}
	end := n.End()
	ast.Inspect(n, func(n ast.Node) bool {
		if n == nil || !n.Pos().IsValid() || n.Pos() >= end { // A mark has no position.
			return false
		}
		switch n := n.(type) {
		case *ast.BranchStmt, *ast.ReturnStmt:
			end = n.End()
		case *ast.GenDecl:
			return n.Tok == token.VAR
		case *ast.Ident:
			switch w.in.Info.ObjectOf(n).(type) {
			case *types.Var, *types.Func:
				dead = dead || n.Name != "_"
			}
		case *ast.CallExpr:
			if calleeOf(w.in.Info, n.Fun) == types.Universe.Lookup("panic") {
				end = n.End()
			} else {
				dead = dead || w.in.Info.Types[n].Value == nil
			}
		case *ast.CompositeLit, *ast.FuncLit:
			dead = true
		}
		e, ok := n.(ast.Expr)
		return !dead && (!ok || w.in.Info.Types[e].Value == nil)
	})
	return dead
}
