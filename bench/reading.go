package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"reflect"

	"github.com/smoothad/smooth/internal/input"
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

func reading() {
	dir := must(os.MkdirTemp("", "smooth-bench-"))
	defer func() { check(os.RemoveAll(dir)) }()
	name := filepath.Join(dir, "table")
	check(os.Setenv(readingFile, name))
	for _, c := range []struct{ what, job, start, row, end string }{
		{"CSV into structs", "structs", "income,children\n", "%d.25,%d\n", ""},
		{"CSV with dates and decimal commas into rows", "rows", "date;a;b\r\n", "31.01.2024;%d,25;%d\r\n", ""},
		{"JSON into structs", "structs", `[{"Income": 1, "Children": 1}`, `, {"Income": %d.25, "Children": %d}`, "]"},
	} {
		var ns, mb [2]float64
		for k, rows := range []int{300_000, 3_000_000} {
			f := must(os.Create(name))
			w := bufio.NewWriter(f)
			fmt.Fprint(w, c.start)
			for i := len(c.end); i < rows; i++ { // JSON has its first row already
				fmt.Fprintf(w, c.row, 10000+i*7919%90000, i%4)
			}
			fmt.Fprint(w, c.end)
			check(errors.Join(w.Flush(), f.Close()))
			ns[k] = inTurn(func() (took float64) {
				took, mb[k] = inChild(c.job, rows)
				return took
			})[0]
		}
		fmt.Printf("%s, 300,000 rows: %v and %.0f MB; ten times the rows multiply those by %.1f and %.1f\n", c.what, duration(ns[0]), mb[0], ns[1]/ns[0], mb[1]/mb[0])
	}
}
