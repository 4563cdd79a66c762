package seek

import (
	"fmt"
	"os"
)

var Knobs = map[string]float64{}

func knob(name string, v float64) float64 {
	if k, ok := Knobs[name]; ok {
		return k
	}
	return v
}

var Debug = os.Getenv("SEEK") != ""

func debugf(format string, args ...any) {
	if Debug {
		fmt.Fprintf(os.Stderr, format+"\n", args...)
	}
}
