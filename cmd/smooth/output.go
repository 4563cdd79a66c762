package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// jsonFloat is a number that may be infinite, which JSON spells as a string.
type jsonFloat float64

func (v jsonFloat) MarshalJSON() ([]byte, error) {
	if f := float64(v); math.IsInf(f, 0) || math.IsNaN(f) {
		return json.Marshal(strconv.FormatFloat(f, 'g', -1, 64))
	}
	return json.Marshal(float64(v))
}

func writeJSON[T any](w io.Writer, v T) error {
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	return e.Encode(v)
}

// numbers formats values for people.
func numbers(values ...float64) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strconv.FormatFloat(v+0, 'g', 9, 64)
	}
	return strings.Join(texts, ", ")
}

// roughly formats standard errors for people.
func roughly(values ...float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.2g", values), "[]"), " ", ", ")
}

// exactly formats a point so that --at reads it back.
func exactly(x []float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(x), "[]"), " ", ",")
}
