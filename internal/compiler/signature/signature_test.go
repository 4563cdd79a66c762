package signature

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

// Each function's comment gives its inputs, and then a letter for the role of each
// parameter: Data, x for Inputs, Input, Struct, Generator, OldGenerator or Context.
const forms = `package p

import (
	"context"
	old "math/rand"
	"math/rand/v2"
)

type (
	Rate   float64
	Market struct { Spot float64; Steps int; vol Rate }
	Sim    struct { n int; rng *rand.Rand }
	Point  struct { X, Y float64 }
	Gen    = *rand.Rand
	Option struct { Market; old.Zipf; Strike float64 }
)

func A(x []float64, k float64, m Market) float64            // [] x d d
func B(n int, a, _ float64, y []float64) (Rate, error)      // [a x[1]] d i i d
func C(rng Gen, x []float64, k float64) []float64           // [k] g d i
func D(ctx context.Context, m *Market, y []float64) float64 // [Spot vol] c s(i d i) d
func E(m Market, k float64, src rand.Source) float64        // [k] d i g
func F(r *old.Rand, x ...float64) float64                   // [] o x
func (m Market) G(r old.Source) float64                     // [Spot vol] s(i d i) o
func (m Market) H(n Market) float64                         // [Spot vol] d s(i d i)
func (s *Sim) I(a float64) float64                          // [a] s(d g) i
func N(o Option) float64                                    // [Spot vol Strike] s(i d i d i)
func O(p *Point, s Sim) float64                             // [X Y] s(i i) s(d g)
func J(n int, s Sim) float64                                // has no input
func K(a float64) (float64, bool)                           // must return
func L(a float64) error                                     // must return
func M[T any](a float64) float64 { return a }               // is generic
`

func roles(parts []Part) string {
	var letters []string
	for _, p := range parts {
		letter := string("dxisgoc"[p.Role])
		if p.Fields != nil {
			letter += "(" + roles(p.Fields) + ")"
		}
		letters = append(letters, letter)
	}
	return strings.Join(letters, " ")
}

func checkForms(t *testing.T) (*token.FileSet, *ast.File, *types.Package, *types.Info) {
	t.Helper()
	fset, info := token.NewFileSet(), &types.Info{Defs: map[*ast.Ident]types.Object{}}
	file, err := parser.ParseFile(fset, "p.go", forms, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := (&types.Config{Importer: importer.Default()}).Check("p", fset, []*ast.File{file}, info)
	if err != nil {
		t.Fatal(err)
	}
	return fset, file, pkg, info
}

func TestForms(t *testing.T) {
	fset, file, pkg, info := checkForms(t)
	for _, d := range file.Decls[2:] {
		decl := d.(*ast.FuncDecl)
		_, want, _ := strings.Cut(strings.Split(forms, "\n")[fset.Position(decl.Pos()).Line-1], "// ")
		m, err := Read(info.Defs[decl.Name].(*types.Func).Signature(), pkg)
		if err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s %v, want %s", decl.Name, err, want)
		} else if err == nil && fmt.Sprint(m.Names, " ", roles(m.Params)) != want {
			t.Errorf("%s: %v %s, want %s", decl.Name, m.Names, roles(m.Params), want)
		}
	}
}

func TestAllButPureInputsArePassed(t *testing.T) {
	_, _, pkg, _ := checkForms(t)
	for name, want := range map[string]string{"A": "k m", "B": "n y", "C": "rng x", "D": "ctx m y", "F": "r", "N": "o", "O": "s"} {
		m, err := Read(pkg.Scope().Lookup(name).(*types.Func).Signature(), pkg)
		if err != nil {
			t.Fatal(err)
		}
		var passed []string
		for _, p := range m.Params {
			if p.Passed() {
				passed = append(passed, p.Name())
			}
		}
		if got := strings.Join(passed, " "); got != want {
			t.Errorf("%s passes %q, want %q", name, got, want)
		}
	}
}
