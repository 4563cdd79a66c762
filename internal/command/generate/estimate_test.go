package generate

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/randsim"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const (
	defaultSimulations = 20
	simulationRuns     = 60_000
	referenceRuns      = 300_000
	// recheckFactor multiplies both numbers of runs for a second look at a suspect.
	recheckFactor = 8
)

// testedMethods are the library's own choice, and boundaries even where they are slower.
var testedMethods = []estimate.Method{"", estimate.Boundaries}

func methodLabel(m estimate.Method) string { return cmp.Or(string(m), "auto") }

// TestRandomSimulations holds the estimates of generated programs to longer ones by differences,
// which need no translation. agreement_test.go says what counts as agreeing. The long form, and
// the way to look into one program:
//
//	go test -v -run RandomSimulations ./internal/command/generate -programs 500 -timeout 0
//	go test -v -run RandomSimulations ./internal/command/generate -first SEED -programs 1 -show
func TestRandomSimulations(t *testing.T) {
	t.Parallel()
	count := uint64(defaultSimulations)
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "programs" {
			count = *programCount
		}
	})
	var tally simulationTally
	t.Cleanup(func() { tally.report(t) })
	end := *firstSeed + count
	for first := *firstSeed; first < end; first += batchSize {
		t.Run(fmt.Sprint("from", first), func(t *testing.T) {
			t.Parallel()
			var programs []*randsim.Program
			for seed := first; seed < min(first+batchSize, end); seed++ {
				programs = append(programs, randsim.New(seed))
			}
			binary := buildSimulations(t, programs)
			for _, p := range programs {
				t.Run(p.Name, func(t *testing.T) {
					t.Parallel()
					simulation{p, binary}.check(t, &tally)
				})
			}
		})
	}
}

// buildSimulations returns testdata/estimate/main.go, built with the programs and their translations.
func buildSimulations(t *testing.T, programs []*randsim.Program) (binary string) {
	files := map[string]string{"main.go": testmod.Read(t, "testdata", "estimate/main.go")}
	var table strings.Builder
	for _, p := range programs {
		files[fmt.Sprintf("model/seed%d.go", p.Seed)] = p.Source
		fmt.Fprintf(&table, "\t%q: model.%[1]sProgram,\n", p.Name)
	}
	files["programs.go"] = fmt.Sprintf("package main\n\nimport %q\nimport %q\n\nvar programs = map[string]func() estimate.Program{\n%s}\n",
		randomModule+"/model", "github.com/smoothad/smooth/estimate", &table)
	dir := testmod.New(t, files)
	generate(t, dir, "./model")
	binary = filepath.Join(dir, "estimate.exe")
	testmod.Go(t, dir, "build", "-gcflags=-dwarf=false", "-ldflags=-s -w", "-o", binary, ".")
	return binary
}

// simulation is a program with the binary that holds it.
type simulation struct {
	*randsim.Program
	binary string
}

// estimate has a process to itself, so that a crash or an endless flip is blamed on its program.
func (s simulation) estimate(t *testing.T, method estimate.Method, runs int, seed uint64) estimate.Result {
	request, err := json.Marshal(map[string]any{
		"Name": s.Name, "X": s.X, "Scale": s.Scale, "Method": method, "Runs": runs,
		"Seed": s.Seed<<8 | seed, // Programs that shared their noise would err together.
	})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, s.binary)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(request), &stderr
	var result estimate.Result
	out, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(out, &result)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s", methodLabel(method), cmp.Or(ctx.Err(), err), stderr.Next(2000))
	}
	return result
}

func (s simulation) check(t *testing.T, tally *simulationTally) {
	defer func() {
		if t.Failed() || *showPrograms {
			t.Logf("-first %d -programs 1\nat    %v\nscale %.4g\n%s", s.Seed, s.X, s.Scale, s.Source)
		}
	}()
	reference := s.estimate(t, estimate.Differences, referenceRuns, 0)
	var longReference estimate.Result
	for i, method := range testedMethods {
		first := comparison{s.estimate(t, method, simulationRuns, uint64(1+i)), reference}
		tally.add(method, simulationOutcome{s.Program, first})
		if *showPrograms {
			t.Logf("%s: %v", methodLabel(method), first)
		}
		switch {
		case first.blatant():
			t.Errorf("%s is far from differences: %v", methodLabel(method), first)
		case first.suspect():
			if longReference.Runs == 0 {
				longReference = s.estimate(t, estimate.Differences, recheckFactor*referenceRuns, 16)
			}
			second := comparison{s.estimate(t, method, recheckFactor*simulationRuns, uint64(17+i)), longReference}
			if second.confirms(first) {
				t.Errorf("%s disagrees with differences: %v\nand again: %v", methodLabel(method), first, second)
			}
		}
	}
}

type simulationOutcome struct {
	*randsim.Program
	comparison
}

// simulationTally collects the first comparison of each program, by the method that was asked for.
type simulationTally struct {
	mu       sync.Mutex
	outcomes map[estimate.Method][]simulationOutcome
}

func (s *simulationTally) add(method estimate.Method, o simulationOutcome) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.outcomes == nil {
		s.outcomes = map[estimate.Method][]simulationOutcome{}
	}
	s.outcomes[method] = append(s.outcomes[method], o)
}

// particulars are the places and numbers by which reasons of one kind differ.
var particulars = regexp.MustCompile(`\S+\.go[:\d]*|-?\d[\d.]*(e[-+]?\d+)?`)

func (s *simulationTally) report(t *testing.T) {
	for _, method := range testedMethods {
		outcomes := s.outcomes[method]
		var text strings.Builder
		var all []comparison
		used, hostile, suspects, reasons := 0, 0, 0, map[string]int{}
		for _, o := range outcomes {
			all = append(all, o.comparison)
			if o.got.Method == estimate.Boundaries {
				used++
				if o.Hostile {
					hostile++
				}
			} else {
				reasons[particulars.ReplaceAllString(cmp.Or(o.got.Fallback, "differences seemed faster"), "#")]++
			}
			if o.suspect() {
				suspects++
			}
		}
		fmt.Fprintf(&text, "%s: %d of %d programs used boundaries, %d of them hostile; %d were suspects\n", methodLabel(method), used, len(outcomes), hostile, suspects)
		for _, reason := range slices.Sorted(maps.Keys(reasons)) {
			fmt.Fprintf(&text, "%4d did not, because %s\n", reasons[reason], reason)
		}
		c := coverageOf(all)
		fmt.Fprintf(&text, "%v\nthe worst programs:\n", c)
		slices.SortFunc(outcomes, func(a, b simulationOutcome) int { return cmp.Compare(b.worst(), a.worst()) })
		for _, o := range outcomes[:min(len(outcomes), 5)] {
			fmt.Fprintf(&text, "  seed %d, %d inputs, by %s: %.1f errors; %s\n", o.Seed, len(o.X), o.got.Method, o.worst(), strings.Join(o.Features, " | "))
		}
		t.Log(&text)
		// Half the programs are not hostile. Were they all to fall back, differences would only be held to themselves.
		if method == estimate.Boundaries && len(outcomes) >= 10 && used < len(outcomes)/3 {
			t.Errorf("only %d of %d programs used boundaries when asked to", used, len(outcomes))
		}
		if !c.honest() {
			t.Errorf("%s: %v; about 95%% should", methodLabel(method), c)
		}
	}
}
