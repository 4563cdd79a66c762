package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// maxInstances bounds the call sites that are analysed one by one. Beyond it
// they share, which can only make more floats active.
const maxInstances = 4000

// instance is a declared function at one call site, so that a helper can be
// active in one place and untouched in another.
type instance struct {
	pkg      *source.Package
	decl     *ast.FuncDecl
	fn       *types.Func
	typeArgs []types.Type
	bindings bindings
	sig      *types.Signature // flattened
	shape    *shape           // of sig

	variables map[*types.Var]*shape
	made      map[ast.Node]*shape // shapes that a node brings into being
	seen      map[ast.Expr]*shape // of every expression
	callees   map[ast.Node]*instance
	indirect  map[*ast.CallExpr]*shape // of the function values called

	caller  *instance
	shared  bool // it has other callers too, or is used as a value
	tests   []test
	regions []*region
	counts  map[*ast.CallExpr]*types.Var // conversions of the regions' integers
}

// body is the code behind a function value: a literal within in, or if that is
// nil the whole of in.
type body struct {
	in      *instance
	literal *ast.FuncLit
}

func (in *instance) is(fn *types.Func, typeArgs []types.Type) bool {
	return in.fn == fn.Origin() && slices.EqualFunc(in.typeArgs, typeArgs, types.Identical)
}

// instantiate returns the instance of fn for a new call site, analysed.
func (m *modelRun) instantiate(fn *types.Func, typeArgs []types.Type) *instance {
	candidates := m.stack // recursion
	if len(m.instances) > maxInstances {
		candidates = m.instances
	}
	if i := slices.IndexFunc(candidates, func(in *instance) bool { return in.is(fn, typeArgs) }); i >= 0 {
		candidates[i].shared = true
		return candidates[i]
	}
	pkg, decl := m.universe.Declaration(fn)
	in := &instance{
		pkg: pkg, decl: decl, fn: fn.Origin(), typeArgs: typeArgs, bindings: bind(fn, typeArgs),
		variables: map[*types.Var]*shape{}, made: map[ast.Node]*shape{}, seen: map[ast.Expr]*shape{}, callees: map[ast.Node]*instance{},
		indirect: map[*ast.CallExpr]*shape{}, counts: map[*ast.CallExpr]*types.Var{},
	}
	if len(m.stack) > 0 {
		in.caller = m.stack[len(m.stack)-1]
	}
	in.sig = in.bindings.flatten(fn)
	in.shape = m.newShape(in.sig)
	in.shape.bodies = []body{{in: in}}
	m.instances = append(m.instances, in)
	for _, e := range pkg.Errors {
		if decl.Pos() <= e.Pos && e.Pos < decl.End() {
			m.refuse(e.Pos, "%s", e.Msg)
			m.illTyped = true
			return in
		}
	}
	m.stack = append(m.stack, in)
	m.write(in, m.scratch, "")
	m.stack = m.stack[:len(m.stack)-1]
	return in
}

// name returns the name of the translation of in, as seen from the file from,
// and has it written. Instances that translate alike share one.
func (m *modelRun) name(in *instance, from *file) string {
	hint := in.fn.Name()
	if recv := in.fn.Signature().Recv(); recv != nil {
		hint = typeName(recv.Type()) + upper(hint)
	}
	return m.define(from, in.pkg.Types, m.key(in), hint, func(out *file, name string) {
		m.queue = append(m.queue, func() { out.functions = append(out.functions, m.write(in, out, name)) })
	})
}

func (m *modelRun) key(in *instance) string {
	key := fmt.Sprint(in.fn.FullName(), in.typeArgs, in.shape.pattern())
	if m.separates {
		key += in.plan()
	}
	return key
}

// writer walks one instance, twice over the same code. The first walk builds
// shapes and notes the flows between them, and its text is thrown away. The
// second, with activity known, gives the translation.
type writer struct {
	*modelRun
	*instance
	out *file

	crisp    bool
	inPanic  bool
	inRegion *region
	results  []target
	ordering
}

func (m *modelRun) write(in *instance, out *file, name string) string {
	w := &writer{modelRun: m, instance: in, out: out, crisp: in.pkg.Has(in.decl, source.Crisp)}
	m.temporaries = 0
	doc := fmt.Sprintf("// %s is %s over any num.Real.\n", name, in.fn.Name())
	text := w.function(in.decl.Recv, in.decl.Type, in.decl.Body, in.sig, in.shape)
	if m.solved && in.separate() {
		text = w.wholeFunction(text)
	}
	if m.anchored(in) {
		text = "(" + m.anchor + " " + out.param + ", " + text[1:]
	}
	return doc + w.line(in.decl.Pos()) + "func " + name + out.constraint() + text
}

// function returns a signature and body, from the opening parenthesis on.
func (w *writer) function(recv *ast.FieldList, t *ast.FuncType, body *ast.BlockStmt, sig *types.Signature, s *shape) string {
	var names []string
	for _, list := range []*ast.FieldList{recv, t.Params, t.Results} {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			if len(field.Names) == 0 && list != t.Results {
				names = append(names, "_")
			}
			for _, id := range field.Names {
				if v, ok := w.pkg.Info.Defs[id].(*types.Var); ok {
					w.variables[v] = s.part(len(names))
				}
				names = append(names, id.Name)
			}
		}
	}
	inner := *w
	inner.inPanic, inner.ordering, inner.results = false, ordering{}, targets(sig.Results(), s, sig.Params().Len(), "a result")
	return w.out.signature(sig, s, names) + " " + inner.block(body)
}

func (w *writer) typeOf(e ast.Expr) types.Type { return w.bindings.apply(w.pkg.Info.TypeOf(e)) }

// fresh returns the shape of a value of type t that comes into being at n.
func (w *writer) fresh(n ast.Node, t types.Type) *shape {
	s, ok := w.made[n]
	if !ok {
		s = w.newShape(t)
		w.made[n] = s
	}
	return s
}

func (w *writer) variable(v *types.Var) *shape {
	s, ok := w.variables[v]
	if !ok && !isGlobal(v) {
		s = w.newShape(w.bindings.apply(v.Type()))
		w.variables[v] = s
	}
	return s
}

func isGlobal(o types.Object) bool { return o.Pkg() != nil && o.Parent() == o.Pkg().Scope() }

func (w *writer) flow(from, to *shape, pos token.Pos) {
	if !w.solved {
		flow(from, to, pos)
	}
}

// stored notes a write to memory of the shape s.
func (w *writer) stored(s *shape, pos token.Pos) {
	if !w.solved && s != nil {
		w.stores = append(w.stores, loan{s, pos})
	}
}

// touches reports whether anything in n is active.
func (in *instance) touches(n ast.Node) bool {
	for n := range ast.Preorder(n) {
		if e, ok := n.(ast.Expr); ok && in.seen[e].exposed() {
			return true
		}
	}
	return false
}

// place stands for a node that brings a second shape into being.
type place struct{ ast.Node }
