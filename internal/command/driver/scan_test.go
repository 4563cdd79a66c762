package driver

import (
	"math"
	"reflect"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
)

func TestAScanGivesTheSlopesInTheVariedInputs(t *testing.T) {
	type number = smooth.Number[float64]
	e, err := smooth.New(func(x []number) number { return x[0].Mul(x[1]).Add(num.Sqrt(x[2])) }, smooth.Options{Sharpness: math.Inf(1)})
	if err != nil {
		t.Fatal(err)
	}
	reply, err := scan(t.Context(), e, &Scan{X: []float64{2, 3, 99}, Values: []float64{4, 0, -1}, Vary: []int{2, 0}})
	want := []Evaluation{{Values: []float64{8}, Gradients: [][]float64{{0.25, 3}}}, {Values: []float64{6}}}
	if got := reply.Evaluations; err != nil || len(got) != 3 || !reflect.DeepEqual(got[:2], want) || got[2].Err == "" {
		t.Errorf("got %+v, %v", got, err)
	}
}
