package generate

import (
	"fmt"
	"go/ast"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/compiler"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const gonumTest = `package functions

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/smoothad/smooth"
)

// check tries each size of input that the function accepts.
func check[F interface{ Func([]float64) float64 }](t *testing.T, f F, maker func(F, smooth.Options) (*smooth.Evaluator[float64], error)) {
	e, _ := maker(f, smooth.Options{Sharpness: math.Inf(1)})
	r, tried := rand.New(rand.NewPCG(1, 1)), 0
	for n := 1; n <= 12; n++ {
		x := make([]float64, n)
		for i := range x {
			x[i] = 0.3 + r.Float64()
		}
		value, ok := func() (y float64, ok bool) {
			defer func() { ok = recover() == nil }()
			return f.Func(x), true
		}()
		if !ok {
			continue
		}
		tried++
		want, tol := fd.Gradient(nil, f.Func, x, &fd.Settings{Formula: fd.Central, Step: 1e-6}), 1e-6*max(1, math.Abs(value))
		switch g := any(f).(type) {
		case interface{ Grad(grad, x []float64) }:
			g.Grad(want, x)
			tol = 1e-11
		case interface{ Grad(grad, x []float64) []float64 }:
			g.Grad(want, x)
			tol = 1e-11
		}
		got, err := e.Gradient(t.Context(), nil, x)
		if err != nil || math.Abs(got.Value-value) > 1e-13*max(1, math.Abs(value)) {
			t.Fatalf("%T at %v: %v, %v, want %v", f, x, got.Value, err, value)
		}
		for i := range x {
			if math.Abs(got.Gradient[i]-want[i]) > tol*max(1, math.Abs(want[i])) {
				t.Errorf("%T at %v: %v, want %v", f, x, got.Gradient, want)
			}
		}
	}
	if tried == 0 {
		t.Errorf("%T took no input", f)
	}
}
`

// The functions are read from the module cache; they are not this project's.
func TestGonumsOptimisationFunctions(t *testing.T) {
	t.Parallel()
	from := strings.TrimSpace(testmod.Go(t, ".", "list", "-f", "{{.Dir}}", "gonum.org/v1/gonum/optimize/functions"))
	files := map[string]string{}
	for _, name := range []string{"functions.go", "minsurf.go", "vlse.go"} {
		files[name] = testmod.Read(t, from, name)
	}
	files["types.go"] = "package functions\n\ntype Minimum struct {\nX []float64\nF float64\nGlobal bool\n}\n\nconst badInputDim = \"size\"\n"
	dir := testmod.New(t, files)
	u, err := source.Load(t.Context(), source.Config{Dir: dir}, ".")
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := u.Package("example.com/user")
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]string{"MinimalSurface": "NewMinimalSurface(4, 5)", "Plassmann": "Plassmann{L: 39, Beta: 0.01}"}
	var translated []*compiler.Model
	calls := ""
	for _, file := range pkg.Files {
		for _, d := range file.Decls {
			decl, ok := d.(*ast.FuncDecl)
			if !ok || decl.Name.Name != "Func" {
				continue
			}
			m, err := compiler.NewModel(u, pkg, decl)
			if err != nil {
				t.Fatal(err)
			}
			name := strings.TrimSuffix(m.Generic(), "FuncSmooth")
			if values[name] == "" {
				values[name] = name + "{}"
			}
			translated, calls = append(translated, m), calls+fmt.Sprintf("check(t, %s, %s)\n", values[name], m.Constructor())
		}
	}
	if len(translated) != 48 {
		t.Errorf("%d functions, want 48", len(translated))
	}
	out, err := compiler.Compiler{Universe: u, Package: pkg}.Translate(translated)
	if err != nil {
		t.Fatal(err)
	}
	written := map[string]string{"functions_test.go": gonumTest + "\nfunc Test(t *testing.T) {\n" + calls + "}\n"}
	for _, f := range out.Files {
		written[strings.TrimPrefix(f.Path, dir)] = string(f.Text)
	}
	testmod.Write(t, dir, written)
	testmod.Go(t, dir, "test", ".")
}
