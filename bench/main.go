// Command bench measures the figures in docs/performance.md, and fails if an
// answer is wrong. Run it on an idle machine:
//
//	go run ./bench [flags] [section...]
//
// The speed section needs a C++ compiler: $CXX, or g++.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
)

type section struct {
	name string
	run  func()
}

var sections = []section{
	{"speed", speed},
	{"workers", workers},
	{"dates", dates},
	{"careful", careful},
	{"memory", memory},
	{"large", large},
	{"sampling", sampling},
	{"estimate", estimates},
	{"inputs", inputs},
	{"minimize", minimize},
	{"reading", reading},
	{"translating", translating},
}

var only = flag.String("workload", "", "measure only this workload in the sections speed, estimate and minimize")

func main() {
	log.SetFlags(0)
	if job := os.Getenv(childJob); job != "" {
		runChild(job)
		return
	}
	profile := flag.String("profile", "", "write a CPU profile to this file")
	flag.Parse()
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("bench: no section %q; choose from %v", name, names)
		}
	}
	if *profile != "" {
		check(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	fmt.Printf("%s %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, s := range sections {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			fmt.Printf("\n## %s\n\n", s.name)
			s.run()
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
