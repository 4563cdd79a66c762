package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// parsePoint reads the value of a flag such as --at.
func parsePoint(flag, text string) ([]float64, error) {
	form := fmt.Sprintf("write numbers with commas between, as in --%s 1,-0.9, or --%[1]s @point.json for a JSON array", flag)
	if strings.TrimSpace(text) == "" {
		return nil, usagef("--%s is needed; %s", flag, form)
	}
	if name, ok := strings.CutPrefix(text, "@"); ok {
		data, err := os.ReadFile(name)
		if err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
		x, err := decodePoint(data)
		if err != nil {
			return nil, fmt.Errorf("--%s: %s must hold one JSON array of numbers, such as [1, -0.9]: %w", flag, name, err)
		}
		return x, nil
	}
	var x []float64
	for field := range strings.SplitSeq(text, ",") {
		v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || math.IsNaN(v) {
			return nil, usagef("--%s: %q is not a number; %s", flag, field, form)
		}
		x = append(x, v)
	}
	return x, nil
}

// decodePoint takes UTF-8 and UTF-16, with or without a byte-order mark.
func decodePoint(data []byte) (x []float64, err error) {
	guess := unicode.UTF8
	if zero := bytes.IndexByte(data[:min(len(data), 2)], 0); zero >= 0 {
		guess = unicode.UTF16([]unicode.Endianness{unicode.BigEndian, unicode.LittleEndian}[zero], unicode.IgnoreBOM)
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(guess.NewDecoder()), data); err != nil {
		return nil, err
	}
	var numbers []*float64
	if err := json.Unmarshal(data, &numbers); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fmt.Errorf("it holds the JSON %s at byte %d", mismatch.Value, mismatch.Offset)
		}
		return nil, err
	}
	for i, v := range numbers {
		if v == nil {
			return nil, fmt.Errorf("element %d is null", i)
		}
		x = append(x, *v)
	}
	if x == nil {
		return nil, errors.New("it holds none")
	}
	return x, nil
}
