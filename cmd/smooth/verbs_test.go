package main

import (
	"context"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

func TestSampledGradient(t *testing.T) {
	t.Parallel()
	r := grad(t, stepFile, "--at", "1,0.9", "--sharpness", "10", "--samples", "5000", "--seed", "3")
	if gap := math.Abs(r.Value - 0.861167052993003); gap == 0 || gap > 4**r.StdErr || len(r.GradientStdErr) != 2 {
		t.Errorf("%+v", r)
	}
}

func TestMinimize(t *testing.T) {
	t.Parallel()
	file := lone(t, "package p\n\nfunc LQ(x, y float64) float64 { return max(-x-y, -x-y+x*x+y*y-1) }\n")
	out, log := command(t, 0, "minimize", file, "--at", "-0.5,-0.5", "--max", "0.6,inf", "--json")
	r := decoded[minimumJSON](t, out)
	if approx.All(t, "x and value", append(r.X, r.Value), []float64{0.6, 0.8, -1.4}, 1e-8); log != "" {
		t.Errorf("progress without a terminal: %q", log)
	}
}

// canceller cancels when the model prints.
type canceller struct{ cancel func() }

func (c canceller) Write(p []byte) (int, error) {
	if len(p) > 0 {
		c.cancel()
	}
	return len(p), nil
}

// interruptedSearch minimises from 5, and interrupts that when the model first prints.
func interruptedSearch(t *testing.T, file string) (status int, r minimumJSON) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	var out strings.Builder
	status = run(ctx, []string{"minimize", file, "--at", "5", "--json"}, &out, canceller{cancel})
	return status, decoded[minimumJSON](t, out.String())
}

func TestAnInterruptedSearchPrintsItsBestPoint(t *testing.T) {
	t.Parallel()
	file := lone(t, "package p\n\nimport \"time\"\n\nvar calls int\n\nfunc slow() {\n\tif calls++; calls > 20 {\n\t\tprintln()\n\t\ttime.Sleep(200 * time.Millisecond)\n\t}\n}\n\n"+
		"func F(a float64) float64 { slow(); return max(a, -2*a) }\n")
	if status, r := interruptedSearch(t, file); status != exitInterrupted || r.Stop != "cancelled" || r.Value >= 5 {
		t.Errorf("status %d, %+v", status, r)
	}
}

func TestPaths(t *testing.T) {
	t.Parallel()
	file := lone(t, "package p\n\nfunc F(a, b float64) float64 {\n\tif a > 0 && b < 0 || a > 99 {\n\t\treturn 1\n\t}\n\treturn 0\n}\n")
	out, _ := command(t, 0, "paths", file, "--at", fmt.Sprint(math.Log(3), ",0"), "--top", "2")
	contains(t, out, "a > 0  (model.go:4, distance -1.099)\n├─ true 0.75\n│  b < 0  (model.go:4, distance 0)\n", "a > 99  (model.go:4", "is pruned",
		"= 1, weight 0.375\n", "└─ false 0.25, not shown", "value 0.375, paths 3", "2 heaviest")
}

func TestPlotWritesWholePicturesOrNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	command(t, 0, "plot", stepFile, "--at", "2,-1", "--points", "20", "--trajectory", "-o", filepath.Join(dir, "a.png"))
	if _, err := png.Decode(strings.NewReader(testmod.Read(t, dir, "a.png"))); err != nil {
		t.Error(err)
	}
	command(t, 0, "plot", stepFile, "--at", "0,0", "--vary", "1", "--kernel", "gaussian,arctan", "-o", filepath.Join(dir, "a.svg"))
	svg := testmod.Read(t, dir, "a.svg")
	contains(t, svg, ">x[1]<", ">derivative<", ">arctan, sharpness 1<")
	if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil {
		t.Error(err)
	}

	command(t, exitFailure, "plot", stepFile, "--at", "0", "-o", filepath.Join(dir, "a.svg"))
	command(t, exitUsage, "plot", stepFile, "--at", "0,0", "-o", filepath.Join(dir, "a.gif"))
	if entries, _ := os.ReadDir(dir); len(entries) != 2 || testmod.Read(t, dir, "a.svg") != svg {
		t.Errorf("a failed plot left %v, or changed a file", entries)
	}
}

func TestShardsMakeUpTheSweep(t *testing.T) {
	t.Parallel()
	file := lone(t, several)
	rows := func(shard string) (rows []string) {
		out, _ := command(t, 0, "sweep", file, "--func", "Root", "--at", "0,-1", "--sharpness", "1,inf", "--format", "csv", "--shard", shard)
		records, err := csv.NewReader(strings.NewReader(out)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range records[1:] {
			r[slices.Index(records[0], "seconds")] = ""
			rows = append(rows, strings.Join(r, "|"))
		}
		return rows
	}
	all, parts := rows("1/1"), append(rows("1/2"), rows("2/2")...)
	if len(all) != 18 || !slices.Equal(slices.Sorted(slices.Values(all)), slices.Sorted(slices.Values(parts))) {
		t.Errorf("the whole is %q, and the shards %q", all, parts)
	}
	contains(t, all[0], "1|Root|logistic|16|1|", "invalid path")
	contains(t, all[1], "2|Root|logistic|16|Inf|0.0009765625|0|0|0|1|0||0|0|")
	command(t, exitUsage, "sweep", file, "--at", "1", "--shard", "0/2")
}

func TestSweepAsJSONLines(t *testing.T) {
	t.Parallel()
	name := filepath.Join(t.TempDir(), "rows.jsonl")
	command(t, 0, "sweep", stepFile, "--at", "1,0.9", "--kernel", "logistic", "--sharpness", "10", "--precision", "16,64", "--format", "jsonl", "-o", name)
	lines := strings.Split(testmod.Read(t, "", name), "\n")
	half, full := decoded[Measured](t, lines[0]), decoded[Measured](t, lines[1])
	approx.All(t, "value and error", []float64{full.Value, float64(*half.ValueError)}, []float64{0.861167052993003, math.Abs(half.Value - 0.861167052993003)}, 1e-14)
}

func TestUsersTextStaysText(t *testing.T) {
	var out strings.Builder
	w, _ := newRowWriter("csv", &out)
	if err := w.write(row{Function: "F", Error: "\t=HYPERLINK(\"x\")\n\x1b[2J"}, 1); err != nil {
		t.Fatal(err)
	}
	contains(t, out.String(), `,"'=HYPERLINK(""x"") [2J"`)
}

func TestCheck(t *testing.T) {
	t.Parallel()
	out, _ := command(t, 0, "check", stepFile, "--min", "-2", "--max", "2,2", "--trials", "20")
	contains(t, out, "ok    nothing jumps")
	out, log := command(t, exitFailure, "check", lone(t, several), "--func", "Root", "--min", "-1", "--max", "1", "--inputs", "2", "--seed", "4")
	contains(t, out+log, "FAIL  every path is finite", "model.go:18", "--seed 4")
	_, log = command(t, exitFailure, "check", stepFile, "--min", "-2", "--max", "2")
	contains(t, log, "--inputs")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestAFailedWriteIsAFailure(t *testing.T) {
	t.Parallel()
	if status := run(t.Context(), []string{"grad", stepFile, "--at", "1,1"}, fullDisk{}, io.Discard); status != exitFailure {
		t.Errorf("status %d", status)
	}
}
