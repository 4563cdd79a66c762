// Package docs tests the manual.
package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

var (
	number = regexp.MustCompile(`-?\d+(\.\d+)?(e[-+]\d+)?`)
	link   = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
)

// blocks returns the fenced blocks of a page that are in the given language.
func blocks(page, language string) (texts []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		texts = append(texts, match[1])
	}
	return texts
}

// runConsole runs each command of a page, and wants the lines below it, up to an
// ellipsis. Numbers may differ in their last digits.
func runConsole(t *testing.T, page, dir, smooth string) {
	for _, entry := range strings.Split("\n"+strings.Join(blocks(page, "console"), ""), "\n$ ")[1:] {
		line, want, _ := strings.Cut(entry, "\n")
		args := strings.Fields(line)
		cmd := exec.Command(map[string]string{"go": "go", "smooth": smooth}[args[0]], args[1:]...)
		cmd.Dir, cmd.Stderr = dir, t.Output()
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", line, err, out)
		}
		want, _, cut := strings.Cut(want, "…")
		if want = strings.TrimSpace(want); want == "" {
			continue
		}
		lines := strings.Split(strings.TrimSpace(string(out)), "\n")
		if cut {
			lines = lines[:min(len(lines), strings.Count(want, "\n")+1)]
		}
		got := strings.Join(lines, "\n")
		if number.ReplaceAllString(got, "0") != number.ReplaceAllString(want, "0") || approx.Worst(numbers(got), numbers(want)) > 1e-7 {
			t.Errorf("%s printed\n%s\nwant\n%s", line, out, want)
		}
	}
}

func numbers(text string) (values []float64) {
	for _, digits := range number.FindAllString(text, -1) {
		v, _ := strconv.ParseFloat(digits, 64)
		values = append(values, v)
	}
	return values
}

// nameOf splits a Go block into the file that its first line names, and the rest.
func nameOf(block string) (name, rest string) {
	name, rest, _ = strings.Cut(strings.TrimPrefix(block, "// "), "\n")
	return name, rest
}

func TestTheManualsCodeRuns(t *testing.T) {
	smooth := filepath.Join(t.TempDir(), "smooth.exe")
	testmod.Go(t, "..", "build", "-o", smooth, "./cmd/smooth")
	pages, _ := filepath.Glob("*.md")
	for _, name := range pages {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			page, files := testmod.Read(t, ".", name), map[string]string{}
			for _, block := range blocks(page, "go") {
				file, _ := nameOf(block)
				files[file] = block
			}
			if example := map[string]string{"estimating.md": "bakery", "extending.md": "shop", "minimising.md": "thermostat"}[name]; example != "" {
				quotesTheCheckout(t, page)
				runConsole(t, page, "../examples/"+example, smooth)
			} else if len(files) > 0 {
				dir := testmod.New(t, files)
				testmod.Go(t, dir, "mod", "edit", "-tool", "github.com/smoothad/smooth/cmd/smooth")
				runConsole(t, page, dir, smooth)
			}
		})
	}
}

// quotesTheCheckout wants each Go block of a page in the file that it names.
func quotesTheCheckout(t *testing.T, page string) {
	for _, block := range blocks(page, "go") {
		if name, code := nameOf(block); !strings.Contains(testmod.Read(t, "..", name), code) {
			t.Errorf("%s does not hold\n%s", name, code)
		}
	}
}

func TestTheReadme(t *testing.T) {
	runConsole(t, testmod.Read(t, "..", "README.md"), "..", "")
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	for _, name := range append(pages, "../README.md") {
		for _, match := range link.FindAllStringSubmatch(regexp.MustCompile("(?s)```.*?```|`[^`]*`").ReplaceAllString(testmod.Read(t, ".", name), "code"), -1) {
			target := name
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(name), match[1])
			}
			text, err := os.ReadFile(target)
			if err != nil || match[2] != "" && !slices.ContainsFunc(strings.Split(string(text), "\n"), func(line string) bool {
				return strings.HasPrefix(line, "#") && strings.ReplaceAll(strings.ToLower(strings.TrimLeft(line, "# ")), " ", "-") == match[2]
			}) {
				t.Errorf("%s: %s leads nowhere", name, match[0])
			}
		}
	}
}
