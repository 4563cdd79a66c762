// Smooth differentiates plain Go functions across their if statements. Run
// smooth help for its verbs; docs/command.md is its manual.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/internal/command/input"
)

// verb is a subcommand. setup declares its flags, and returns what to do once
// they are parsed.
type verb struct {
	name, operands, summary string
	setup                   func(*pflag.FlagSet) action
}

type action func(ctx context.Context, c *console, operands []string) error

var verbs = []verb{
	{"estimate", "FILE.go --at X", "estimate the slopes of any program's mean result, with error bars", estimateVerb},
	{"pool", "RESULT.json...", "combine estimates that were made with different seeds", poolVerb},
	{"grad", "FILE.go --at X", "print a model's smoothed value and gradient", gradVerb},
	{"minimize", "FILE.go --at X", "search for any program's least value, or least mean", minimizeVerb},
	{"paths", "FILE.go --at X", "show the tree of paths at a point", pathsVerb},
	{"plot", "FILE.go --at X -o FILE", "draw a model, crisp and smoothed", plotVerb},
	{"sweep", "FILE.go --at X", "compare kernels, precisions, sharpnesses and ε", sweepVerb},
	{"check", "FILE.go --min X --max X", "test a model's properties over a box", checkVerb},
	{"gen", "[packages]", "write the translations of functions marked //smooth:model or //smooth:estimate", genVerb},
}

// console is where a verb writes. Results go to out, and all else to log.
type console struct {
	out, log io.Writer
	shown    int // the length of the status line
	files    input.Loader
}

// usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// brokenPipe is SIGPIPE, which not every system has a name for.
const brokenPipe = syscall.Signal(13)

// positioned matches a message that starts with file:line:column, as editors expect.
var positioned = regexp.MustCompile(`^(\w:)?[^:\n]*\.go:\d+:\d+: `)

func main() {
	supervise(func(ctx context.Context) int { return run(ctx, os.Args[1:], os.Stdout, os.Stderr) })
}

// watched remembers the first error of a writer.
type watched struct {
	io.Writer
	err error
}

func (w *watched) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.Writer.Write(p)
	}
	return n, w.err
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		overview(stderr)
		return exitUsage
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			overview(stdout)
			return 0
		}
		args = []string{args[1], "--help"}
	}
	i := slices.IndexFunc(verbs, func(v verb) bool { return v.name == args[0] })
	if i < 0 {
		fmt.Fprintf(stderr, "smooth: unknown verb %q\n\n", args[0])
		overview(stderr)
		return exitUsage
	}
	v, out := verbs[i], &watched{Writer: stdout}
	flags := pflag.NewFlagSet(v.name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	act := v.setup(flags)
	err := parseFlags(flags, args[1:])
	switch {
	case errors.Is(err, pflag.ErrHelp):
		fmt.Fprintf(stdout, "Usage: smooth %s %s [flags]\n\n%s%s.\n\nFlags:\n%s", v.name, v.operands, strings.ToUpper(v.summary[:1]), v.summary[1:], flagList(flags))
		return 0
	case err != nil:
		err = usageError{err}
	default:
		if err = act(ctx, &console{out: out, log: stderr, files: input.Loader{Stdin: os.Stdin}}, flags.Args()); err == nil {
			err = out.err
		}
	}
	return report(ctx, err, v, stderr)
}

func report(ctx context.Context, err error, v verb, stderr io.Writer) int {
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		fmt.Fprintln(stderr, "smooth: interrupted")
		return exitInterrupted
	}
	if errors.Is(err, syscall.EPIPE) {
		return exitFailure
	}
	text := strings.TrimPrefix(err.Error(), "smooth: ")
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(stderr, "smooth: %s\nUsage: smooth %s %s [flags]; see smooth help %[2]s\n", text, v.name, v.operands)
		return exitUsage
	}
	if !positioned.MatchString(text) {
		text = "smooth: " + text
	}
	fmt.Fprintln(stderr, text)
	return exitFailure
}
