package generate

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/naive"
	"github.com/smoothad/smooth/internal/testkit/randgo"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

var (
	programCount = flag.Uint64("programs", 200, "how many programs TestRandomGo checks")
	firstSeed    = flag.Uint64("first", 0, "the seed of the first of them")
	showPrograms = flag.Bool("show", false, "print their source")
	keepModules  = flag.String("keep", "", "copy the modules that hold them into this `directory`")
)

// batchSize is the most programs in one module. Each module costs a load and a
// link, and the go command slows down on very large packages.
const batchSize = 150

// tracedEvery is the step between the seeds that also go through package trace, at
// the cost of compiling the model once more. It is odd, so half of them have loops with state.
const tracedEvery = 7

// TestRandomGo holds both back ends to two witnesses: the crisp value to the
// program that go build makes, and the smoothed value, gradient and Hessian to the
// naive enumerator, both by the plain walk and with merging forced. To look into a failure:
//
//	go test -v -run RandomGo ./internal/command/generate -first SEED -programs 1 -show -keep /tmp/seed
//
// A run of thousands of programs also needs -timeout 0.
func TestRandomGo(t *testing.T) {
	t.Parallel()
	var total randomTally
	t.Cleanup(func() {
		t.Logf("%d of %d programs agree, over %d paths; %d resume, and %d have a separated loop",
			total.agreed.Load(), *programCount, total.paths.Load(), total.resumed.Load(), total.separated.Load())
		t.Logf("%d have a loop that can merge; %d merged, not counting %d that also have a separated loop and may have",
			total.mergeable.Load(), total.merged.Load(), total.perhapsMerged.Load())
		if n := total.immoderate.Load(); n > 1+int64(*programCount/1000) {
			t.Errorf("the generator is at fault: %d programs grow too large to compare", n)
		}
	})
	end := *firstSeed + *programCount
	for first := *firstSeed; first < end; first += batchSize {
		t.Run(fmt.Sprint("from", first), func(t *testing.T) {
			t.Parallel()
			var programs []*randgo.Program
			for seed := first; seed < min(first+batchSize, end); seed++ {
				p, err := randgo.New(seed)
				if err != nil {
					t.Error(err)
					continue
				}
				if *showPrograms {
					showProgram(p)
				}
				programs = append(programs, p)
			}
			checkRandom(t, programs, &total)
		})
	}
}

type randomTally struct{ agreed, paths, resumed, separated, mergeable, merged, perhapsMerged, immoderate atomic.Int64 }

func showProgram(p *randgo.Program) {
	files := p.Plain(randomModule + "/model")
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Printf("-- %s --\n%s", name, files[name])
	}
	fmt.Printf("// at %v with sharpness %v\n", p.X, p.Sharpness)
}

// checkRandom checks programs in one module. If that cannot be built, it reports
// the programs at fault and goes on with the others.
func checkRandom(t *testing.T, programs []*randgo.Program, total *randomTally) {
	if len(programs) == 0 {
		return
	}
	b := newRandomBatch(t, programs)
	err := b.build()
	if err == nil {
		b.run(total)
	}
	b.discard()
	if err == nil {
		return
	}
	if len(programs) == 1 {
		t.Errorf("seed %d: %v", programs[0].Seed, err)
		return
	}
	blamed := linesBySeed(err.Error())
	var rest []*randgo.Program
	for _, p := range programs {
		if lines := blamed[p.Seed]; lines != nil {
			t.Errorf("seed %d: %s", p.Seed, strings.Join(lines[:min(len(lines), 3)], "\n"))
		} else {
			rest = append(rest, p)
		}
	}
	if len(rest) == len(programs) { // The error names no seed, so halving must find it.
		checkRandom(t, rest[:len(rest)/2], total)
		rest = rest[len(rest)/2:]
	}
	checkRandom(t, rest, total)
}

var seedInText = regexp.MustCompile(`[sS]eed(\d+)`)

// linesBySeed sorts lines by the first program whose file or model they name.
func linesBySeed(text string) map[uint64][]string {
	lines := map[uint64][]string{}
	for line := range strings.SplitSeq(text, "\n") {
		if m := seedInText.FindStringSubmatch(line); m != nil {
			seed, _ := strconv.ParseUint(m[1], 10, 64)
			lines[seed] = append(lines[seed], line)
		}
	}
	return lines
}

const randomModule = "example.com/user"

// randomBuildFlags save time by optimising only package plain, the witness of
// what go build makes. Of two patterns that match a package, the later holds.
var randomBuildFlags = []string{
	"-gcflags=" + randomModule + "/...=-N -l -e -dwarf=false",
	"-gcflags=" + randomModule + "/plain/...=-e -dwarf=false",
	"-ldflags=-s -w",
}

// randomBatch is a module that has each program three times: in package plain as
// it is, in package model to be translated, and in package oracle.
type randomBatch struct {
	t        *testing.T
	dir      string
	programs []*randgo.Program
	reports  map[uint64][]string
	compiled bool
}

func newRandomBatch(t *testing.T, programs []*randgo.Program) *randomBatch {
	b := &randomBatch{t: t, dir: testmod.New(t, nil), programs: programs}
	var table strings.Builder
	for _, p := range programs {
		testmod.Write(t, filepath.Join(b.dir, "plain"), p.Plain(randomModule+"/plain"))
		model, factor := sharpened(p)
		testmod.Write(t, filepath.Join(b.dir, "model"), model)
		testmod.Write(t, filepath.Join(b.dir, "oracle"), p.Oracle(randomModule+"/oracle", randomModule+"/naive"))
		traced := "nil"
		if p.Seed%tracedEvery == 0 {
			traced = "model." + p.Name + "Smooth[traced]"
		}
		fmt.Fprintf(&table, "\t{%#v, %v, %v, plain.%s, model.%[4]s, oracle.%[4]s, model.%[4]sGeneric, %s, model.New%[4]s},\n",
			p.X, p.Sharpness, factor, p.Name, traced)
	}
	imports := ""
	for _, name := range []string{"oracle", "plain", "model"} {
		imports += fmt.Sprintf("import %q\n", randomModule+"/"+name)
	}
	testmod.Write(t, b.dir, map[string]string{
		"main.go":     testmod.Read(t, "testdata", "random/main.go"),
		"calls.go":    testmod.Read(t, "testdata", "random/calls.go"),
		"programs.go": "package main\n\n" + imports + "\nvar programs = []program{\n" + table.String() + "}\n",
	})
	if err := os.CopyFS(filepath.Join(b.dir, "naive"), naive.Source); err != nil {
		t.Fatal(err)
	}
	return b
}

// globalLiteral is a function that no directive on a declaration covers.
var globalLiteral = regexp.MustCompile(`(?m)^var .*func\(.*\{$`)

// sharpened returns the files to translate. Every third program has a factor on all its functions,
// so it needs that much less sharpness.
func sharpened(p *randgo.Program) (files map[string]string, factor int) {
	files = p.Plain(randomModule + "/model")
	if p.Seed%3 != 0 || slices.ContainsFunc(slices.Collect(maps.Values(files)), globalLiteral.MatchString) {
		return files, 1
	}
	for name, text := range files {
		files[name] = strings.ReplaceAll(text, "\nfunc ", "\n//smooth:sharpen 4\nfunc ")
	}
	return files, 4
}

func (b *randomBatch) binary() string { return filepath.Join(b.dir, "random.exe") }

func (b *randomBatch) goCommand(verb string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.t.Context(), "go", slices.Concat([]string{verb}, randomBuildFlags, args)...)
	cmd.Dir = b.dir
	cmd.Env = append(cmd.Environ(), "GOGC=400") // gc spends much of its time collecting its own garbage
	return cmd
}

func (b *randomBatch) build() error {
	if err := b.translate(); err != nil {
		return err
	}
	// Package model has these instances already, and package main would compile them again.
	instances := "package model\n\nimport \"github.com/smoothad/smooth\"\n\n"
	for _, p := range b.programs {
		instances += fmt.Sprintf("var %sGeneric = %[1]sSmooth[smooth.Number[float64]]\n", p.Name)
	}
	testmod.Write(b.t, filepath.Join(b.dir, "model"), map[string]string{"instances.go": instances})
	b.compiled = true
	if out, err := b.goCommand("build", "-o", b.binary(), ".").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	return nil
}

func (b *randomBatch) translate() (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("the compiler panicked: %v\n%s", r, debug.Stack())
		}
	}()
	plan, err := Prepare(b.t.Context(), b.dir, "./model")
	if err != nil {
		return err
	}
	var messages strings.Builder
	for _, report := range plan.Reports {
		fmt.Fprintln(&messages, report.Message)
	}
	b.reports = linesBySeed(messages.String())
	return plan.Apply()
}

// discard frees the disk of the module and of its entries in the build cache,
// which nothing will ask for again. A long run would otherwise leave gigabytes.
func (b *randomBatch) discard() {
	if b.compiled {
		// Packages that did not compile have no entry, and make the command fail.
		archives, _ := b.goCommand("list", "-e", "-export", "-f", "{{.Export}}", "./...").Output()
		for archive := range strings.Lines(string(archives)) {
			if err := os.Remove(strings.TrimSpace(archive)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				b.t.Log(err)
			}
		}
	}
	if *keepModules != "" {
		name := fmt.Sprintf("%d-programs-from-%d", len(b.programs), b.programs[0].Seed)
		if err := os.CopyFS(filepath.Join(*keepModules, name), os.DirFS(b.dir)); err != nil {
			b.t.Error(err)
		}
	}
	if err := os.RemoveAll(b.dir); err != nil {
		b.t.Error(err)
	}
}

// randomOutcome is the line that testdata/random/main.go prints for a program.
type randomOutcome struct {
	Paths       int
	Faults      []string
	Miscompiled bool
	Immoderate  bool
	Forced      bool // both back ends met a limit below the number of paths
}

// run starts the binary, and again after each program that brings it down.
func (b *randomBatch) run(total *randomTally) {
	for next := 0; next < len(b.programs); {
		cmd := exec.CommandContext(b.t.Context(), b.binary(), strconv.Itoa(next))
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		out, err := cmd.Output()
		for line := range bytes.Lines(out) {
			var outcome randomOutcome
			if err := json.Unmarshal(line, &outcome); err != nil {
				b.t.Fatalf("seed %d printed %q: %v", b.programs[next].Seed, line, err)
			}
			b.record(b.programs[next].Seed, outcome, total)
			next++
		}
		if next < len(b.programs) {
			b.t.Errorf("seed %d: %v\n%s", b.programs[next].Seed, err, stderr.Next(2000))
			next++
		}
	}
}

func (b *randomBatch) record(seed uint64, outcome randomOutcome, total *randomTally) {
	reports := strings.Join(b.reports[seed], "\n")
	if outcome.Paths > randgo.MaxPaths {
		outcome.Faults = append(outcome.Faults, fmt.Sprintf("the generator is at fault: %d paths", outcome.Paths))
	}
	if outcome.Miscompiled {
		b.t.Logf("seed %d: gc gives another value with optimisation than without, so the latter counts", seed)
	}
	if len(outcome.Faults) > 0 {
		b.t.Errorf("seed %d: %s\n%s", seed, strings.Join(outcome.Faults, "\n"), reports)
		return
	}
	if outcome.Immoderate {
		b.t.Logf("seed %d: its values grow too large to compare, so it does not count", seed)
		total.immoderate.Add(1)
		return
	}
	total.agreed.Add(1)
	total.paths.Add(int64(outcome.Paths))
	if reports != "" && !strings.Contains(reports, "replays each path") {
		total.resumed.Add(1)
	}
	separated, mergeable := strings.Contains(reports, "smooths each iteration"), strings.Contains(reports, "merges the paths")
	if separated {
		total.separated.Add(1)
	}
	if mergeable {
		total.mergeable.Add(1)
	}
	// MaxPaths bounds each separated iteration by itself, while Result.Paths adds them
	// up. So with a separated loop even the plain walk may meet a lower limit.
	switch {
	case mergeable && outcome.Forced && separated:
		total.perhapsMerged.Add(1)
	case mergeable && outcome.Forced:
		total.merged.Add(1)
	case outcome.Forced && !separated:
		b.t.Errorf("seed %d: it met a limit below its number of paths, though no loop is said to merge or separate\n%s", seed, reports)
	}
}
