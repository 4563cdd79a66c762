package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"reflect"

	"github.com/smoothad/smooth/internal/command/input"
)

// readingFile is the environment variable that names the file for a child to read.
const readingFile = "SMOOTH_BENCH_FILE"

func readRows[T any](rows int) {
	var all []T
	must(input.Read(input.Target{Value: reflect.ValueOf(&all).Elem()}, must(new(input.Loader).Read(os.Getenv(readingFile)))))
	if len(all) != rows {
		log.Fatalf("bench: read %d rows of %d", len(all), rows)
	}
}

// sample is a kind of file. Its start holds one row.
type sample struct{ what, job, start, row, end string }

func (s sample) write(name string, rows int) {
	f := must(os.Create(name))
	w := bufio.NewWriter(f)
	fmt.Fprint(w, s.start)
	for i := range rows - 1 {
		fmt.Fprintf(w, s.row, 10000+i*7919%90000, i%4)
	}
	fmt.Fprint(w, s.end)
	check(errors.Join(w.Flush(), f.Close()))
}

// reading times ten small files against one large one, so that both last long enough
// to meet the same machine.
func reading() {
	const rows = 300_000
	dir := must(os.MkdirTemp("", "smooth-bench-"))
	defer func() { check(os.RemoveAll(dir)) }()
	for _, s := range []sample{
		{"CSV into structs", "structs", "income,children\n1,1\n", "%d.25,%d\n", ""},
		{"CSV with dates and decimal commas into rows", "rows", "date;a;b\r\n30.01.2024;1;1\r\n", "31.01.2024;%d,25;%d\r\n", ""},
		{"JSON into structs", "structs", `[{"Income": 1, "Children": 1}`, `, {"Income": %d.25, "Children": %d}`, "]"},
	} {
		var mb [2]float64
		measure := func(k, rows, times int) func() float64 {
			name := filepath.Join(dir, fmt.Sprint(k))
			s.write(name, rows)
			return func() (mean float64) {
				check(os.Setenv(readingFile, name))
				for range times {
					ns, peak := inChild(s.job, rows)
					mean, mb[k] = mean+ns/float64(times), peak
				}
				return mean
			}
		}
		ns := inTurn(measure(0, rows, 10), measure(1, 10*rows, 1))
		fmt.Printf("%s, 300,000 rows: %v and %.0f MB; ten times the rows multiply those by %.1f and %.1f\n", s.what, duration(ns[0]), mb[0], ns[1]/ns[0], mb[1]/mb[0])
	}
}
