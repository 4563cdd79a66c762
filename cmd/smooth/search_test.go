package main

import (
	"context"
	"math"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/figure"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/testmod"
	"github.com/smoothad/smooth/optim"
)

const toMinimize = `package p

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"time"
)

// The mean is 4·order - order²/50 - order, which is greatest at 75, with 112.5.
func Profit(order, fixed float64, rng *rand.Rand) float64 { return 4*min(order, 100*rng.Float64()) - order + fixed }

// The mean is (a - 2)² + 1/2 for xs[0] = 1.
func Spoils(a float64, xs []float64) float64 {
	xs[0]++
	return (a-xs[0])*(a-xs[0]) + rand.Float64()
}

func Encodes(a float64) (float64, error) {
	if a < 1 {
		return 0, errors.New("too low")
	}
	text, _ := json.Marshal(a)
	err := json.Unmarshal(text, &a)
	return (a - 1.01) * (a - 1.01), err
}

func Guarded(a float64) float64 {
	if a*a+0.001 < 0 {
		os.Exit(3)
	}
	return (a - 1) * (a - 1)
}

// So small a stack ends before a flip is seen to be endless.
func init() { debug.SetMaxStack(1 << 18) }

func down(n int) int { return down(n+1) + 1 }

func Overflows(x []float64, rng *rand.Rand) (sum float64) {
	for _, a := range x {
		if d := a + rng.NormFloat64(); d*d < 0 {
			return float64(down(0))
		}
		sum += a * a
	}
	return sum
}

func Exits(a float64) float64 {
	if a < 1 {
		os.Exit(3)
	}
	return a
}

func Log(a float64, rng *rand.Rand) float64 { return math.Log(a) + rng.Float64() }

// Each turn of the loop is smoothed by itself. The least value is 1000·1001, at 1000.
func Median(a float64) (sum float64) {
	for i := range 2001 {
		sum += math.Abs(a - float64(i))
	}
	return sum
}

var calls int

func Hangs(a float64, rng *rand.Rand) float64 {
	if calls++; calls == 2000 {
		println()
		time.Sleep(time.Hour)
	}
	return a*a + rng.Float64()
}
`

// minimizing runs the verb on one of the functions in toMinimize.
func minimizing(t *testing.T, status int, args string) (stdout, stderr string) {
	t.Helper()
	return command(t, status, append([]string{"minimize", lone(t, toMinimize), "--func"}, strings.Fields(args)...)...)
}

func TestASeedAndABudgetRepeatTheSearchOfAMean(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	args := []string{"minimize", lone(t, toMinimize), "--func", "Profit", "--at", "order=10,fixed=0", "--min", "0", "--max", "fixed=0", "--maximize", "--seed", "3", "--budget", "100000"}
	out, log := command(t, 0, append(args, "--plot", filepath.Join(dir, "a.svg"))...)
	if again, _ := command(t, 0, append(args, "--workers", "3")...); again != out {
		t.Errorf("one worker gave\n%sand three\n%s", out, again)
	}
	match := regexp.MustCompile(`^x +(\S+),0\nvalue +(\S+) ± (\S+)\n(?s:.*)\nat +order=(\S+),fixed=0\n$`).FindStringSubmatch(out)
	if match == nil || match[1] != match[4] {
		t.Fatal(out)
	}
	order, value, stdErr := decoded[float64](t, match[1]), decoded[float64](t, match[2]), decoded[float64](t, match[3])
	if mean := 3*order - order*order/50; mean < 111 || math.Abs(value-mean) > 4*stdErr {
		t.Errorf("the mean there is %v:\n%s", mean, out)
	}
	if free := strings.Contains(out, "CMA-ES") || strings.Contains(out, "Nelder-Mead"); free != strings.Contains(log, "needs no gradient") {
		t.Error(out, log)
	}
	contains(t, testmod.Read(t, dir, "a.svg"), ">Profit<", ">seconds<", "standard error", "fresh scenarios")
}

func TestASearchTakesChangingDataAndTheGlobalGenerator(t *testing.T) {
	t.Parallel()
	out, log := minimizing(t, 0, "Spoils --at 5 --data xs=1 --budget 20000 --json")
	r := decoded[minimumJSON](t, out)
	if math.Abs(r.X[0]-2) > 0.01 || math.Abs(r.Value-0.5) > 4*float64(*r.StdErr) || *r.Scenarios == 0 || r.Evaluations > 20000 || r.Inputs[0] != "a" {
		t.Error(out)
	}
	contains(t, log, "fresh copy")
}

func TestASearchNeedsNoTranslationAndBacksAwayFromErrors(t *testing.T) {
	t.Parallel()
	out, log := minimizing(t, 0, "Encodes --at 3 --budget 2000 --json")
	r := decoded[minimumJSON](t, out)
	if approx.All(t, "x", r.X, []float64{1.01}, 1e-6); r.StdErr != nil || r.Scenarios != nil {
		t.Error(out)
	}
	contains(t, log, "cannot be translated", "json.Marshal", "backed away from", " at a=", "too low")
}

func TestAModelWithManyComparisonsIsSearchedAsAProgram(t *testing.T) {
	t.Parallel()
	out, _ := minimizing(t, 0, "Median --at 700 --budget 2000 --json")
	r := decoded[minimumJSON](t, out)
	if approx.Equal(t, "value", r.Value, 1000*1001, 1e-9); r.Method == optim.Smoothing {
		t.Error(out)
	}
}

func TestASearchGoesOnWithoutAnUnfaithfulTranslation(t *testing.T) {
	t.Parallel()
	out, log := command(t, 0, "minimize", lone(t, twoFaced), "--func", "Differs", "--at", "5,5", "--min", "2,1", "--budget", "3000", "--json")
	approx.Equal(t, "value", decoded[minimumJSON](t, out).Value, 5, 1e-6)
	contains(t, log, "given up", "Differs itself gives 5, but its crisp translation gives 7")
}

func TestASearchOutlivesTheModelsProcess(t *testing.T) {
	t.Parallel()
	out, log := minimizing(t, 0, "Guarded --at 0 --budget 2000 --json")
	approx.All(t, "x", decoded[minimumJSON](t, out).X, []float64{1}, 1e-6)
	contains(t, log, "given up", "exit status 3")

	out, log = minimizing(t, 0, "Overflows --at 1,1,1,1,1,1,1,1,1,1,1,1 --budget 50000 --json")
	approx.All(t, "x", decoded[minimumJSON](t, out).X, make([]float64, 12), 0.1)
	contains(t, log, "boundaries were not used: the model's process ended early")

	out, log = minimizing(t, exitFailure, "Exits --at 5 --budget 2000 --workers 2 --json")
	if r := decoded[minimumJSON](t, out); r.Stop != optim.Failed || r.Value != r.X[0] || r.Value > 5 {
		t.Error(out)
	}
	contains(t, log, "goes on with one worker", "Exits fails at a=", "exit status 3")
}

func TestAStartThatFailsIsAnError(t *testing.T) {
	t.Parallel()
	out, log := minimizing(t, exitFailure, "Log --at -1")
	if contains(t, log, "Log fails at a=-1", "Log(-1) is NaN at"); out != "" {
		t.Error(out)
	}
}

func TestAnInterruptedSearchOfAProgramPrintsAndDraws(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	var out strings.Builder
	dir := t.TempDir()
	args := []string{"minimize", lone(t, toMinimize), "--func", "Hangs", "--at", "5", "--budget", "10000", "--json", "--plot", filepath.Join(dir, "a.svg")}
	status := run(ctx, args, &out, canceller{cancel})
	if r := decoded[minimumJSON](t, out.String()); status != exitInterrupted || r.Stop != optim.Cancelled || math.Abs(r.X[0]) > 5 {
		t.Errorf("status %d, %s", status, &out)
	}
	contains(t, testmod.Read(t, dir, "a.svg"), ">Hangs<")
}

func TestMinimizeRefusesBadFlagsBeforeItBuilds(t *testing.T) {
	for flag, want := range map[string]string{"--time=0": "must be positive", "--plot=a.gif": "must end in .png", "--plot=-": "must end in .png"} {
		_, log := command(t, exitUsage, "minimize", "none.go", "--at", "1", flag)
		contains(t, log, want)
	}
	_, log := command(t, exitFailure, "minimize", "none.go", "--at", "1", "--plot", filepath.Join(t.TempDir(), "none", "a.png"))
	contains(t, log, "a.png")
}

func TestTheFirstVerdictStandsUnlessTheSecondSearchDoesBetter(t *testing.T) {
	paths := func(stop optim.Stop) optim.Result {
		return optim.Result{X: []float64{1}, Value: 1, Evaluations: 10, Stop: stop, Method: optim.Smoothing}
	}
	program := func(value float64, stop optim.Stop) optim.Result {
		return optim.Result{X: []float64{2}, Value: value, Evaluations: 30, Stop: stop, Method: optim.CMAES}
	}
	kept := func(stop optim.Stop) optim.Result {
		r := paths(stop)
		r.Evaluations = 30
		return r
	}
	for _, c := range []struct {
		maximize            bool
		first, second, want optim.Result
	}{
		{false, paths(optim.Converged), program(0.5, optim.OutOfTime), program(0.5, optim.OutOfTime)},
		{true, paths(optim.Converged), program(1.5, optim.OutOfTime), program(1.5, optim.OutOfTime)},
		{false, paths(optim.Blocked), program(1-1e-15, optim.OutOfTime), kept(optim.Blocked)},
		{false, paths(optim.Converged), program(1, optim.Cancelled), kept(optim.Cancelled)},
		{false, paths(optim.Flat), program(1, optim.Budget), kept(optim.Flat)},
		{false, paths(optim.Budget), program(1, optim.Converged), kept(optim.Converged)},
	} {
		s := search{goal: driver.Goal{Maximize: c.maximize}, course: &course{marks: []figure.Mark{{Value: 9}}}}
		if got := s.better(c.first, c.second); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%+v and then %+v gave %+v", c.first, c.second, got)
		}
	}
}
