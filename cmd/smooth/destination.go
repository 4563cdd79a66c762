package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"

	"github.com/smoothad/smooth/internal/command/atomicfile"
)

// destination is what a flag such as -o names. A stream gets the output as it comes, after what it
// already holds. A file is replaced by commit.
type destination struct {
	io.Writer
	commit func() error
	stream bool
}

var descriptorName = regexp.MustCompile(`^/(?:dev|proc/\d+(?:/task/\d+)?)/fd/(\d+)$`)

// destination fails if the name cannot be written, so that no work is done in vain.
// It also refuses to replace the model's file, source.
func (c *console) destination(flag, name, source string) (destination, error) {
	stream := func(w io.Writer) (destination, error) { return destination{w, func() error { return nil }, true}, nil }
	if name == "" || name == "-" {
		return stream(c.out)
	}
	info, err := os.Stat(name)
	is := func(other os.FileInfo, _ error) bool { return os.SameFile(info, other) } // which nil is not
	switch {
	case is(os.Stdout.Stat()):
		return stream(c.out)
	case is(os.Stderr.Stat()):
		return stream(c.log)
	case is(os.Stat(source)):
		return destination{}, usagef("--%s is %s, which holds the model", flag, name)
	}
	for _, link := range atomicfile.Links(name) {
		if match := descriptorName.FindStringSubmatch(link); match != nil {
			if err != nil {
				return destination{}, fmt.Errorf("cannot write %s: it is not open", name)
			}
			// Opening it again would write at another offset than the shell does.
			fd, _ := strconv.Atoi(match[1]) // it is open, so it is small
			return stream(os.NewFile(uintptr(fd), name))
		}
	}
	if err == nil && !info.Mode().IsRegular() && !info.IsDir() { // a named pipe or a device
		f, err := os.OpenFile(name, os.O_WRONLY, 0)
		if err != nil {
			return destination{}, err
		}
		return destination{f, f.Close, true}, nil
	}
	var held bytes.Buffer
	return destination{Writer: &held, commit: func() error { return atomicfile.Write(map[string][]byte{name: held.Bytes()}) }}, atomicfile.Check(name)
}
