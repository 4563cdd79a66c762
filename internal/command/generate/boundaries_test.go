package generate

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/testkit/randgo"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const trialModule = source.Library + "/trial"

// newTrialModule returns a user's module that may import testdata/trial.
func newTrialModule(t *testing.T) string {
	dir := testmod.New(t, map[string]string{
		"trial/go.mod":   "module " + trialModule + "\n\ngo 1.26\n",
		"trial/trial.go": testmod.Read(t, "testdata/trial", "trial.go"),
	})
	testmod.Write(t, dir, map[string]string{"go.mod": testmod.Read(t, dir, "go.mod") + fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => ./trial\n", trialModule)})
	return dir
}

// copyUnmarked copies a directory of testdata, without its tests and the directive //smooth:model.
func copyUnmarked(t *testing.T, dir, from string) {
	err := fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasSuffix(name, "_test.go") {
			testmod.Write(t, dir, map[string]string{name: unmarked(testmod.Read(t, from, name))})
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func unmarked(text string) string { return strings.ReplaceAll(text, "//smooth:model", "//") }

// subject is a func(x []float64) float64, with a point to try it about.
type subject struct {
	name string
	x    []float64
}

// tryForms has each subject of a package translated as it is, and with a defer, which keeps it from resuming.
// It holds both to the original and to each other, and returns why some have no boundaries.
func tryForms(t *testing.T, dir, path, pkg string, subjects []subject) (refused map[string]string) {
	models, checks := "package "+pkg+"\n", ""
	for _, s := range subjects {
		models += fmt.Sprintf("\n//smooth:estimate\nfunc Direct%s(x []float64) float64 { return %[1]s(x) }\n", s.name) +
			fmt.Sprintf("\n//smooth:estimate\nfunc Replayed%s(x []float64) float64 {\ndefer func() {}()\nreturn %[1]s(x)\n}\n", s.name)
		checks += fmt.Sprintf("t.Run(%q, func(t *testing.T) { trial.Check(t, %#v, Direct%[1]sProgram(), Replayed%[1]sProgram()) })\n", s.name, s.x)
	}
	testmod.Write(t, filepath.Join(dir, path), map[string]string{
		"tried.go":      models,
		"tried_test.go": fmt.Sprintf("package %s\n\nimport (\n\"testing\"\n%q\n)\n\nfunc TestTried(t *testing.T) {\n%s}\n", pkg, trialModule, checks),
	})
	plan, resumed, refused := generate(t, dir, "./"+path), 0, map[string]string{}
	for _, note := range plan.Notes {
		name, _, _ := strings.Cut(note.Message, " ")
		if _, why, ok := strings.Cut(note.Message, "It cannot be translated, because "); ok {
			refused[strings.TrimPrefix(strings.TrimPrefix(name, "Direct"), "Replayed")] = why
		}
	}
	for _, report := range plan.Reports {
		if resumes := strings.Contains(report.Message, " resumes each flip"); isOwnFault(report.Message) || resumes && strings.HasPrefix(report.Message, "Replayed") {
			t.Error(report.Message)
		} else if resumes {
			resumed++
		}
	}
	if *keepModules != "" {
		if err := os.CopyFS(filepath.Join(*keepModules, filepath.Base(t.Name())), os.DirFS(dir)); err != nil {
			t.Error(err)
		}
	}
	jumps := 0
	for _, m := range regexp.MustCompile(`(\d+) jumps\n`).FindAllStringSubmatch(failures(t, dir, path), -1) {
		n, _ := strconv.Atoi(m[1])
		jumps += n
	}
	t.Logf("of %d models, %d have no boundaries and %d resume; flips explain %d jumps", len(subjects), len(refused), resumed, jumps)
	return refused
}

// failures runs the tests of a package, reports those that fail, and returns the log.
func failures(t *testing.T, dir, path string) string {
	cmd := exec.CommandContext(t.Context(), "go", slices.Concat([]string{"test", "-v", "-vet=off", "-timeout=2m"}, randomBuildFlags, []string{"./" + path})...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, regexp.MustCompile(`(?m)^(=== RUN.*|.* jumps|\s*--- PASS.*)\n`).ReplaceAll(out, nil))
	}
	return string(out)
}

func isOwnFault(why string) bool {
	return strings.Contains(why, "would not build") || strings.Contains(why, "the compiler failed")
}

// manyPrograms reports whether the flag -programs was given, which asks for a long run.
func manyPrograms() (given bool) {
	flag.Visit(func(f *flag.Flag) { given = given || f.Name == "programs" })
	return given
}

func TestEstimatedModels(t *testing.T) {
	t.Parallel()
	dir := newTrialModule(t)
	if err := os.CopyFS(dir, os.DirFS("testdata/estimated")); err != nil {
		t.Fatal(err)
	}
	plan := generate(t, dir, ".")
	said := fmt.Sprint(plan.Notes, plan.Reports)
	for _, want := range []string{
		"Concurrent will be estimated by differences alone", "Both resumes each flip", "Both resumes at its splits",
		"Tallied replays each flip, because it defers", "Tallied runs only its own iteration",
	} {
		if !strings.Contains(said, want) || isOwnFault(said) {
			t.Errorf("want %q in %s", want, said)
		}
	}
	if log := failures(t, dir, "."); strings.Contains(log, "flipped") {
		t.Errorf("a flipped run has printed:\n%s", log)
	}
}

func TestMisusesOfTheDirectiveEstimate(t *testing.T) {
	t.Parallel()
	const f = "//smooth:estimate\nfunc F(x float64) float64 { return x }\n"
	files, wants := map[string]string{}, []string(nil)
	for text, want := range map[string]string{
		f + "var FProgram int": "user.go:4:5: the translation of F needs the name FProgram",
		"//smooth:estimate\nfunc F(x []float64) []float64 { return x }":                                                       "F must return one float64",
		"type T struct{}\n//smooth:estimate\nfunc (T) F(x float64) float64 { return x }\n" + strings.Replace(f, "F", "TF", 1): "needs the name TFProgram",
	} {
		files[fmt.Sprintf("p%d/user.go", len(files))], wants = "package user\n"+text, append(wants, want)
	}
	_, err := Prepare(t.Context(), testmod.New(t, files), "./...")
	for _, want := range wants {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// unflippable are the models of the corpus that have no boundaries, with a word of the reason.
var unflippable = map[string]string{
	"SlowInterfaces": "Mutex", "SlowContainers": "channel", "SlowSelfReference": "channel", "SlowRecovery": "recovers", "SlowHidden": "comes from its data",
	"SlowMatrices": "change", "SlowSolvedByValue": "change", "SlowErrors": "change", "SlowScratch": "change",
	"SlowOptions": "PutUint16", "SlowMapOrder": "map", "SlowSpecial": "goroutine",
}

// TestBoundariesOfTheCorpus takes all of that only in a long run.
func TestBoundariesOfTheCorpus(t *testing.T) {
	t.Parallel()
	dir := newTrialModule(t)
	copyUnmarked(t, dir, "testdata/corpus")
	testmod.Write(t, dir, map[string]string{"forms.go": testmod.Read(t, "testdata/corpus", "forms.go")}) // which calls its own translation
	var subjects []subject
	names, _ := filepath.Glob("testdata/corpus/*.go")
	for _, name := range names {
		for i, m := range corpusModel.FindAllStringSubmatch(testmod.Read(t, ".", name), -1) {
			if manyPrograms() || i%3 == 0 && !strings.HasPrefix(m[1], "Slow") {
				subjects = append(subjects, subject{m[1], []float64{0.1, -0.2, 0.3}})
			}
		}
	}
	for name, why := range tryForms(t, dir, ".", "corpus", subjects) {
		if want := unflippable[name]; want == "" || !strings.Contains(why, want) {
			t.Errorf("%s has no boundaries, because %s", name, why)
		}
	}
}

// TestBoundariesOfRandomGo takes the flags of TestRandomGo.
func TestBoundariesOfRandomGo(t *testing.T) {
	t.Parallel()
	end := *firstSeed + 15
	if manyPrograms() {
		end = *firstSeed + *programCount
	}
	for first := *firstSeed; first < end; first += batchSize {
		t.Run(fmt.Sprint("from", first), func(t *testing.T) {
			dir := newTrialModule(t)
			var subjects []subject
			for seed := first; seed < min(first+batchSize, end); seed++ {
				p, err := randgo.New(seed)
				if err != nil {
					t.Fatal(err)
				}
				for name, text := range p.Plain(randomModule + "/model") {
					testmod.Write(t, dir, map[string]string{"model/" + name: unmarked(text)})
				}
				subjects = append(subjects, subject{p.Name, p.X})
			}
			for name, why := range tryForms(t, dir, "model", "model", subjects) {
				if !strings.Contains(why, "a global") {
					t.Errorf("%s has no boundaries, because %s", name, why)
				}
			}
		})
	}
}
