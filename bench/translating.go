package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/smoothad/smooth/internal/compiler"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// shapes are models that grow with a number of like parts. In a part, %[1]d is its number and
// %[2]d that of the next.
var shapes = []struct{ what, start, part, last string }{
	{"helpers that each call the next from three places", "return f0(x[0], 5) }\n",
		"func f%[1]d(v float64, k int) float64 {\nif k%%3 == 0 { return f%[2]d(v*1.01, k/2) }\nif k%%3 == 1 { return f%[2]d(v+0.1, k/2) }\nreturn f%[2]d(v, k/2)\n}\n",
		"func f%d(v float64, k int) float64 { return max(v, 1) }\n"},
	{"helpers that each have a loop to separate", "return f0(x) }\n",
		"func f%[1]d(x []float64) (sum float64) {\nfor _, v := range x {\nif v > %[1]d { sum += v }\n}\nreturn sum + f%[2]d(x)\n}\n",
		"func f%d(x []float64) float64 { return 0 }\n"},
	{"linked types behind an interface, each with a method", "return (&t0{v: x[0]}).at(x[1]) }\ntype part interface{ at(float64) float64 }\n",
		"type t%[1]d struct { v float64; next *t%[2]d }\nfunc (t *t%[1]d) at(v float64) float64 {\nt.next = &t%[2]d{v: t.v * v}\nreturn part(t.next).at(v)\n}\n",
		"type t%[1]d struct{ v float64 }\nfunc (t *t%[1]d) at(v float64) float64 { return max(t.v, v) }\n"},
	{"statements in one function", "s := x[0]\n", "if s = s*0.9 + %[1]d; s > %[2]d { s -= x[1] }\n", "return s + %d }\n"},
}

// translating measures how the compiler's time grows with the code that a model reaches.
func translating() {
	const parts = 200
	dir := must(os.MkdirTemp("", "smooth-bench-"))
	defer func() { check(os.RemoveAll(dir)) }()
	u := must(source.Load(context.Background(), source.Config{}))
	for _, s := range shapes {
		took := func(n int) time.Duration {
			var text strings.Builder
			text.WriteString("package m\n\n//smooth:model\nfunc F(x []float64) float64 {\n" + s.start)
			for i := range n {
				fmt.Fprintf(&text, s.part, i, i+1)
			}
			fmt.Fprintf(&text, s.last, n)
			name := filepath.Join(dir, "m.go")
			check(os.WriteFile(name, []byte(text.String()), 0o600))
			start := time.Now()
			pkg := must(u.Check("m", []string{name}))
			models, _ := compiler.Models(u, pkg)
			must(compiler.Compiler{Universe: u, Package: pkg}.Translate(models))
			return time.Since(start)
		}
		small, large := min(took(parts), took(parts)), took(10*parts)
		fmt.Printf("%d %s: %v; ten times as many: %.1f times the time\n", parts, s.what, small.Round(time.Millisecond), float64(large)/float64(small))
	}
}
