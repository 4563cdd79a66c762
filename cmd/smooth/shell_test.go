//go:build unix

package main

import (
	"bufio"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// TestInAShell runs the command as a program of its own.
func TestInAShell(t *testing.T) {
	t.Parallel()
	sh := func(t *testing.T, dir, script string) string {
		cmd := exec.Command("sh", "-ec", script)
		cmd.Dir, cmd.Stderr = dir, t.Output()
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v", script, err)
		}
		return string(out)
	}

	t.Run("GNU parallel", func(t *testing.T) {
		if version, _ := exec.Command("parallel", "--version").Output(); !strings.HasPrefix(string(version), "GNU parallel") && os.Getenv("CI") == "" {
			t.Skip("GNU parallel is not installed")
		}
		dir := filepath.Dir(lone(t, testmod.Read(t, programsDir, "gillespie/gillespie.go")))
		const job = "smooth estimate model.go --at 5,0.7 --runs 200000 --seed {} --method differences --json"
		files := sh(t, dir, "parallel '"+job+" > part{}.json' ::: 1 2 3 4; smooth pool --json part*.json")
		if piped := sh(t, dir, "parallel --keep-order "+job+" ::: 1 2 3 4 | smooth pool --json -"); piped != files {
			t.Errorf("files gave %s, and a pipe %s", files, piped)
		}
		pooled, part, decay := decoded[recordJSON](t, files), decoded[recordJSON](t, testmod.Read(t, dir, "part1.json")), math.Exp(-1.4)
		covers(t, pooled, (1-decay)/0.7, 5*(2*decay/0.7-(1-decay)/0.49))
		approx.Equal(t, "the gain from four", part.StdErr/pooled.StdErr, 2, 0.15)
	})

	t.Run("standard input", func(t *testing.T) {
		dir := filepath.Dir(lone(t, "package p\n\nimport (\n\t\"fmt\"\n\t\"os\"\n)\n\nvar in, out = os.Stdin, os.Stdout\n\n"+
			"func F(a float64, xs []float64) float64 {\n\tfmt.Fscan(in, &a)\n\tfmt.Fprint(out, \" \")\n\treturn a * xs[1]\n}\n"))
		covers(t, decoded[recordJSON](t, sh(t, dir, `printf 'x\n1\n2,5\n' | smooth estimate model.go --at 1 --data xs=@- --runs 50 --method differences --json`)), 2.5)
	})

	t.Run("SIGTERM to the whole job", func(t *testing.T) {
		var out strings.Builder
		cmd := exec.Command("smooth", "estimate", lone(t, announcing), "--at", "3", "--time", "1h", "--json", "--method", "differences")
		cmd.Stdout, cmd.SysProcAttr = &out, &syscall.SysProcAttr{Setpgid: true}
		log, err := cmd.StderrPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("it did not start:", err)
		}
		line, _ := bufio.NewReader(log).ReadString('\n')
		if err := syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM); err != nil || line != "well under way\n" {
			t.Error(line, err)
		}
		rest, _ := io.ReadAll(log)
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
			t.Errorf("%v: %s", err, rest)
		}
		covers(t, decoded[recordJSON](t, out.String()), 6)
	})
}
