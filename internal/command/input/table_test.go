package input

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"
)

func TestAColumn(t *testing.T) {
	gives(t, file, []float64{67.43, -5, 1200.5},
		"price\n67.43\n-5\n1200.5\n", "67.43\n-5\n1200.5", "67.43,-5,1200.5\n", "67.43 -5 1200.5", "[67.43, -5, 1200.5]", "[ 67.43  -5.\n 1200.5]",
		"# price\n6.743e+01\n-5.0e+00\n1.2005e+03\n", "\"price\"\n\"67.43\"\n\"-5\"\n\"1,200.5\"\n", "price,\n67.43,\n-5,\n1200.5,\n,\n",
		"sep=;\nprice\n67,43\n-5\n1200,5\n", "```csv\nprice\n67.43\n-5\n1200.5\n```\n", "price\n\"67,43\"\n-5\n\"1200,5\"\n¶decimal commas",
		"price\n67,43\n-5\n1200,5\n¶decimal commas", "Preis\n67,43\n-5\n1 200,5\n¶decimal commas", "Prices, 2024\n\nprice\n67,43\n-5\n1.200,5\n¶Prices, 2024",
		"price\n67.43\n\n-5\n1200.5\n¶blank lines", "Hourly prices 2024\nclose\n67.43\n-5\n1200.5\n¶Hourly prices", "Prices\nprice\n67.43\n-5\n1200.5\n¶Prices",
		",price\n0,67.43\n1,-5\n2,1200.5\n¶column 1", ",0\n0,67.43\n1,-5\n2,1200.5\n¶column 1", "t,y\n1,67.43\n2,-5\n3,1200.5\n¶\"t\"", "1,67.43\n2,-5\n3,1200.5\n¶column 1",
		"date;close\n01.02.2024;67,43\n02.02.2024;-5\n03.02.2024;1200,5\n¶date", "2024-01-02 10:00,67.43\n2024-01-02 11:00,-5\n2024-01-02 12:00,1200.5\n¶column 1",
		"date,index\n20240102,67.43\n20240103,-5\n20240105,1200.5\n¶date", "volume,Price (EUR)\n9,67.43\n7,-5\n8,1200.5\n¶volume",
		"Exported,2024-05-01\nday,close\n\"Jan 2, 2024\",67.43\n\"Jan 3, 2024\",-5\n\"Jan 4, 2024\",1200.5\n¶Exported",
		"Exported: 2024-05-01\nprice\n67.43\n(5)\n1200.5\n¶Exported", "array([67.43, -5., 1200.5])\n", "when,close\n2-Jan,67.43\n3-Jan,-5\n4-Jan,1200.5\n¶when",
		"\"x\"\n\"1\" 67.43\n\"2\" -5\n\"3\" 1200.5\n¶column 1")
	refuses[[]float64](t, file, "¶empty", "price\n¶no rows", "price\n1.5\nNA\n2\n¶line 3, column 1", "price\n\"\"\n2\n¶line 2, column 1", "NA\n1\n2\n¶line 1, column 1",
		"price\nabout 67\n2\n¶line 2", "close\nabout 67\n2\n¶line 2", "price\nabc\n2\n¶line 2", "1O.5\n2\n3\n¶line 1", "price\n1.5\n2,5\n¶line 3", "price\n1,234\n2,500\n¶may be 1234",
		"Data;Valor\n31/01/2024;R$ 12,50\n29/02/2024;R$ 13,75\n¶line 2, column 2", "Valor\nkr 12,50\nkr 13,75\n¶line 2", "Datum;Preis\n31.01.2024;12,50 EUR\n29.02.2024;13,75 EUR\n¶line 2, column 2",
		"Item,Cost\na,soon\nb,12.5\nc,13.5\n¶line 2, column 2", "Cost now\n $-  \n $12.50 \n¶line 2", "Cost\nsoon\n12.5\n¶line 2", "Cost\n1\n#¡VALOR!\n2\n¶line 3",
		"67,43\n65,54\n¶put a header", "1,67\n2,65\n3,59\n¶put a header", "open,close\n1.5,2\n3,4\n¶2 columns", "price\n1\n2\nprice\n3\n¶line 4",
		"date,price\n2024-01-01,\n2024-01-02,3\n2024-01-03,4\n¶line 2, column 2", "date,price\n2024-01-01,abc\n2024-01-02,3\n¶line 2, column 2",
		"name,price\na,1\nb,2\nc,3\nTotal,6\n¶line 5", "name,price\na,1\nb,2\nc,3\n,6\n¶line 5, column 1", "price,name\n1,a\n2,b\n3,c\n6,Sum\n¶line 5, column 2",
		"date,price\n2024-01-01,2 kg\n2024-01-02,3 kg\n¶line")
}

func TestRowsOfNumbers(t *testing.T) {
	gives(t, file, [][]float64{{1.5, -2, 3}, {4, 5.25, 6}, {7, 8, 9}},
		"a,b,c\n1.5,-2,3\n4,5.25,6\n7,8,9\n", "1.5,-2,3\n4,5.25,6\n7,8,9", "a;b;c\n1,5;-2;3\n4;5,25;6\n7;8;9\n", "1,5;-2;3\n4;5,25;6\n7;8;9\n",
		"a\tb\tc\n1,5\t-2\t3\n4\t5,25\t6\n7\t8\t9\n", "a, b, c\n1.5, -2, 3\n\n4, 5.25, 6\n,,\n7, 8, 9\n", "# a b c\n 1.5  -2   3\n 4  5.25   6\n 7  8   9\n",
		"a,b,c\n\"1,5\",-2,3\n4,\"5,25\",6\n7,8,9\n", "a|b|c\n1.5|-2|3\n4|5.25|6\n7|8|9\n", "[[1.5,-2,3],[4,5.25,6],[7,8,9]]",
		"Report,,\n,,\na,b,c\n1.5,-2,3\n4,5.25,6\n7,8,9\n¶Report", "5\" pipes; all sizes\n1.5,-2,3\n4,5.25,6\n7,8,9\n¶pipes",
		",0,1,2\n0,1.5,-2,3\n1,4,5.25,6\n2,7,8,9\n¶column 1", "id,a,b,c\n17,1.5,-2,3\n4,4,5.25,6\n9,7,8,9\n¶id", "Day,a,b,c\n1,1.5,-2,3\n2,4,5.25,6\n3,7,8,9\n¶Day",
		"date,1,2,5\n2024-01-02,1.5,-2,3\n2024-01-03,4,5.25,6\n2024-01-04,7,8,9\n¶date", "a,b,c,note\n1.5,-2,3,\"x;\n\"\"y\"\"\"\n4,5.25,6,\n7,8,9,\n¶note",
		"f3,f1,f2\n3,1.5,-2\n6,4,5.25\n9,7,8\n¶order of their names", "a b c\nr1 1.5 -2 3\nr2 4 5.25 6\nr3 7 8 9\n¶column 1")
	gives(t, file, [][2]int{{1, 50}, {2, 70}, {3, 90}}, "t,y\n1,50\n2,70\n3,90\n¶counts the rows")
	gives(t, file, [][]float64{{90, 110}, {0.5, 1}, {1.5, 2}}, "90,110\n0.5,1\n1.5,2\n¶read line 1 as data")
	gives(t, file, [][]float64{{0.5, 1}, {1.5, 2}}, "2023,2024\n0.5,1\n1.5,2\n¶years", "Fund,2023,2024\nA,0.5,1\nB,1.5,2\n¶years", ",1,2\n1,0.5,1\n2,1.5,2\n¶column 1",
		"\"a\" \"b\"\n\"3\" 0.5 1\n\"7\" 1.5 2\n¶column 1", "a,b\n0.5,1\n# checked\n1.5,2\n¶from line 3")
	gives(t, file, [][]float64{{1.234, 2.345}}, "1.234,2.345\n", "a\tb\n1.234\t2.345\n¶as decimal")
	refuses[[][]float64](t, file,
		"Strike,90,100,110\nA,1.5,2,3\n¶header or data", "a\tb\n1.250\t1\n980\t2\n¶may be 1.250 or 1250", "a b\n1 2\n#N/A #N/A\n¶line 3", "a,b\n1,2\n# 3,4\n¶line 3",
		"a,b\n1,2\n3\n4,5\n¶line 3, column 2", "a,b\n1,2\n3,4,5\n6,7\n¶line 3, column 3", "1\n2,3\n4,5\n¶line 1, column 2", "a,b\n1,5,2,5\n3,5,4,5\n¶line 2, column 3",
		"a,b\n1,\n3,4\n¶line 2, column 2 (\"b\"): a value is missing", ",2\n3,4\n5,6\n¶line 1, column 1", "x,2\n3,4\n5,6\n¶line 1, column 1", "a,b\n1,\n3,\n¶line 2, column 2",
		"a;b\n1.234;5\n2.500;6\n¶line 2, column 1", "a;b\n1,5;2\n2.5;3\n¶line 3, column 1", "Title\n1,2\n3,4\n¶one number, or several", "0,1,2\n0.5,1.5,2.5\n¶header or data",
		"a,b\n1,\"2\n3,4\n¶line 2", "a,b,c\n1,2,\"x\n3,4,\"y\n5,6,z\n¶line 2", "a,b\n1,USD 2.5\n3,USD 4.5\n¶line 2, column 2", "a,b\n1,true\n3,false\n¶line 2, column 2")
	refuses[[][3]float64](t, file, "1,2\n3,4\n¶takes 3 columns")
}

type place struct{ Region string }

type household struct {
	place
	Income   float64
	Children int `csv:"kids"`
	Owner    bool
	Since    time.Time `json:",omitzero"`
}

func TestStructs(t *testing.T) {
	want := []household{{place{"North, upper"}, 23949.5, 0, true, time.Time{}}, {place{"South"}, 1200, 2, false, time.Time{}}}
	gives(t, file, want,
		"region,income,children,owner\n\"North, upper\",23949.5,0,true\nSouth,1200,2,false\n",
		"OWNER;Kids;Income (EUR);Region\nyes;0;23.949,50;North, upper\nno;2,0;1.200,00;South\n",
		"Survey 2024,,,,\n\n,region,income,children,owner\n0,\"North, upper\",23949.5,0,1\n1,South,1200,2,0\n¶column 1",
		"region\tincome\tweight\tchildren\towner\nNorth, upper\t23949.5\t\t0\tTRUE\nSouth\t1200\t3\t2\tFALSE\n¶weight",
		`[{"region":"North, upper","income":23949.5,"children":0,"owner":true},{"Region":"South","Income":"1200","Children":2.0,"Owner":false}]`)
	refuses[[]household](t, file,
		"region,income,owner\nN,1,true\n¶no column for \"kids\"", "N,1,0,true\n¶no column for", "region,income,Income,kids,owner\nN,1,1,0,true\n¶columns 2 and 3",
		"region,income,kids,owner\nN,1,0.5,true\n¶line 2, column 3", "region,income,kids,owner\nN,1,0,maybe\n¶line 2, column 4", "region,income,kids,owner\nN,23,949,0,true\n¶line 2, column 5",
		"region,income,kids,owner\nN,2.5,1.250,true\n¶line 2, column 3", "region,income,kids,owner\nN,1,0,true\n# 2 East,1,0,true\n¶line 3",
		"region,income,kids,owner,since\nN,1,0,true,01/02/2024\n¶2024-01-31")

	type row struct {
		at   time.Time
		size *float64
	}
	gives(t, file, []*row{{at: time.Date(2024, 1, 31, 0, 0, 0, 0, time.UTC), size: new(1.5)}, {at: time.Date(2024, 2, 1, 9, 30, 0, 0, time.UTC)}},
		"at,size\n1/31/2024,1.5\n2/1/2024 09:30,\n", "at,size\n31/01/2024,1.5\n01/02/2024 09:30,\n", "at,size\n2024-01-31,1.5\n2024-02-01 09:30,NA\n", "Size;At\n1,5;31.01.2024\n;2024-02-01T09:30:00Z\n")
	gives(t, file, []struct{ Price float64 }{{67.43}, {5}}, "price\n67,43\n5\n¶decimal commas")
}

// Any table of numbers comes back, in any way of saving it.
func TestRandomTablesComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		separator, decimal := []string{",", ";", "\t", ", "}[rng.IntN(4)], []string{".", ","}[rng.IntN(2)]
		quoted, label := rng.IntN(4) == 0 || separator[0] == ',' && decimal == ",", rng.IntN(4)
		want, width := make([][]float64, 3+rng.IntN(5)), 2+rng.IntN(4)
		lines := []string{"", "Report for 2024\n", "Title" + strings.Repeat(separator, width) + "\n\n", "# source: x\n"}[rng.IntN(4)]
		for k := -1; k < len(want); k++ {
			cells := [][]string{nil, {fmt.Sprint(k)}, {fmt.Sprint("2024-03-1", k)}, {fmt.Sprint("item ", k)}}[label]
			if k < 0 {
				cells = [][]string{nil, {""}, {"Date"}, {"what"}}[label]
			}
			for column := range width {
				cell := string(rune('a' + column))
				if k >= 0 {
					v := float64(rng.IntN(400000)-200000) / 100
					want[k], cell = append(want[k], v), strings.Replace(fmt.Sprint(v), ".", decimal, 1)
				}
				if quoted {
					cell = `"` + cell + `"`
				}
				cells = append(cells, cell)
			}
			lines += strings.Join(cells, separator) + []string{"\n", "\r\n", "\n\n"}[rng.IntN(3)]
		}
		if got, _, err := read[[][]float64](file(t, lines)); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%q gave %v, %v", lines, got, err)
		}
	}
}

func TestMemoryFollowsTheRows(t *testing.T) {
	allocated := func(rows int) float64 {
		text := "region,income,kids,owner\n" + strings.Repeat("N,23949.5,2,true\n", rows)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if got, _, err := read[[]household](file(t, text)); err != nil || len(got) != rows {
			t.Fatal(len(got), err)
		}
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if growth := allocated(200_000) / allocated(20_000); growth > 12 {
		t.Errorf("ten times the rows take %.1f times the memory", growth)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{"a,b\n1,2\n", "price\n1,5\n", "T\n,0,1\n0,1;2\n\"", `[{"region":"N"}]`, "array([1., 2.])", "a=1;b=2,5", "# a b\n1 2\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, s := range []Source{{Text: text}, {File: "f", Text: text}, {File: "f", Text: text, Columns: []string{"1"}}} {
			rows, _, err := read[[][]float64](s)
			if err == nil && s.Columns != nil && !strings.Contains(text, "[") && len(rows) > strings.Count(text, "\n")+1 {
				t.Errorf("%q gave %d rows", text, len(rows))
			}
			_, _, _ = read[[]float64](s) // none may panic
			_, _, _ = read[[]household](s)
			_, _, _ = read[[]struct{ A int }](s)
			_, _, _ = read[map[int]household](s)
			_, _, _ = ReadPoint(s)
		}
	})
}
