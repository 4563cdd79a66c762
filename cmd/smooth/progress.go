package main

import (
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/smoothad/smooth/internal/command/pathtree"
)

// status shows one line of progress if the log is a terminal, in place of the
// last. An empty format clears it.
func (c *console) status(format string, args ...any) {
	f, ok := c.log.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return
	}
	line := []rune(fmt.Sprintf(format, args...))
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 3 {
		line = line[:min(len(line), width-3)]
	}
	fmt.Fprintf(f, "\r%*s\r%s", c.shown, "", string(line))
	if c.shown = len(line); c.shown > 0 {
		c.shown += len("^C") // which the terminal may echo
	}
}

// notes tells the user what was decided for them.
func (c *console) notes(texts ...string) {
	c.status("")
	for _, text := range texts {
		fmt.Fprintln(c.log, "smooth: note:", pathtree.Printable(text))
	}
}
