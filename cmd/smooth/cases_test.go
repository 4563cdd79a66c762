package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models/programs"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// Each case is a txtar file: a grad command, then its value and gradient with an absolute
// tolerance, or what its refusal says, and then the files.
func TestCases(t *testing.T) {
	t.Parallel()
	names, _ := filepath.Glob("testdata/cases/*.txtar")
	for _, name := range names {
		t.Run(strings.TrimSuffix(filepath.Base(name), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, dir := txtar.Parse([]byte(testmod.Read(t, ".", name))), t.TempDir()
			for _, f := range archive.Files {
				testmod.Write(t, dir, map[string]string{f.Name: string(f.Data), "go.sum": testmod.Read(t, testmod.Root(), "go.sum")})
			}
			script := map[string]string{}
			for line := range strings.Lines(string(archive.Comment)) {
				word, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
				script[word] = rest
			}
			args := strings.Fields(script["smooth"])
			if args[1] = filepath.Join(dir, args[1]); script["says"] != "" {
				_, log := command(t, 1, args...)
				contains(t, log, script["says"], filepath.Base(args[1])+":")
				return
			}
			r := grad(t, args[1:]...)
			within(t, []float64{r.Value}, script["value"])
			if script["gradient"] != "" {
				within(t, r.Gradient, script["gradient"])
			}
		})
	}
}

func within(t *testing.T, got []float64, want string) {
	t.Helper()
	list, limit, _ := strings.Cut(want, " ± ")
	tolerance, _ := strconv.ParseFloat(cmp.Or(limit, "1e-9"), 64)
	if !slices.EqualFunc(got, strings.Split(list, ","), func(v float64, text string) bool {
		w, err := strconv.ParseFloat(text, 64)
		return err == nil && math.Abs(v-w) <= tolerance
	}) {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestProgramsEqualTheirTranslations(t *testing.T) {
	t.Parallel()
	for _, p := range programs.All() {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join(programsDir, p.Name)
			args := []string{filepath.Join(dir, p.Name+".go"), "--func", p.Func, "--sharpness", "inf", "--seed", "7", "--at", exactly(p.At)}
			for name, file := range p.Data {
				args = append(args, "--data", name+"=@"+filepath.Join(dir, file))
			}
			switch p.Name {
			case "workers":
				_, log := command(t, 1, append([]string{"grad"}, args...)...)
				contains(t, log, "workers.go:", "smooth estimate")
			case "coin": // whose global generator only the command can seed, for its own check
				if v := grad(t, args...).Value; v != math.Round(v) || v < 0 || v > 14 {
					t.Errorf("%v heads", v)
				}
			default:
				approx.Equal(t, "the crisp value", grad(t, args...).Value, p.Run(slices.Clone(p.At), rand.New(rand.NewPCG(7, 0))), 1e-12)
			}
		})
	}
}
