package script

import (
	"strings"
	"testing"
	"time"
)

// canned answers as a shell would, if it knew only these commands.
func canned(command string, _ time.Duration) (Answer, error) {
	return map[string]Answer{
		"smooth good --json":  {Stdout: `{"value":2000,"gradient":[[1,2],[3,4]],"x":[]}`, Stderr: "a note"},
		"smooth bad --json":   {Status: 1, Stderr: "m.go:7: refused"},
		"smooth crash --json": {Status: 130},
		"false":               {Status: 1},
	}[command], nil
}

func TestAScriptFailsAtItsFirstFalseLine(t *testing.T) {
	for text, fault := range map[string]string{
		"# why\nwithin 3\nsh true\nsmooth good\nvalue 2000.000001\nsays note\nquiet m.go": "",
		"smooth good\ngradient 1,2,3,4.5 ± 0,0,0,0.5\ngradient <= 4\nvalue 2001 ± 1":      "",
		"smooth bad\nfails\nor-says go:[67]\nvalue 1":                                     "",

		"# nothing":                               "no commands",
		"sh false":                                "line 1",
		"fails":                                   "line 1",
		"within soon":                             "line 1",
		"smooth good\nvalue 2000.00001":           "line 2",
		"smooth good\nvalue 2002 ± 1":             "line 2",
		"smooth good\nvalue NaN":                  "line 2",
		"smooth good\ngradient 1,2,3":             "line 2",
		"smooth good\ngradient 1,2,3,4 ± 1,1,1":   "line 2",
		"smooth good\ngradient <= 3":              "line 2",
		"smooth good\nx <= 3":                     "line 2",
		"smooth good\npaths 0":                    "line 2",
		"smooth good\nfails":                      "line 2",
		"smooth crash\nfails":                     "line 2",
		"smooth good\nsays refused":               "line 2",
		"smooth good\nquiet note":                 "line 2",
		"smooth good\nquiet (":                    "line 2",
		"smooth bad\nor-says note\nvalue 1":       "line 3",
		"smooth bad\nor-says go\nvaleu 1":         "line 3",
		"smooth bad\nor-says go\nvalue one":       "line 3",
		"smooth bad\nor-says go\nsmooth bad\nx 1": "line 4",
	} {
		s, err := Parse(text, []string{"value", "gradient", "x", "paths"})
		if err == nil {
			err = s.Run(canned)
		}
		if (err == nil) != (fault == "") || err != nil && !strings.Contains(err.Error(), fault) {
			t.Errorf("%q: got %v, want %q", text, err, fault)
		}
	}
}
