package main

import (
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed baseline
var baselineSource embed.FS

// baseline is the published method in optimised C++, compiled.
type baseline struct{ dir string }

// measurement is a line of the baseline's output.
type measurement struct {
	NS, Value float64
	Gradient  []float64
}

func buildBaseline() baseline {
	dir := must(os.MkdirTemp("", "smooth-bench"))
	check(os.CopyFS(dir, baselineSource))
	compiler := exec.Command(cmp.Or(os.Getenv("CXX"), "g++"), "-O3", "-march=native", "-std=c++20", "-o", "run", "baseline/baseline.cpp")
	compiler.Dir, compiler.Stderr = dir, os.Stderr
	if err := compiler.Run(); err != nil {
		check(fmt.Errorf("compiling the baseline needs g++, or another C++20 compiler in $CXX: %w", err))
	}
	return baseline{dir}
}

func (b baseline) measure(workload string) (m measurement) {
	check(json.Unmarshal(must(exec.Command(filepath.Join(b.dir, "run"), workload).Output()), &m))
	return m
}

func (b baseline) remove() { check(os.RemoveAll(b.dir)) }
