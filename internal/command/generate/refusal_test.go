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
	"encoding/json"
	"math"
	"reflect"
	"sync"
	"unsafe"
)

type box struct{ v float64 }

var total float64

//smooth:separate
func counted(v float64) float64 { // want may change nothing outside
	total++
	return max(v, 0)
}

//smooth:derivative inFirst
func power(base, exponent float64) float64 { return math.Pow(base, exponent) }

func inFirst(base, exponent float64) float64 { return exponent * math.Pow(base, exponent-1) }

var level float64

//smooth:derivative above
func above(v float64) float64 { return math.Exp(v - current()) }

func current() float64 { return level }

//smooth:model
func Refused(x []float64) float64 {
	y := counted(x[0])
	_ = map[float64]int{x[0]: 1} // want map key
	_ = map[any]int{}[box{x[0]}] // want map key
	_ = complex(x[0], 0)  // want complex
	_ = math.Float64bits(x[0]) // want Float64bits
	_ = any(x[0]) == any(x[1]) // want take the floats out
	_, _ = json.Marshal(box{y}) // want json.Marshal
	_ = reflect.ValueOf(&box{y}) // want reflect.ValueOf
	_ = (*uint64)(unsafe.Pointer(new(y))) // want unsafe
	go func() { y++ }() // want goroutine
	y += power(x[0], 2)
	y += power(2, x[0]) // want its parameter exponent, in which inFirst gives no derivative
	level = x[1]
	y += above(x[0]) // want uses the global level
	sharp := math.Max //smooth:sharpen 3
	blunt := math.Max // want under other directives
	y = sharp(y, blunt(x[0], 1))
	var group sync.WaitGroup
	group.Go(func() { y += x[0] }) // want WaitGroup
	return y
}
`

const noted = `package user

import "math"

func ramp(v float64) float64 { return max(v, 0) }

//smooth:sharpen 1
func blunt(v float64) float64 { return max(v, 0) }

//smooth:model
func Noted(a, b float64) float64 {
	y := math.Floor(a) // want math.Floor is a jump
	y += math.Round(a) // want //smooth:rounding smooths it
	y += math.Ceil(a) + math.Mod(a, 2) + float64(int(b)) //smooth:rounding
	y += math.Mod(a, 2) // want math.Mod
	y += float64(int(b)) // want int
	y += math.Floor(2.5) + float64(int(math.Trunc(3)))
	//smooth:sharpen 2
	y += ramp(a) // want does not reach the comparisons in ramp
	y += ramp(2) + blunt(a) //smooth:sharpen 2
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

//smooth:sharpen // want positive, finite number
//smooth:sharpen 0 // want positive, finite number
//smooth:sharpen inf // want positive, finite number
//smooth:sharpen 1,5 // want positive, finite number
//smooth:sharpen 2
//smooth:sharpen 3 // want given twice
//smooth:derivative // want name the function
//smooth:derivative absent // want no function absent
//smooth:derivative A // want must have the parameters of E
//smooth:derivative pair // want must return the partials
//smooth:derivative E pair // want pair must return one float
func E(v float64) float64 { return v }

//smooth:derivative E // want pair must return one float
func pair(v float64) (float64, float64) { return v, v }

//smooth:derivative both F // want Hessian as a [][]float64
func F(a, b float64) float64 { return a }

func both(a, b float64) (_, _ float64) { return }

//smooth:model
func C(n int) float64 { return 0 } // want no input

//smooth:model
func D(x []float64) (float64, bool) { return missing, true } // want must return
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
		if matchWants(t, text, fmt.Sprint(err)); text == refused && !strings.Contains(fmt.Sprint(err), "smooth estimate") {
			t.Errorf("no way out in %v", err)
		}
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
