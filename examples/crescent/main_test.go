package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestThePapersFigures(t *testing.T) {
	var out strings.Builder
	if err := run(&out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`(?m)^ +10 +0\.7116 .*( +0\.0130){4}$`,
		`(?m)^ +50 .*( +0\.0026){4}$`,
		`(?m)^ +100 .*( +0\.0013){4}$`,
		`ordinary gradient is \[0 0\]`,
		`(?s)\) = 2\n.*\) = 0\n$`,
	} {
		if !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("no match for %s in\n%s", want, &out)
		}
	}
}
