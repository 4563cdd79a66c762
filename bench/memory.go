package main

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/models/plain"
	"github.com/smoothad/smooth/internal/testkit/models/programs/tax"
)

// childJob is the environment variable that has this command do one job and
// print its time and peak memory, which only a fresh process can tell.
const childJob = "SMOOTH_BENCH_JOB"

var jobs = map[string]func(n int){
	"neuron":  func(n int) { gradientOf(generic("neuron", smooth.Options{Sharpness: 2}), models.NeuronInput(n)) },
	"Expect":  func(n int) { gradientOf(counters["Expect"](), models.Wave(n, 0, 1)) },
	"plain":   func(n int) { gradientOf(counters["plain"](), models.Wave(n, 0, 1)) },
	"streak":  func(n int) { gradientOf(must(plain.NewStreak(n, sharp)), streakAt) },
	"samples": func(n int) { sampled(models.NeuronInput(200), n, 0) },
	"structs": readRows[tax.Household],
	"rows":    readRows[[]float64],
}

func runChild(job string) {
	name, size, _ := strings.Cut(job, " ")
	start := time.Now()
	jobs[name](must(strconv.Atoi(size)))
	fmt.Println(time.Since(start).Nanoseconds(), peakBytes())
}

// peakBytes is the peak resident size on Linux, and elsewhere all that the Go
// runtime has reserved.
func peakBytes() (n uint64) {
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		_, rest, _ := strings.Cut(string(status), "VmHWM:")
		must(fmt.Sscan(rest, &n))
		return n << 10
	}
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return m.Sys
}

// inChild returns the time and the peak memory of a process that does the job at size n.
func inChild(job string, n int) (ns, mb float64) {
	child := exec.Command(must(os.Executable()))
	child.Env, child.Stderr = append(os.Environ(), fmt.Sprint(childJob, "=", job, " ", n)), os.Stderr
	must(fmt.Sscan(string(must(child.Output())), &ns, &mb))
	return ns, mb / 1e6
}

func megabytes(job string, n int) float64 {
	_, mb := inChild(job, n)
	return mb
}

func memory() {
	for _, n := range []int{10, 20} {
		fmt.Printf("neuron, %d inputs: the process peaks at %.1f MB\n", n, megabytes("neuron", n))
	}
}
