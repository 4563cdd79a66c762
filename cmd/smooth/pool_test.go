package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// versionOne is a result as it was first stored. It must open in every release.
const versionOne = `{"version":1,"func":"F","value":10,"stderr":6,"gradient":[4,0],"gradient_stderr":[0.6,0],"scale":[0.01,0.02],"method":"differences",` +
	`"runs":1000,"at":[1,2],"inputs":["a","b"],"seeds":[18446744073709551615],"model":"ab","data":"","changes":[15,0],"dominance":[0.1,0],"irregular":true,"warnings":["few"]}` + "\n"

func TestPoolReadsVersionOneWhole(t *testing.T) {
	dir := t.TempDir()
	second := strings.NewReplacer("18446744073709551615", "2", "[4,0]", "[6,0]", "[0.6,0]", "[0.8,0]", `"stderr":6`, `"stderr":8`).Replace(versionOne)
	pool := func(status int, texts ...string) (string, string) {
		args := []string{"pool", "--json"}
		for k, text := range texts {
			name := string(rune('a'+k)) + ".json"
			testmod.Write(t, dir, map[string]string{name: text})
			args = append(args, filepath.Join(dir, name))
		}
		return command(t, status, args...)
	}
	alone, _ := pool(0, versionOne)
	if stored, _, _ := strings.Cut(versionOne, `"warnings"`); !strings.HasPrefix(alone, stored) {
		t.Errorf("it came back as %s", alone)
	}
	out, log := pool(0, "\uFEFF"+strings.ReplaceAll(versionOne, `,"`, ",\r\n  \""), second)
	r := decoded[recordJSON](t, out)
	approx.All(t, "the pool", []float64{r.Value, r.StdErr, r.Gradient[0], r.GradientStdErr[0], float64(r.Runs)}, []float64{10, 5, 5, 0.5, 2000}, 1e-15)
	if contains(t, log, "nothing changed at this scale with b"); strings.Contains(log, "few runs") {
		t.Errorf("30 changes are not few: %s", log)
	}
	if together, _ := pool(0, versionOne+second); together != out {
		t.Errorf("one file gave %s", together)
	}

	for want, change := range map[string][2]string{
		"differ in their model: its": {`"ab"`, `"cd"`}, `"F" and "G"`: {`"F"`, `"G"`}, "differ in their data": {`"data":""`, `"data":"ef"`},
		"differ in their point": {"[1,2]", "[1,3]"}, "differ in their scale": {"0.02", "0.03"}, "share the seed": {`"seeds":[2]`, `"seeds":[3,18446744073709551615]`},
		"later release": {`"version":1`, `"version":2`}, "not a result": {`"version":1,`, ""}, `no key "value"`: {`"value":10,`, ""}, "missing": {"[6,0]", "[6,null]"},
		"incomplete": {"[6,0]", "[6]"}, "not a whole result": {"]}", "]"}, "is empty": {second, ""},
	} {
		_, log := pool(exitFailure, versionOne, strings.Replace(second, change[0], change[1], 1))
		contains(t, log, want, "b.json")
	}
	_, log = pool(exitFailure, out, second)
	contains(t, log, "share the seed 2")

	second = strings.Replace(second, `"differences"`, `"boundaries","lines":[{"file":"m.go","line":3,"share":1,"stderr":0}]`, 1)
	alone, _ = pool(0, second)
	contains(t, alone, `"method":"boundaries"`)
	if both, _ := pool(0, versionOne, second); both != strings.Replace(out, "differences", "mixed", 1) {
		t.Errorf("the two methods gave %s", both)
	}
	table, _ := command(t, 0, "pool", filepath.Join(dir, "a.json"), filepath.Join(dir, "b.json"))
	contains(t, table, "2000 runs by both methods, 2 seeds")
}

func TestDigestsFollowTheModelAndTheDataButNotTheirForm(t *testing.T) {
	t.Parallel()
	digests := func(helper, data, ends, method string) [2]string {
		dir := t.TempDir()
		testmod.Write(t, dir, map[string]string{
			"go.mod": "module mine\n\ngo 1.21\n", "data": data, "u/u.go": "package u\n\nconst K = " + helper + "\n",
			"m.go": strings.ReplaceAll("package m\n\nimport \"mine/u\"\n\nfunc F(a float64, xs []float64) float64 { return u.K * a * xs[0] }\n", "\n", ends),
		})
		r, _ := estimated(t, filepath.Join(dir, "m.go"), "--at", "1", "--data", "xs=@"+filepath.Join(dir, "data"), "--method", method)
		return [2]string{r.Model, r.Data}
	}
	first, same, other := digests("2", "x\n1.5\n2\n", "\n", "differences"), digests("2", "[1.50, 2]", "\r\n", "boundaries"), digests("3", "x\n1.5\n3\n", "\n", "differences")
	if first != same || first[0] == other[0] || first[1] == other[1] {
		t.Errorf("%v, the same as %v, and otherwise %v", first, same, other)
	}
}
