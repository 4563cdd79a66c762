package randprog

import (
	"fmt"
	"strings"
)

// Prelude is what a file of printed programs needs after its package clause.
const Prelude = `
import "math"

var _ = math.Pi

func lifted(v float64) float64 { return 1 + v*v }
`

// Source returns p as plain Go: a model of the given name, and its helpers.
func (p *Program) Source(name string) string {
	w := &printer{name: name}
	w.line("\n//smooth:model\nfunc %s(x []float64) float64 {\nc := [%d]float64{x[2], 0.25}\nreturn %s(x, &c, x[0])\n}", name, cells, w.function(0))
	for n, body := range p.functions {
		w.line("\nfunc %s(x []float64, c *[%d]float64, v0 float64) float64 {\nv1, v2, i := x[1], 0.5, 0\n_ = i", w.function(n), cells)
		w.block(body)
		w.line("}")
	}
	return w.String()
}

type printer struct {
	strings.Builder
	name   string
	labels int
	label  string // of the innermost loop
}

func (w *printer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *printer) function(n int) string { return fmt.Sprintf("part%dOf%s", n, w.name) }

func (w *printer) block(block []stmt) {
	for _, s := range block {
		switch s.kind {
		case assign:
			w.line("%v = %v", s.target, s.value)
		case increase:
			w.line("%v += %v", s.target, s.value)
		case call:
			w.line("%v = %s(x, c, %v)", s.target, w.function(s.n), s.value)
		case branch:
			w.sides(s, "if %v {", "} else {")
		case choice:
			w.sides(s, "switch {\ncase %v:", "default:")
		case loop:
			w.loop(s)
		case leave:
			w.line("break %s", w.label)
		case skip:
			w.line("continue")
		case result:
			w.line("return %v", s.value)
		}
	}
}

func (w *printer) sides(s stmt, open, between string) {
	w.line(open, s.test)
	w.block(s.body)
	w.line("%s", between)
	w.block(s.other)
	w.line("}")
}

func (w *printer) loop(s stmt) {
	defer func(outer string) { w.label = outer }(w.label)
	w.labels++
	w.label = fmt.Sprint("loop", w.labels)
	if leaves(s.body) {
		w.line("%s:", w.label)
	}
	if w.labels%2 == 0 {
		w.line("for i := range %d {\n_ = i", s.n)
	} else {
		w.line("for i := 0; i < %d; i++ {", s.n)
	}
	w.block(s.body)
	w.line("}")
}

func leaves(block []stmt) bool {
	for _, s := range block {
		if s.kind == leave || s.kind != loop && (leaves(s.body) || leaves(s.other)) {
			return true
		}
	}
	return false
}

func (e *expr) String() string {
	switch e.kind {
	case constant:
		return fmt.Sprintf("(%.3f)", e.value)
	case input:
		return fmt.Sprintf("x[%d]", e.index)
	case variable:
		return fmt.Sprint("v", e.index)
	case element:
		return fmt.Sprintf("c[(i+%d)%%%d]", e.index, cells)
	case counter:
		return "float64(i)"
	}
	return fmt.Sprintf([...]string{
		sum: "(%v + %v)", difference: "(%v - %v)", product: "(%v * %v)", quotient: "(%v / lifted(%v))",
		negation: "(-%[1]v)", sine: "math.Sin(%[1]v)", tanh: "math.Tanh(%[1]v)", root: "math.Sqrt(lifted(%[1]v))",
		absolute: "math.Abs(%[1]v)", smaller: "min(%v, %v)", larger: "math.Max(%v, %v)",
	}[e.kind], e.a, e.b)
}

func (c *cond) String() string {
	switch c.kind {
	case even:
		return "i%2 == 0"
	case and:
		return fmt.Sprintf("(%v && %v)", c.left, c.right)
	case or:
		return fmt.Sprintf("(%v || %v)", c.left, c.right)
	case not:
		return fmt.Sprintf("!(%v)", c.left)
	}
	return fmt.Sprintf("%v %s %v", c.a, [...]string{"<", "<=", ">", ">=", "==", "!="}[c.kind], c.b)
}
