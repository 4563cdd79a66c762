package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/input"
)

// record is an estimate, with what tells its model from others.
type record struct {
	function    string
	inputs      []string // nil for a slice
	model, data string   // digests
	estimate.Result
}

// recordVersion is that of the stored form. Every later release must read version 1.
const recordVersion = 1

// recordJSON is the stored form.
type recordJSON struct {
	Version        int             `json:"version"`
	Function       string          `json:"func"`
	Value          float64         `json:"value"`
	StdErr         float64         `json:"stderr"`
	Gradient       []float64       `json:"gradient"`
	GradientStdErr []float64       `json:"gradient_stderr"`
	Scale          []float64       `json:"scale"`
	Method         estimate.Method `json:"method"`
	Runs           int             `json:"runs"`
	At             []float64       `json:"at"`
	Inputs         []string        `json:"inputs,omitempty"`
	Seeds          []uint64        `json:"seeds"`
	Model          string          `json:"model"`
	Data           string          `json:"data"`
	Changes        []int           `json:"changes"`
	Dominance      []float64       `json:"dominance"`
	Irregular      bool            `json:"irregular,omitempty"`
	Warnings       []string        `json:"warnings,omitempty"`
	Lines          []lineJSON      `json:"lines,omitempty"`
}

func (r record) stored() recordJSON {
	return recordJSON{
		recordVersion, r.function, r.Value, r.StdErr, r.Gradient, r.GradientStdErr, r.Scale, r.Method, r.Runs,
		r.X, r.inputs, r.Seeds, r.model, r.data, r.Changes, r.Dominance, r.Irregular, r.warnings(), storedLines(r.Lines),
	}
}

// readRecord reads one JSON object.
func readRecord(text json.RawMessage) (record, error) {
	var head struct{ Version *int }
	if err := json.Unmarshal(text, &head); err != nil || head.Version == nil || *head.Version < 1 {
		return record{}, errors.New("this is not a result of smooth estimate --json")
	}
	if *head.Version > recordVersion {
		return record{}, fmt.Errorf("this result has version %d, and needs a later release of smooth", *head.Version)
	}
	var j recordJSON
	if _, err := input.Read(input.Target{Value: reflect.ValueOf(&j).Elem()}, input.Source{Text: string(text)}); err != nil {
		return record{}, fmt.Errorf("this result is damaged: %w", err)
	}
	if j.Inputs != nil && len(j.Inputs) != len(j.At) {
		return record{}, errors.New("this result is damaged: it has not one name for each input")
	}
	return record{j.Function, j.Inputs, j.Model, j.Data, estimate.Result{
		Value: j.Value, StdErr: j.StdErr, Gradient: j.Gradient, GradientStdErr: j.GradientStdErr, X: j.At, Scale: j.Scale,
		Method: j.Method, Seeds: j.Seeds, Runs: j.Runs, Changes: j.Changes, Dominance: j.Dominance, Irregular: j.Irregular,
	}}, nil
}
