package generate

import (
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

func generate(t *testing.T, dir string, patterns ...string) *Plan {
	t.Helper()
	plan, err := Prepare(t.Context(), dir, patterns...)
	if err == nil {
		err = plan.Apply()
	}
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// replaying returns why each model that does not resume does not.
func replaying(plan *Plan) map[string]string {
	reasons := map[string]string{}
	for _, report := range plan.Reports {
		if name, why, ok := strings.Cut(report.Message, " replays each path, because "); ok {
			reasons[name] = why
		}
	}
	return reasons
}

// fallbacks are the models of the corpus that cannot resume, with a word of the reason.
// Those named Slow… need not resume.
var fallbacks = map[string]string{
	"Vector": "several results", "Deferred": "defers", "Maps": "map",
	"SortingBy": "function value", "Recursion": "function value",
	"ExactDraws": "random numbers", "ExactUnevenDraws": "random numbers", "ExactStoredDraws": "random numbers", "AlikeDeferred": "defers",
	"Closures": "function value", "Ranges": "string", "Order": "later call", "Interfaces": "function value", "Spatial": "whole structs", "Equality": "whole structs", "Slices": "global",
}

// corpusModel finds the models that take only their inputs.
var corpusModel = regexp.MustCompile(`model\nfunc (\w+)\(x \[\]float64\) (float64|\()`)

func TestCorpus(t *testing.T) {
	t.Parallel()
	dir := testmod.New(t, nil)
	if err := os.CopyFS(dir, os.DirFS("testdata/corpus")); err != nil {
		t.Fatal(err)
	}
	listed := "package corpus\n\nvar listed = []subject{\n"
	whole, table := "package corpus\n\nimport \"math\"\n\nvar never = math.Inf(-1)\n", "var unseparated = map[string]func([]fused) fused{\n"
	names, _ := filepath.Glob("testdata/corpus/*.go")
	for _, name := range names {
		for _, m := range corpusModel.FindAllStringSubmatch(testmod.Read(t, ".", name), -1) {
			listed += fmt.Sprintf("{%q, %[1]s, %[1]sSmooth[fused], New%[1]s},\n", m[1])
			if strings.HasPrefix(m[1], "Exact") || strings.HasPrefix(m[1], "Alike") {
				whole += fmt.Sprintf("\n//smooth:model\nfunc Whole%s(x []float64) float64 { return max(%[1]s(x), never) }\n", m[1])
				table += fmt.Sprintf("%q: Whole%[1]sSmooth[fused],\n", m[1])
			}
		}
	}
	testmod.Write(t, dir, map[string]string{"listed_test.go": listed + "}\n\n" + table + "}\n", "whole.go": whole})

	plan := generate(t, dir, "./...")
	for name, why := range replaying(plan) {
		if want := fallbacks[strings.TrimPrefix(name, "Whole")]; !strings.HasPrefix(name, "Slow") && (want == "" || !strings.Contains(why, want)) {
			t.Errorf("%s replays, because %s", name, why)
		}
	}
	separated, starts := map[string]bool{}, map[string]bool{}
	for _, report := range plan.Reports {
		name, rest, _ := strings.Cut(report.Message, " ")
		separated[name] = separated[name] || strings.HasPrefix(rest, "smooths each iteration")
		if strings.HasPrefix(rest, "smooths each iteration") {
			starts[fmt.Sprint(filepath.Base(report.Position.Filename), report.Position.Line)] = true
		}
	}
	for i, line := range strings.Split(testmod.Read(t, dir, "cells.go"), "\n") {
		if is := starts[fmt.Sprint("cells.go", i+1)]; is != strings.HasSuffix(line, "// alone") {
			t.Errorf("a region starts at cells.go:%d: %v", i+1, is)
		}
	}
	for name, is := range separated {
		if is != strings.HasPrefix(name, "Exact") && regexp.MustCompile(`^(Exact|Alike|Whole)`).MatchString(name) {
			t.Errorf("%s is separated: %v", name, is)
		}
	}
	for name, text := range plan.writes {
		if formatted, err := format.Source(text); err != nil || string(formatted) != string(text) {
			t.Errorf("%s is not formatted: %v", name, err)
		}
	}
	testmod.Go(t, dir, "vet", "./...")
	testmod.Go(t, dir, "test", ".")
	for _, pattern := range []string{"./...", ".", "./hidden"} {
		if stale := generate(t, dir, pattern).Stale(); stale != nil {
			t.Errorf("a second run on %s changed %v", pattern, stale)
		}
	}
}

const randomTest = `package random

import (
	"math"
	"slices"
	"testing"

	"github.com/smoothad/smooth"
)

type number = smooth.Number[float64]

type program struct {
	original  func([]float64) float64
	generic   func([]number) number
	maker     func(smooth.Options) (*smooth.Evaluator[float64], error)
	x         []float64
	sharpness float64
	truth     []float64
}

func Test(t *testing.T) {
	for i, p := range programs {
		agree := func(what string, got, want []float64, tol float64) {
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tol*max(1, math.Abs(b)) }) {
				t.Errorf("program %d: %s = %v, want %v", i, what, got, want)
			}
		}
		flat := func(r smooth.Result, err error) []float64 {
			if err != nil {
				t.Fatal(i, err)
			}
			return append(r.Gradient, r.Value)
		}
		crisp, _ := p.maker(smooth.Options{Sharpness: math.Inf(1)})
		agree("the crisp value", flat(crisp.Value(t.Context(), p.x)), []float64{p.original(p.x)}, 1e-14)
		o := smooth.Options{Sharpness: p.sharpness, Workers: i % 3}
		generic := flat(smooth.Gradient(p.generic, p.x, o))
		agree("the generic translation", generic, p.truth, 1e-11)
		e, _ := p.maker(o)
		agree("the Evaluator", flat(e.Gradient(t.Context(), nil, p.x)), generic, 1e-12)
	}
}
`

func TestRandomPrograms(t *testing.T) {
	t.Parallel()
	const n = 500
	var models, table strings.Builder
	for seed := range uint64(n) {
		p, name := randprog.New(seed), fmt.Sprint("Seed", seed)
		truth := p.Enumerate()
		models.WriteString(p.Source(name))
		fmt.Fprintf(&table, "{%s, %[1]sSmooth[number], New%[1]s, %#v, %v, %#v},\n", name, p.X, p.Sharpness, append(truth.Gradient, truth.Value))
	}
	dir := testmod.New(t, map[string]string{
		"random.go":      "package random\n" + randprog.Prelude + models.String(),
		"random_test.go": randomTest + "\nvar programs = []program{\n" + table.String() + "}\n",
	})
	if replaying := replaying(generate(t, dir, ".")); len(replaying) > 0 {
		t.Errorf("%d of %d do not resume: %v", len(replaying), n, replaying)
	}
	testmod.Go(t, dir, "test", "-vet=off", "-gcflags=-N -l", ".")
}
