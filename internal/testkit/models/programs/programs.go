// Package programs holds fifteen simulations and pricers as users write them, for
// tests and benchmarks. Their data are made up. Each problem.json has a reference
// gradient at a scale of 1%, or the one that it states, from a long run of central
// differences with a χ₃ step.
package programs

import (
	"cmp"
	"embed"
	"encoding/json"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/input"
	"github.com/smoothad/smooth/internal/testkit/models/programs/autocall"
	"github.com/smoothad/smooth/internal/testkit/models/programs/ball"
	"github.com/smoothad/smooth/internal/testkit/models/programs/basket"
	"github.com/smoothad/smooth/internal/testkit/models/programs/battery"
	"github.com/smoothad/smooth/internal/testkit/models/programs/coin"
	"github.com/smoothad/smooth/internal/testkit/models/programs/gillespie"
	"github.com/smoothad/smooth/internal/testkit/models/programs/queue"
	"github.com/smoothad/smooth/internal/testkit/models/programs/raster"
	"github.com/smoothad/smooth/internal/testkit/models/programs/risk"
	"github.com/smoothad/smooth/internal/testkit/models/programs/sir"
	"github.com/smoothad/smooth/internal/testkit/models/programs/spikes"
	"github.com/smoothad/smooth/internal/testkit/models/programs/stock"
	"github.com/smoothad/smooth/internal/testkit/models/programs/tax"
	"github.com/smoothad/smooth/internal/testkit/models/programs/warp"
	"github.com/smoothad/smooth/internal/testkit/models/programs/workers"
)

//go:generate go run ../../../../cmd/smooth gen ./...

//go:embed */*.json */*.csv
var files embed.FS

// Program is one of them, in the file Name/Name.go.
type Program struct {
	Name, Func string
	// Random is set if the result depends on random numbers.
	Random bool
	// Data holds the file for each data parameter.
	Data map[string]string
	// Min and Max have a bound for each input. They are nil unless the program is one to minimise.
	Min, Max []float64
	At       []float64
	Scale    []float64 `json:"-"`
	Gradient []float64
	StdErr   []float64 `json:"gradient_stderr"`
	// Run and Translation are those of the function's estimate.Program.
	Run         estimate.Func        `json:"-"`
	Translation estimate.Translation `json:"-"`
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func data[T any](name string) (v T) {
	must(input.Read(input.Target{Value: reflect.ValueOf(&v).Elem()}, input.Source{File: name, Text: string(must(files.ReadFile(name)))}))
	return v
}

func load(name string, generated estimate.Program) Program {
	problem := struct {
		Program
		Scale float64
	}{Program: Program{Name: name, Run: generated.Func, Translation: generated.Translation}}
	must(0, json.Unmarshal(must(files.ReadFile(name+"/problem.json")), &problem))
	p := problem.Program
	if len(p.Min) == 1 { // one pair of bounds serves for all
		p.Min, p.Max = slices.Repeat(p.Min, len(p.At)), slices.Repeat(p.Max, len(p.At))
	}
	for _, v := range p.At {
		p.Scale = append(p.Scale, cmp.Or(problem.Scale, math.Abs(v)/100))
	}
	return p
}

// All returns the programs in the order of their names.
func All() []Program {
	note, survey := data[autocall.Note]("autocall/note.json"), data[[]tax.Household]("tax/survey.csv")
	prices, returns := data[[]float64]("battery/prices.csv"), data[[][]float64]("risk/returns.csv")
	return []Program{
		load("autocall", autocall.PayoffProgram(note)),
		load("ball", ball.MissProgram()),
		load("basket", basket.PayoffProgram()),
		load("battery", battery.LossProgram(prices)),
		load("coin", coin.WinningsProgram()),
		load("gillespie", gillespie.PopulationProgram()),
		load("queue", queue.CostProgram()),
		load("raster", raster.WrongProgram()),
		load("risk", risk.ObjectiveProgram(returns)),
		load("sir", sir.OutbreakProgram()),
		load("spikes", spikes.LossProgram()),
		load("stock", stock.CostProgram()),
		load("tax", tax.ScoreProgram(survey)),
		load("warp", warp.DistanceProgram()),
		load("workers", workers.CoveredProgram()),
	}
}

// Norm returns the length of a gradient, or of its errors, times the scale.
func (p Program) Norm(v []float64) (norm float64) {
	for i, scale := range p.Scale {
		norm = math.Hypot(norm, v[i]*scale)
	}
	return norm
}

// Miss returns the distance of a gradient from the reference, in units of both their
// standard errors. It is about 1 if those are honest.
func (p Program) Miss(gradient, stdErr []float64) float64 {
	return p.Norm(floats.SubTo(make([]float64, len(gradient)), gradient, p.Gradient)) / math.Hypot(p.Norm(stdErr), p.Norm(p.StdErr))
}
