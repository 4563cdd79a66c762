package input

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"
)

// file returns the Source of a file with the given bytes.
func file(t testing.TB, text string) Source {
	t.Helper()
	s, err := (&Loader{Stdin: strings.NewReader(text)}).Read("-")
	if err != nil {
		t.Fatal(err)
	}
	s.File = "f"
	return s
}

func read[T any](s Source) (v T, notes string, err error) {
	list, err := Read(Target{Name: "prices", Value: reflect.ValueOf(&v).Elem()}, s)
	return v, strings.Join(list, "\n"), err
}

// gives wants the value from each text, with a note that holds what follows a ¶, or none.
func gives[T any](t *testing.T, source func(testing.TB, string) Source, want T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		text, note, _ := strings.Cut(text, "¶")
		got, notes, err := read[T](source(t, text))
		if err != nil || !reflect.DeepEqual(got, want) || !strings.Contains(notes, note) || note == "" && notes != "" {
			t.Errorf("%q gave %+v, the notes %q and the error %v; want %+v and the note %q", text, got, notes, err, want, note)
		}
	}
}

// refuses wants an error from each text that holds what follows its ¶.
func refuses[T any](t *testing.T, source func(testing.TB, string) Source, texts ...string) {
	t.Helper()
	for _, text := range texts {
		text, want, _ := strings.Cut(text, "¶")
		if got, _, err := read[T](source(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %+v and the error %v; want one with %q", text, got, err, want)
		}
	}
}

func typed(_ testing.TB, text string) Source { return Source{Text: text} }

func TestEncodings(t *testing.T) {
	const text = "Größe\r\n1,5\r\n2\r\n"
	var forms []string
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		for _, mark := range []string{"", "\uFEFF"} {
			var data []byte
			for _, unit := range utf16.Encode([]rune(mark + text)) {
				data = order.AppendUint16(data, unit)
			}
			forms = append(forms, string(data))
		}
		var data []byte
		for _, r := range "\uFEFF" + text {
			data = order.AppendUint32(data, uint32(r))
		}
		forms = append(forms, string(data))
	}
	for _, form := range append(forms, text, "\uFEFF"+text, "Gr\xf6\xdfe\r1,5\r2\r\x1a") {
		if got := file(t, form).Text; got != "Größe\n1,5\n2\n" {
			t.Errorf("%q gave %q", form, got)
		}
	}
}

func TestWhatCannotBeRead(t *testing.T) {
	for text, want := range map[string]string{"PK\x03\x04…": "workbook", "\x1f\x8b\x08": "gzip", "a,b\n1,2\n3\x00,4\n": "line 3"} {
		if _, err := (&Loader{Stdin: strings.NewReader(text)}).Load("@-"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v", text, err)
		}
	}
	l := &Loader{Stdin: strings.NewReader("1")}
	_, first := l.Load("@-")
	if _, second := l.Load("@-"); first != nil || second == nil {
		t.Errorf("reading standard input twice gave %v and %v", first, second)
	}
}

// endless gives lines for ever, and counts their bytes.
type endless struct{ given int }

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = "1\n"[i%2]
	}
	e.given += len(p)
	return len(p), nil
}

func TestLimitsStopTheReading(t *testing.T) {
	pipe := new(endless)
	if _, err := (&Loader{Stdin: pipe}).Load("@-"); !errors.Is(err, errTooLarge) || pipe.given > 3*maxLines {
		t.Errorf("%v, after %d bytes", err, pipe.given)
	}
	pipe.given = 0
	if _, err := readLimited(io.Reader(pipe), maxBytes+1); !errors.Is(err, errTooLarge) || pipe.given > 0 {
		t.Errorf("%v, after %d bytes", err, pipe.given)
	}
}

func TestAHashChoosesColumnsUnlessItIsInTheName(t *testing.T) {
	name := filepath.Join(t.TempDir(), "run #2.csv")
	if err := os.WriteFile(name, []byte("open,close\n1.5,2.5\n3.5,4.5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	load := func(t testing.TB, suffix string) Source {
		s, err := new(Loader).Load("@" + name + suffix)
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	gives(t, load, []float64{2.5, 4.5}, "#Close", "#2")
	gives(t, load, [][]float64{{2.5, 1.5}, {4.5, 3.5}}, "#close,open")
	refuses[[]float64](t, load, "¶there are 2 columns", `#high¶"high" is not one of`)
}

func TestNumbers(t *testing.T) {
	for want, texts := range map[float64][]string{
		1234.5:       {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1\u202f234,5", "1'234.5", "$1,234.50", "1.234,50 €", "+1.2345E+3", "1,2345e3", "１２３４.５"},
		-0.5:         {"-.5", "−0.5", "(0.5)", "0.5-", "-50%", "-$0.50", "($0.50)", "-0,5"},
		1234567:      {"1,234,567", "1.234.567,0", "12,34,567"},
		math.Inf(-1): {"-Inf", "-infinity"},
	} {
		gives(t, typed, want, texts...)
	}
	refuses[float64](t, typed, "1,234¶may be 1234 or 1.234", "¶missing", "NaN¶missing", "1e999¶too large", "1e-999¶read as 0",
		"1.2.3", "12,34.5", "--1", "(-1)", "1 2", "0x10", "1_000", "10²", "5 kg", "1e", "+-inf", "1,", "1 234.5,6", "1,23,456,789", "1,,234", "0,123,456")
	gives(t, typed, int64(9007199254740993), "9007199254740993", "9007199254740993.0", "9.007199254740993e15")
	gives(t, typed, 1500, "1,500", "1.5e3", "01500")
	refuses[int8](t, typed, "1.5¶whole", "128¶range", "1e400¶range", "inf")
	refuses[uint](t, typed, "-1¶range")
}
