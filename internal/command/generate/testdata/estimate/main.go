// This command makes one estimate of one random simulation, for TestRandomSimulations. It reads a
// request as JSON, and prints the estimate.Result.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	"github.com/smoothad/smooth/estimate"
)

func main() {
	log.SetFlags(0)
	var request struct {
		Name     string
		X, Scale []float64
		Method   estimate.Method
		Runs     int
		Seed     uint64
	}
	if err := json.NewDecoder(os.Stdin).Decode(&request); err != nil {
		log.Fatal(err)
	}
	settings := estimate.Settings{Scale: request.Scale, Method: request.Method, Runs: request.Runs, Seed: request.Seed}
	result, err := programs[request.Name]().Gradient(context.Background(), request.X, settings)
	if err != nil {
		log.Fatal(err)
	}
	if err := json.NewEncoder(os.Stdout).Encode(result); err != nil {
		log.Fatal(err)
	}
}
