// Package input reads points, bounds and data as people type and save them.
//
// An ordinary file gives the same values as a clean one. Whatever is left out, such
// as a title or a column of dates, is reported in a note. A missing value, a ragged
// row or anything with two readings is an error with its line and column.
package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The limits on one file.
const (
	maxBytes = 1 << 30
	maxLines = 20_000_000
)

var errTooLarge = errors.New("it is past the limit of 1 GiB or 20 million lines")

// Source is the text that the value of a flag stands for.
type Source struct {
	// File is empty if the text was typed.
	File string
	Text string
	// Columns, if any, are the only ones of a table to read.
	Columns []string
}

// Loader resolves the values of flags.
type Loader struct {
	Stdin io.Reader // nil once it has been read
}

// Load takes typed text, @FILE, or @- for standard input. A file's name may be
// followed by #COLUMN,COLUMN.
func (l *Loader) Load(value string) (Source, error) {
	name, isFile := strings.CutPrefix(value, "@")
	if !isFile {
		return Source{Text: value}, nil
	}
	var columns []string
	if cut := strings.LastIndex(name, "#"); cut > 0 {
		if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) {
			name, columns = name[:cut], strings.Split(name[cut+1:], ",")
		}
	}
	s, err := l.Read(name)
	s.Columns = columns
	return s, err
}

// Read takes a file's name, or - for standard input. The text is UTF-8, and its
// lines end in \n.
func (l *Loader) Read(name string) (s Source, err error) {
	var data []byte
	switch s.File = name; {
	case name != "-":
		data, err = readFile(name)
	case l.Stdin == nil:
		return s, errors.New("standard input can be read only once")
	default:
		data, err = readLimited(l.Stdin, 0)
		s.File, l.Stdin = "standard input", nil
	}
	if err == nil {
		s.Text, err = decodeText(data)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return s, fmt.Errorf("cannot read %s: %w", s.File, err)
	}
	return s, nil
}

func readFile(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // nothing was written
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	return readLimited(f, info.Size())
}

// readLimited stops as soon as a limit is passed. size is 0 if it is not known.
func readLimited(r io.Reader, size int64) ([]byte, error) {
	if size > maxBytes {
		return nil, errTooLarge
	}
	const step = 1 << 20
	var chunks [][]byte
	for total, feeds, returns := 0, 0, 0; ; {
		chunk := make([]byte, min(step, cmp.Or(size, step)))
		n, err := io.ReadFull(r, chunk)
		chunk, total = chunk[:n], total+n
		feeds, returns = feeds+bytes.Count(chunk, []byte("\n")), returns+bytes.Count(chunk, []byte("\r"))
		switch chunks = append(chunks, chunk); {
		case total > maxBytes || max(feeds, returns) > maxLines:
			return nil, errTooLarge
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return bytes.Join(chunks, nil), nil
		case err != nil:
			return nil, err
		}
	}
}

var (
	// notText holds the first bytes of files that people take for tables.
	notText = map[string]string{
		"PK\x03\x04": "a workbook or a zip archive", "\xd0\xcf\x11\xe0": "a workbook", "\x1f\x8b": "compressed with gzip",
		"PAR1\x15": "a Parquet file", "\x93NUMPY": "a NumPy array", "\x89HDF": "an HDF5 file", "%PDF": "a PDF",
	}
	// fenced matches text that was copied from Markdown with its code fence.
	fenced = regexp.MustCompile("^\\s*```\\w*[ \t]*\n")
)

func decodeText(data []byte) (string, error) {
	for start, kind := range notText {
		if bytes.HasPrefix(data, []byte(start)) {
			return "", fmt.Errorf("it is %s; save it as CSV or JSON", kind)
		}
	}
	if e := encodingOf(data); e != nil {
		var err error
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), "\uFEFF"), "\x1a")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if nul := strings.IndexByte(text, 0); nul >= 0 {
		return "", fmt.Errorf("it is not text: line %d holds a NUL byte", 1+strings.Count(text[:nul], "\n"))
	}
	if open := fenced.FindString(text[:min(len(text), 64)]); open != "" {
		text = strings.Repeat("\n", strings.Count(open, "\n")) + strings.TrimSuffix(strings.TrimRight(text[len(open):], " \t\n"), "```")
	}
	return text, nil
}

// encodingOf returns nil for UTF-8. Without a byte-order mark, UTF-16 shows in the
// zero bytes of its digits.
func encodingOf(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), !starts("\xfe\xff") && 4*zeros[1] > len(head):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), 4*zeros[0] > len(head):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data) || starts("\uFEFF"):
		return nil
	}
	return charmap.Windows1252
}

// reading is one pass over a Source, with its notes.
type reading struct {
	Source
	notes []string
}

func (r *reading) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if r.File != "" {
		text = r.File + ": " + text
	}
	r.notes = append(r.notes, text)
}

// errorf returns an error about the whole source.
func (r *reading) errorf(format string, args ...any) error {
	if r.File == "" {
		return fmt.Errorf(format, args...)
	}
	return fmt.Errorf("%s: %w", r.File, fmt.Errorf(format, args...))
}

// errorAt places err at a byte of the text.
func (r *reading) errorAt(offset int, err error) error {
	if r.File == "" {
		return err
	}
	before := r.Text[:min(max(offset, 0), len(r.Text))]
	column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return r.errorf("line %d, column %d: %w", 1+strings.Count(before, "\n"), column, err)
}

// quote makes users' text short and harmless enough for a message.
func quote(text string) string {
	const most = 40
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return fmt.Sprintf("%q", text)
}

// quoteAll lists the first few texts.
func quoteAll(texts []string) string {
	const most = 8
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}
