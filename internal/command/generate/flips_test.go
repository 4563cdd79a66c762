package generate

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/randgo"
	"github.com/smoothad/smooth/internal/testkit/randsim"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// flipsModule lies within the library's path, so that it may import package boundary.
const flipsModule = "github.com/smoothad/smooth/flips"

const oracleLess = `package oracle

// Distances are those of the latest run.
var Distances []float64

// Tied has later comparisons with the same distance go with the flipped one.
var Tied bool

var flipped int

// Flip has comparison k of the next run go the other way.
func Flip(k int) { Distances, flipped = nil, k }

func less(a, b float64) bool {
	Distances = append(Distances, a-b)
	tied := Tied && flipped >= 0 && flipped < len(Distances) && Distances[flipped] == a-b
	return a < b != (tied || len(Distances)-1 == flipped)
}
`

// newFlipsModule returns a module with the checks of testdata/flips/main.go.
func newFlipsModule(t *testing.T) (dir string) {
	dir = testmod.New(t, map[string]string{"main.go": testmod.Read(t, "testdata", "flips/main.go"), "oracle/less.go": oracleLess})
	testmod.Write(t, dir, map[string]string{"go.mod": strings.Replace(testmod.Read(t, dir, "go.mod"), randomModule, flipsModule, 1)})
	return dir
}

// runChecks builds the module with the statements as its main function, which must print nothing.
func runChecks(t *testing.T, dir, statements string, imports ...string) {
	head := "package main\n\n"
	for _, path := range append(imports, flipsModule+"/model") {
		head += fmt.Sprintf("import %q\n", path)
	}
	testmod.Write(t, dir, map[string]string{"list.go": head + "\nfunc main() {\n" + statements + "}\n"})
	if out := testmod.Go(t, dir, "run", "-gcflags="+flipsModule+"/...=-N -l -dwarf=false", "-ldflags=-s -w", "."); out != "" {
		t.Error(out)
	}
}

// TestFlips holds the code that resumes to flips that are made by hand, and the sites to a list.
func TestFlips(t *testing.T) {
	t.Parallel()
	dir := newFlipsModule(t)
	if err := os.CopyFS(filepath.Join(dir, "model"), os.DirFS("testdata/flips/model")); err != nil {
		t.Fatal(err)
	}
	flipped := testmod.Read(t, dir, "model/flipped.go")
	testmod.Write(t, dir, map[string]string{"oracle/flipped.go": strings.NewReplacer("package model", "package oracle", "//smooth:", "// ").Replace(flipped)})
	var checks strings.Builder
	for _, m := range regexp.MustCompile(`estimate\nfunc (\w+)\(.*\*(old)?rand`).FindAllStringSubmatch(flipped, -1) {
		byHand := "oracle." + m[1]
		if m[2] != "" {
			byHand = "func(x []float64, rng *rand.Rand) float64 { return " + byHand + "(x, genrt.Old(rng)) }"
		}
		fmt.Fprintf(&checks, "subject(%q).checkFlips(model.%[1]sProgram(), %s)\n", m[1], byHand)
	}
	for _, m := range regexp.MustCompile(`// ((?:sites|refused):.*)\n//\n.*\nfunc (\w+)`).FindAllStringSubmatch(testmod.Read(t, dir, "model/sites.go"), -1) {
		fmt.Fprintf(&checks, "subject(%q).checkSites(model.%[1]sProgram(), %q)\n", m[2], m[1])
	}
	for _, report := range generate(t, dir, "./model").Reports {
		if strings.Contains(report.Message, "replays") {
			t.Error(report.Message)
		}
	}
	runChecks(t, dir, checks.String(), "math/rand/v2", "github.com/smoothad/smooth/genrt", flipsModule+"/oracle")
}

// twice declares a model under two names. A defer keeps the second from resuming.
const twice = `
//smooth:estimate
func Resumed%[1]s(%[2]s) float64 { return %[1]s(%[3]s) }

//smooth:estimate
func Replayed%[1]s(%[2]s) float64 {
	defer func() {}()
	return %[1]s(%[3]s)
}
`

// TestResumedFlipsAgreeWithReplayed compares the two printers on random Go and random simulations. The long form is
//
//	go test -v -run AgreeWithReplayed ./internal/command/generate -programs 2000 -timeout 0
func TestResumedFlipsAgreeWithReplayed(t *testing.T) {
	t.Parallel()
	count := uint64(4)
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "programs" {
			count = *programCount
		}
	})
	unmarked := strings.NewReplacer("//smooth:model", "//", "//smooth:estimate", "//")
	for first, end := *firstSeed, *firstSeed+count; first < end; first += batchSize {
		dir := newFlipsModule(t)
		files, wrappers, checks := map[string]string{}, "package model\n\nimport \"math/rand/v2\"\n\nvar _ rand.Source\n", ""
		for seed := first; seed < min(first+batchSize, end); seed++ {
			var name string
			var x []float64
			if seed%3 == 0 {
				p := randsim.New(seed)
				name, x, files[fmt.Sprintf("simulation%d.go", seed)] = p.Name, p.X, unmarked.Replace(p.Source)
				wrappers += fmt.Sprintf(twice, name, "x []float64, rng *rand.Rand", "x, rng")
			} else {
				p, err := randgo.New(seed)
				if err != nil {
					t.Fatal(err)
				}
				for file, text := range p.Plain(flipsModule + "/model") {
					files[file] = unmarked.Replace(text)
				}
				name, x = p.Name, p.X
				wrappers += fmt.Sprintf(twice, name, "x []float64", "x")
			}
			checks += fmt.Sprintf("subject(%q).compare(model.Resumed%[1]sProgram(), model.Replayed%[1]sProgram(), %#v)\n", name, x)
		}
		files["twice.go"] = wrappers
		testmod.Write(t, filepath.Join(dir, "model"), files)
		resumed := 0
		for _, report := range generate(t, dir, "./model").Reports {
			if strings.Contains(report.Message, " resumes ") {
				resumed++
			} else if strings.Contains(report.Message, "would not build") || strings.Contains(report.Message, "fault of its own") {
				t.Error(report.Message)
			} else if *showPrograms && strings.HasPrefix(report.Message, "Resumed") {
				t.Log(report.Message)
			}
		}
		t.Logf("from seed %d, %d programs resume", first, resumed)
		runChecks(t, dir, checks)
	}
}
