package contest

import (
	"strings"
	"testing"
)

func TestARowHasTheMedianTheLeastAndTheGreatest(t *testing.T) {
	var got strings.Builder
	printRow(&got, "odd", []float64{9, 1, 2})
	printRow(&got, "even", []float64{9, 3, 1, 2})
	if want := "| odd | 2.000 | 1.000 | 9.000 |\n| even | 2.500 | 1.000 | 9.000 |\n"; got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
