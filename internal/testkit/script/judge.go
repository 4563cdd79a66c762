package script

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// judge returns what is wrong with an answer.
type judge func(Answer) error

func message(expr string, wanted bool) (judge, error) {
	pattern, err := regexp.Compile(expr)
	return func(a Answer) error {
		if pattern.MatchString(a.Stderr) != wanted {
			return fmt.Errorf("the message is %q", a.Stderr)
		}
		return nil
	}, err
}

func refusal(a Answer) error {
	if a.Status != 1 && a.Status != 2 {
		return fmt.Errorf("status %d\n%s", a.Status, a.Stdout)
	}
	return nil
}

func field(name, claim string) (judge, error) {
	holds, err := parseClaim(claim)
	return func(a Answer) error {
		if a.Status != 0 {
			return fmt.Errorf("status %d\n%s", a.Status, a.Stderr)
		}
		var object map[string]json.RawMessage
		if err := json.Unmarshal([]byte(a.Stdout), &object); err != nil {
			return fmt.Errorf("%w in %s", err, a.Stdout)
		}
		got, err := flatten(object[name])
		if err != nil || got == nil {
			return fmt.Errorf("no such numbers in %s", a.Stdout)
		}
		if !holds(got) {
			return fmt.Errorf("it is %v", got)
		}
		return nil
	}, err
}

func parseClaim(claim string) (func(got []float64) bool, error) {
	if text, ok := strings.CutPrefix(claim, "<="); ok {
		bound, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		return func(got []float64) bool { return slices.Max(got) <= bound }, err
	}
	text, tolerance, given := strings.Cut(claim, "±")
	want, err := numbers(text)
	var limits []float64
	for _, w := range want {
		limits = append(limits, 1e-9*max(1, math.Abs(w)))
	}
	if given && err == nil {
		if limits, err = numbers(tolerance); err == nil && len(want)%len(limits) != 0 {
			err = errors.New("give one tolerance, or one for each number")
		}
	}
	return func(got []float64) bool {
		good := len(got) == len(want)
		for i := 0; good && i < len(want); i++ {
			good = math.Abs(got[i]-want[i]) <= limits[i%len(limits)]
		}
		return good
	}, err
}

func numbers(list string) (all []float64, err error) {
	for text := range strings.SplitSeq(list, ",") {
		v, bad := strconv.ParseFloat(strings.TrimSpace(text), 64)
		all, err = append(all, v), cmp.Or(err, bad)
	}
	return all, err
}

// flatten returns the numbers in a JSON value. An infinite one is a string there.
func flatten(value json.RawMessage) (all []float64, err error) {
	var parts []json.RawMessage
	if json.Unmarshal(value, &parts) != nil {
		return numbers(strings.Trim(string(value), `"`))
	}
	for _, part := range parts {
		more, bad := flatten(part)
		all, err = append(all, more...), cmp.Or(err, bad)
	}
	return all, err
}
