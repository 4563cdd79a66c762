package input

import (
	"fmt"
	"strings"
	"testing"
)

func arranged(s Source, inputs ...string) (string, error) {
	p, _, err := ReadPoint(s)
	if err != nil {
		return "", err
	}
	coordinates, _, err := p.Arrange(inputs)
	var values []float64
	for _, c := range coordinates {
		values = append(values, c.Value)
	}
	return fmt.Sprint(values), err
}

func TestPoints(t *testing.T) {
	check := func(s Source) {
		if got, err := arranged(s, "spot", "vol"); err != nil || got != "[-95 0.25]" {
			t.Errorf("%+v gave %s, %v", s, got, err)
		}
	}
	for _, text := range []string{
		"-95,0.25", " -95 , .25 ", "-95 0.25", "-95;0,25", "−95,25%", "-95,0x1p-2", "[-95, 0.25]", "[-95.     0.25]", "(-95, 0.25,)", "c(-95, 0.25)", "[]float64{-95, 0.25}",
		"array([-95.  ,   0.25], dtype=float32)", "tensor([[-95.0000, 0.2500]])", "[np.float64(-95.0), np.float64(0.25)]", `["-95", "0.25"]`,
		"spot=-95,vol=0.25", "Vol=0.25, SPOT = -95", "vol=0,25;spot=-95", "spot=-95 vol=0.25", `{"vol": 0.25, "spot": -95}`, "{'vol': 0.25, 'spot': -95}",
	} {
		check(typed(t, text))
		check(file(t, text+"\n"))
	}
	for _, text := range []string{
		"\uFEFF[-95,\r\n 0.25]\r\n", "-95\n0.25\n", "x\n-95\n0,25\n", "spot,vol\n-95,0.25\n", "Vol;Spot\n0,25;-95\n", "a,b\n-95,0.25\n", ",spot,vol\n0,-95,0.25\n", "id,spot,vol\n7,-95,0.25\n", "vol,0.25\nspot,-95\n",
		"name\tvalue\nvol\t0.25\nspot\t-95\n", ",0\nvol,0.25\nspot,-95\n", "vol = 0.25\nspot = -95\n", "// start\n[-95,\n 0.25]", "# vol,spot\n# saved by a script\n0.25,-95\n", "what,name,value\nNoise,vol,0.25\nPrice,spot,-95\n", `{"spot":[-95],"vol":[0.25]}`,
		"Date: 2024-01-31\nspot,vol\n-95,0.25\n",
	} {
		check(file(t, text))
	}
	if got, err := arranged(typed(t, "vol=2"), "spot", "vol"); got != "[NaN 2]" {
		t.Errorf("one name gave %s, %v", got, err)
	}
	if got, err := arranged(file(t, "n,day,id\n3,1,2\n"), "id", "n", "day"); got != "[2 3 1]" {
		t.Errorf("inputs that are named like labels gave %s, %v", got, err)
	}
}

func TestBadPoints(t *testing.T) {
	for _, c := range []struct {
		source Source
		want   string
	}{
		{typed(t, "1,,2"), "missing"}, {typed(t, "1,2,"), "missing"}, {typed(t, "NaN"), "NaN"}, {typed(t, "[]"), "no number"}, {typed(t, "2,5 9,0"), "semicolons"},
		{typed(t, "1,234;5"), "may be"}, {typed(t, "1.5;2,5"), "decimal comma"}, {typed(t, "[1. 2. ... 9.]"), "..."}, {typed(t, "[[1,2],[3,4]]"), "not a number"},
		{typed(t, "spot=1,2"), "some have none"}, {typed(t, "spot=1,Spot=2"), "twice"}, {typed(t, "spot=1,vega=2"), `"vega" is not one of`},
		{file(t, ""), "empty"}, {file(t, "[1,\n null]"), "line 2, column 2"}, {file(t, "{}"), "no number"}, {file(t, "[1] 2"), "not a number"}, {file(t, "[1e999]"), "too large"},
		{file(t, "2,5\n9,0\n"), "one row or one column"}, {file(t, "spot,vega\n1,2\n"), "vega"}, {file(t, "spot,vol\n,2\n"), "line 2, column 1"},
	} {
		if got, err := arranged(c.source, "spot", "vol"); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gave %s, %v; want an error with %q", c.source, got, err, c.want)
		}
	}
	if _, err := arranged(typed(t, "a=1")); err == nil {
		t.Error("a slice took a name")
	}
}
