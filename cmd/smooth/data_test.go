package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const withData = `package p

type Order struct {
	Size  float64
	Count int
}

type Shop struct{ fee float64 }

func (s Shop) Cost(limit, rate float64, orders []Order, extra ...int) (cost float64) {
	for _, o := range orders {
		if o.Size > limit {
			cost += s.fee * float64(o.Count)
		}
	}
	return cost + (rate-float64(extra[0]))*(rate-float64(extra[0]))
}

func Spoils(a float64, xs []int) float64 {
	if xs[0] = 15 - xs[0]; a < 0 {
		return 0
	}
	return float64(xs[0])
}
`

func TestEveryVerbTakesData(t *testing.T) {
	t.Parallel()
	file := lone(t, withData)
	dir := filepath.Dir(file)
	testmod.Write(t, dir, map[string]string{"orders.csv": "Orders\r\n\r\nid;COUNT;size\r\n1;3;2,5\r\n2;1;1000,0\r\n", "at.csv": "rate,limit\n4,2.5\n"})
	data := []string{file, "--data", "orders=@" + filepath.Join(dir, "orders.csv"), "--data", `s={"fee": 2}`, "--data", "extra=1"}
	verb := func(args ...string) (string, string) { return command(t, 0, append(args, data...)...) }

	// The first order is at its limit, so it counts by half, with the slope -2·3/4.
	r := grad(t, append(data, "--at", "@"+filepath.Join(dir, "at.csv"))...)
	approx.All(t, "value and gradient", append(r.Gradient, r.Value), []float64{-1.5, 6, 14}, 1e-15)
	out, log := verb("paths", "--at", "2.5,4", "--precision", "32")
	contains(t, out+log, "value 14", `left out column 1 ("id")`)
	out, _ = verb("sweep", "--at", "2.5 4", "--format", "jsonl", "--kernel", "logistic", "--sharpness", "1")
	contains(t, out, `"precision":16,"sharpness":1,"epsilon":0.0009765625,"value":14,`)
	out, _ = verb("minimize", "--at", "limit=2,rate=4", "--min", "rate=2", "--min", "limit=0", "--max", "limit=9", "--json")
	approx.Equal(t, "the minimum", decoded[minimumJSON](t, out).Value, 3, 1e-9)
	verb("check", "--min", "limit=0,rate=0", "--max", "5", "--trials", "5")
	verb("plot", "--at", "2,4", "--vary", "1", "--min", "rate=0", "--points", "5", "-o", filepath.Join(dir, "a.svg"))
}

func TestGradGivesEachRunFreshData(t *testing.T) {
	t.Parallel()
	r := grad(t, lone(t, withData), "--at", "0", "--data", "xs=7")
	approx.All(t, "value and gradient", append(r.Gradient, r.Value), []float64{2, 4}, 0)
}

func TestDataErrorsNameTheirCause(t *testing.T) {
	t.Parallel()
	file := lone(t, withData)
	for args, want := range map[string]string{
		"Shop.Cost --data extra=1":       "takes data (s Shop, orders []Order); give --data s=@FILE --data orders=@FILE",
		"Spoils --data ys=1":             `"ys" is not one of "xs"`,
		"Spoils --data xs=1 --data XS=2": "xs twice",
		"Spoils --data xs=1.5":           `--data xs: "1.5" is not a whole number`,
		"Spoils --data xs=@nowhere.csv":  "cannot read nowhere.csv",
		"Spoils --data a=1":              "--at gives it",
	} {
		_, log := command(t, exitFailure, append([]string{"grad", file, "--at", "1", "--func"}, strings.Fields(args)...)...)
		contains(t, log, want)
	}
}

func TestEstimateFindsTheModelAmongItsHelpers(t *testing.T) {
	t.Parallel()
	const model = "package p\n\ntype Call struct{ K float64 }\n\nfunc (c Call) Pay() float64 { return c.K }\n\n" +
		"func Price(s float64, n int) float64 { return s * float64(n) * interface{ Pay() float64 }(Call{1}).Pay() }\n"
	_, log := command(t, exitFailure, "estimate", lone(t, model), "--at", "1")
	contains(t, log, "give --data n=VALUE")
	both := lone(t, model+"\nfunc Analytic(s float64) float64 { return 3 * s }\n")
	_, log = command(t, exitFailure, "estimate", both, "--at", "1")
	contains(t, log, "choose a function")
	r, _ := estimated(t, both, "--at", "1", "--data", "n=2")
	covers(t, r, 2)
}

const misleading = `package p

func Chance(p float64) float64 {
	hits := 0
	for i := range 1000 {
		if (float64(i)+0.5)/1000 < p {
			hits++
		}
	}
	return float64(hits) / 1000
}

//smooth:crisp
func Root(a float64) float64 {
	low, high := 0.0, 10.0
	for range 40 {
		if mid := (low + high) / 2; mid*mid < a {
			low = mid
		} else {
			high = mid
		}
	}
	return low
}

func Partly(a, b float64) float64 { return Root(a) + a*b }

func Walk(a float64) float64 {
	for range 100 {
		if a < 0 {
			a = a/2 + 1
		} else {
			a = a/2 - 1
		}
	}
	return a
}

func Sound(a, b, unused float64) float64 {
	if a < 40 {
		return 25 + b*b*b
	}
	return a
}
`

func TestGradPointsToEstimateOnlyWhereItMayMislead(t *testing.T) {
	file := lone(t, misleading)
	for args, want := range map[string]string{
		"Chance --at 0.3":                    "blunt",
		"Chance --at 0.3 --sharpness 1":      "",
		"Root --at 2":                        "only compares",
		"Root --at 2 --precision 32":         "only compares",
		"Partly --at 2,1":                    "only compares",
		"Walk --at 0":                        "too many paths",
		"Sound --at 38,0,1":                  "",
		"Sound --at 39.9,1,1 --sharpness 99": "",
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			status := map[bool]int{true: exitFailure}[want == "too many paths"]
			_, log := command(t, status, append([]string{"grad", file, "--func"}, strings.Fields(args)...)...)
			if contains(t, log, want); strings.Contains(log, "smooth estimate") != (want != "") {
				t.Errorf("wrong advice in %q", log)
			}
		})
	}
}
