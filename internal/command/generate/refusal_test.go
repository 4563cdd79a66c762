package generate

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// Each line with a want comment must draw a message that contains its words.
const refused = `package user

import (
	"fmt"
	"math"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"
)

var (
	total   float64
	scratch = make([]float64, 3)
	table   = []func(float64) float64{math.Sin}
)

type shape interface{ area(float64) float64 }

func fill(dst []float64, v float64) {
	dst[0] = v // want slices.Clone
}

//smooth:model
func Refused(x []float64, s shape, f func(float64) float64) float64 {
	y := math.Gamma(x[0]) // want opaque function math.Gamma
	y += floats.Sum(x)    // want floats.Sum
	fmt.Println(x[1])     // want print outside
	total = x[0]          // want global
	total += x[0]         // want global
	scratch[1] = x[0]     // want global
	copy(scratch, x)      // want global
	fill(scratch, x[0])
	c := make(chan float64, 1)
	c <- x[0]             // want channel
	var box any = x[0]    // want interface
	_ = map[float64]int{x[0]: 1} // want map key
	y += s.area(x[0])     // want method of an interface
	y += table[0](x[0])   // want function value
	y += float64(float32(x[0])) // want float32
	_ = complex(x[0], 0)  // want complex
	_ = math.Float64bits(x[0]) // want Float64bits
	sort.Sort(sort.Float64Slice(x)) // want sort.Sort
	_ = [1]float64{x[0]} == [1]float64{} // want one by one
	go fmt.Println(box)   // want go statement
	var group sync.WaitGroup
	group.Go(func() { y += x[0] }) // want WaitGroup
	return y
}

//smooth:model
func Supplied(x []float64,
	f func(float64) float64, // want outside the model
) float64 {
	return f(x[0])
}
`

const noted = `package user

import "math"

//smooth:model
func Noted(a, b float64) float64 {
	y := math.Floor(a) // want math.Floor is a jump
	y += math.Round(a) // want math.Round
	y += math.Mod(a, 2) // want math.Mod
	y += float64(int(b)) // want int
	y += math.Floor(2.5) + float64(int(math.Trunc(3)))
	if a != b { // want 1/4
		y++
	}
	//smooth:crisp
	if a == b {
		y += math.Floor(a)
	}
	return y
}
`

const misdirected = `package user

// smooth:model // want no space
func A(x []float64) float64 { return 0 }

//smooth:modle // want unknown
func B(x []float64) float64 {
	//smooth:model // want declared function
	return 0
	//smooth:crisp // want right above
}

//smooth:model
func C(n int) float64 { return 0 } // want no input

//smooth:model
func D(x []float64) (float64, error) { return missing, nil } // want returns an error
`

func matchWants(t *testing.T, text, messages string) {
	t.Helper()
	for i, line := range strings.Split(text, "\n") {
		_, want, wanted := strings.Cut(line, "// want ")
		if got := regexp.MustCompile(fmt.Sprintf(`user\.go:%d:\d+: .*%s`, i+1, regexp.QuoteMeta(want))).MatchString(messages); got != wanted {
			t.Errorf("line %d (%s) has a message: %v; all are:\n%s", i+1, strings.TrimSpace(line), got, messages)
		}
	}
}

func TestRefusalsAndNotesNameTheirPlace(t *testing.T) {
	t.Parallel()
	for _, text := range []string{refused, misdirected} {
		_, err := Prepare(t.Context(), testmod.New(t, map[string]string{"user.go": text}), ".")
		matchWants(t, text, fmt.Sprint(err))
	}
	notes := ""
	for _, note := range generate(t, testmod.New(t, map[string]string{"user.go": noted}), ".").Notes {
		notes += note.Error() + "\n"
	}
	matchWants(t, noted, notes)
}

func TestTheLifeOfAGeneratedFile(t *testing.T) {
	t.Parallel()
	const model = "//go:build !plan9\n\npackage user\n\nvar _ = NewF\n\n//smooth:model\nfunc F(x []float64) float64 { return %s }\n"
	dir := testmod.New(t, map[string]string{"f.go": fmt.Sprintf(model, "x[0]")})
	generate(t, dir, ".")
	first := testmod.Read(t, dir, "f_smooth.go")
	if !strings.Contains(first, "//go:build !plan9\n") {
		t.Errorf("no build constraint in\n%s", first)
	}

	header, _, _ := strings.Cut(first, "\n")
	for _, stale := range []string{"", first + "func (", header + "\npackage other\nimport \"gone/away\"\n", header + "\n"} {
		testmod.Write(t, dir, map[string]string{"f_smooth.go": stale})
		if generate(t, dir, "."); testmod.Read(t, dir, "f_smooth.go") != first {
			t.Errorf("%q was not regenerated", stale)
		}
	}

	testmod.Write(t, dir, map[string]string{"f.go": fmt.Sprintf(model, "real(complex(x[0], 0))")})
	if _, err := Prepare(t.Context(), dir, "."); err == nil || testmod.Read(t, dir, "f_smooth.go") != first {
		t.Errorf("a refused model gave %v, or touched the file", err)
	}

	testmod.Write(t, dir, map[string]string{"f.go": "package user\n"})
	generate(t, dir, ".")
	if _, err := os.Stat(filepath.Join(dir, "f_smooth.go")); err == nil {
		t.Error("the file outlived its model")
	}

	testmod.Write(t, dir, map[string]string{"f.go": fmt.Sprintf(model, "x[0]"), "f_smooth.go": "package user\n"})
	if _, err := Prepare(t.Context(), dir, "."); err == nil || !strings.Contains(err.Error(), "in the way") {
		t.Errorf("a user's own f_smooth.go gave %v", err)
	}
}

func TestCommittedFilesAreFresh(t *testing.T) {
	t.Parallel()
	plan, err := Prepare(t.Context(), testmod.Root(), "./internal/testkit/models/...", "./examples/...")
	if err != nil {
		t.Fatal(err)
	}
	if stale := plan.Stale(); stale != nil {
		t.Errorf("run go generate ./... for %v", stale)
	}
}
