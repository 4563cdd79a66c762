package generate

import (
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const looping = `package user

import (
	"log"
	"math"
	"slices"
	"time"
)

type Book struct{ Count int }

type node struct {
	count int
	next  *node
}

var tally int

func each(x []float64, f func(float64)) {
	for _, v := range x { // want merges the paths of this loop that agree in seen, which
		f(v)
	}
}

func positive(x []float64) func(func(float64) bool) {
	return func(yield func(float64) bool) {
		for _, v := range x { // want only that range can merge
			if v > 0 && !yield(v) {
				return
			}
		}
	}
}

//smooth:model
func Loops(x []float64, book *Book) (y float64) { // want replays
	var m struct {
		run, seen int
		paid      float64
	}
	for _, v := range x { // want agree in m.run, and averages m.paid, which is exact
		if m.run++; v > 0 {
			m.run = 0
		}
		m.paid += v * float64(m.run%2)
	}
	loss, scratch := 0.0, 0.0
	for _, v := range x { // want agree in loss, which is exact. Too many values of loss would prevent that, since user.go:52 uses it other than linearly
		scratch = v * v
		loss += max(scratch, 1)
	}
	y = m.paid + loss*loss
	for _, v := range x { // want runs this loop as it is
		y += v
	}
	logged := 0.0
	for _, v := range x {
		logged += max(v, 0) // want smooths each iteration
	}
	log.Printf("the total is %v", logged)
	seen, votes := 0, 0
	each(x, func(v float64) {
		if v > 0 {
			seen++
		}
	})
	for _, v := range slices.Backward(x) { // want agree in votes
		if v > 0 {
			votes++
		}
	}
	for v := range positive(x) { // want positive(x) makes comparisons of its own
		if v > 1 {
			votes++
		}
	}
	for _, v := range x { // want because it may write to tally,
		if v > 0 {
			tally++
		}
	}
	for _, v := range x { // want because it may write to book.Count,
		if v > 0 {
			book.Count++
		}
	}
	list := &node{}
	for _, v := range x { // want because list.next is a linked structure
		if v > 0 {
			list = &node{list.count + 1, list}
		}
	}
	for i, v := range x { // want because x is written while the loop ranges over its elements
		x[(i+1)%len(x)] = math.Abs(v)
	}
	for _, v := range x { // want because it calls time.Now
		if v > 0 {
			votes += time.Now().Year()
		}
	}
	for _, v := range x { // want because it defers a call
		if v > 0 {
			defer func() { y++ }()
		}
	}
	return y + logged + float64(seen%2+votes%2+list.count%2)
}
`

func TestReportsSayWhatBecomesOfEachLoop(t *testing.T) {
	t.Parallel()
	var reports strings.Builder
	for _, report := range generate(t, testmod.New(t, map[string]string{"user.go": looping}), ".").Reports {
		reports.WriteString(report.Error() + "\n")
	}
	matchWants(t, looping, reports.String())
}
