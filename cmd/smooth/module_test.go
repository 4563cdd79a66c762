package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// loops has a Sum of 9 if iterations share their variable, and of 3 if not.
const loops = `
var counts []*int

func init() {
	for i := 0; i < 3; i++ {
		counts = append(counts, &i)
	}
}

func Sum() float64 { return float64(*counts[0] + *counts[1] + *counts[2]) }
`

func TestAModelHasTheLanguageOfItsFileAndModule(t *testing.T) {
	t.Parallel()
	const model = "package m\n\nimport \"old/u\"\n\nfunc F(x float64) float64 { return u.Ramp(x) * Sum() }\n" + loops
	for _, c := range []struct {
		goLine, buildLine string
		want              float64
	}{
		{"go 1.26.0", "//go:build go1.21 && !never\n\n", 9},
		{"go 1.17", "", 9},
		{"go 1.17", "//go:build go1.22\n\n", 3},
		{"", "", 9},
	} {
		dir := t.TempDir()
		testmod.Write(t, dir, map[string]string{
			"go.mod": "module old\n\n" + c.goLine + "\n",
			"m.go":   c.buildLine + model,
			"u/u.go": "package u\n\nvar k = 1.0\n\nfunc Ramp(v float64) float64 {\n\tif v > -1000 {\n\t\treturn k * v\n\t}\n\treturn 0\n}\n",
		})
		approx.All(t, c.goLine+c.buildLine, grad(t, filepath.Join(dir, "m.go"), "--at", "1").Gradient, []float64{c.want}, 0)
	}
}

func TestVendoredModulesAreBuiltFromTheirCopies(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testmod.Write(t, dir, map[string]string{
		"go.mod": "module m\n\ngo 1.26.0\n\nrequire (\n\texample.com/a v1.0.0\n\texample.com/a/b v1.0.0\n\texample.com/unused v1.0.0\n)\n\n" +
			"replace example.com/a => ./gone/a\n\nreplace example.com/a/b => ./gone/b\n\nreplace example.com/unused => ./gone/unused\n",
		"m.go":               "package m\n\nimport \"example.com/a\"\n\nfunc F(x float64) float64 { return a.Rate() * x }\n",
		"gone/a/go.mod":      "module example.com/a\n\ngo 1.22\n",
		"gone/a/a.go":        "package a\n\nimport \"example.com/a/b\"\n\nfunc Rate() float64 { return 2 * b.Sum() }\n",
		"gone/b/go.mod":      "module example.com/a/b\n\ngo 1.20\n",
		"gone/b/b.go":        "package b\n" + loops,
		"gone/unused/go.mod": "module example.com/unused\n",
	})
	testmod.Go(t, dir, "mod", "vendor")
	if err := os.RemoveAll(filepath.Join(dir, "gone")); err != nil {
		t.Fatal(err)
	}
	approx.Equal(t, "value", grad(t, filepath.Join(dir, "m.go"), "--at", "1").Value, 18, 0)
}

func TestAWorkspaceSetsGodebugAndGoflagsSetTags(t *testing.T) {
	dir := t.TempDir()
	testmod.Write(t, dir, map[string]string{
		"go.work":  "go 1.26.0\n\ngodebug randseednop=0\n\nuse ./m\n",
		"m/go.mod": "module m\n\ngo 1.26.0\n",
		"m/m.go":   "package m\n\nfunc F(x float64) float64 { return slope * x }\n",
		"m/tag.go": "//go:build seeded\n\npackage m\n\nimport \"math/rand\"\n\nvar slope float64\n\nfunc init() {\n\trand.Seed(1)\n\tslope = rand.Float64()\n}\n",
	})
	t.Setenv("GOFLAGS", "-tags=other,seeded")
	approx.Equal(t, "value", grad(t, filepath.Join(dir, "m", "m.go"), "--at", "1").Value, 0.6046602879796196, 0)
}
