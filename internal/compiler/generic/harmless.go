package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// A flipped run is one that the original never makes. It may not end, so the forms Spend in each turn of a loop
// and in each call that may recur. And it must not be seen, so they neither print nor end the process.

// meter holds what is known of the cost of functions.
type meter struct {
	costs   map[*analysis.Body]int
	looping map[*analysis.Instance]bool
}

func newMeter() *meter { return &meter{map[*analysis.Body]int{}, map[*analysis.Instance]bool{}} }

// copied is Copied, but a form also copies the user's code that loops, so that it pays for its turns.
func (p *printer) copied(in *analysis.Instance) bool {
	return p.Copied(in) || p.form != nil && p.form.loops(in)
}

// loops reports whether the user's function has a loop, or calls one that has.
func (m *meter) loops(in *analysis.Instance) bool {
	if _, known := m.looping[in]; !known && in.Own && bodyOf(in.Body) != nil {
		m.looping[in] = false
		for n := range ast.Preorder(bodyOf(in.Body)) {
			switch n := n.(type) {
			case *ast.ForStmt, *ast.RangeStmt:
				m.looping[in] = true
			case *ast.CallExpr:
				if site := in.SiteAt(n.Lparen); site != nil && site.Callee != nil && m.loops(site.Callee) {
					m.looping[in] = true
				}
			}
		}
	}
	return m.looping[in]
}

// The cost of a function whose code is not read, and the most that any piece of code is taken to cost. The
// branches that a run does not take are counted too, and in a library those are most.
const callCost, maxCost = 8, 200

// cost counts the operations in the code and in what it calls, but for those that Spend for themselves.
func (m *meter) cost(in *analysis.Instance, code ...ast.Node) (cost int) {
	visit := func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit, *ast.ForStmt, *ast.RangeStmt:
			return false
		case *ast.BinaryExpr, *ast.IncDecStmt:
			cost++
		case *ast.AssignStmt:
			if n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
				cost++
			}
		case *ast.CallExpr:
			dearest := 1
			if site := in.SiteAt(n.Lparen); site != nil {
				for _, b := range site.Bodies() {
					dearest = max(dearest, m.costOfCall(b))
				}
			}
			cost += dearest
		}
		return true
	}
	for _, n := range code {
		if n != nil {
			ast.Inspect(n, visit)
		}
	}
	return min(cost+1, maxCost)
}

func (m *meter) costOfCall(b *analysis.Body) int {
	if _, known := m.costs[b]; !known {
		m.costs[b] = callCost
		if body := bodyOf(b); body != nil && !b.MayRecur() {
			m.costs[b] = m.cost(b.In, body)
		} else if b.In.Rule.Kind == analysis.Kink {
			m.costs[b] = 1
		}
	}
	return m.costs[b]
}

// bodyOf returns the statements of b, if it has any of its own.
func bodyOf(b *analysis.Body) *ast.BlockStmt {
	if b.In.Rule.Kind != analysis.Code || b.In.Package == nil {
		return nil
	}
	switch syntax := b.Func.Syntax().(type) {
	case *ast.FuncDecl:
		return syntax.Body
	case *ast.FuncLit:
		return syntax.Body
	}
	return nil
}

// spend returns the statement by which a form pays for the code.
func (w *writer) spend(code ...ast.Node) string {
	if w.form == nil {
		return ""
	}
	return w.form.method("Spend", strconv.Itoa(w.form.cost(w.in, code...))) + "\n"
}

// entering returns what a function of a form starts with.
func (w *writer) entering(b *analysis.Body, body *ast.BlockStmt) (text string) {
	if w.form.taped {
		text = w.findProducts(body)
	}
	if b.MayRecur() {
		size := frameSize(b.Func)
		return text + w.spend(body) + fmt.Sprintf("%s.Stack(%d)\ndefer %[1]s.Stack(-%d)\n", w.form.engine, size)
	} else if b == w.A.Root.Body {
		return text + w.spend(body)
	}
	return text
}

// frameSize estimates the bytes that a call takes on the stack. A larger variable than maxLocal is on the heap.
func frameSize(fn *ssa.Function) (size int64) {
	const base, maxLocal = 256, 128 << 10
	sizes := types.SizesFor("gc", "amd64") // whatever the machine, so that all write the same file
	for _, block := range fn.Blocks {
		for _, instruction := range block.Instrs {
			if v, ok := instruction.(*ssa.Alloc); ok {
				size += min(2*sizes.Sizeof(v.Type().Underlying().(*types.Pointer).Elem()), maxLocal) // A genrt.Num is two floats wide.
			}
		}
	}
	return base + size
}

// leftOut spells a call of which only the arguments are evaluated. The body stands for the rest.
func (w *writer) leftOut(args arguments, results []place, body string) operand {
	var texts []string
	for _, o := range args.list {
		texts = append(texts, o.Text)
	}
	anything := place{Type: types.NewSlice(types.NewInterfaceType(nil, nil))}
	signature := w.Signature(append([]place{anything}, results...), 1, true, slices.Repeat([]string{"_"}, 1+len(results)))
	return w.tuple(fmt.Sprintf("func%s { %s }(%s)", signature, body, strings.Join(texts, ", ")), results)
}
