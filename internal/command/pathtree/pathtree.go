// Package pathtree prints a model's paths as the tree that they share.
package pathtree

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/trace"
)

// longest is the most comparisons in a row to list that do not split.
const longest = 12

type printer struct {
	io.Writer
	sources sources
}

// Print takes paths in the order of the walk. They need not be all.
func Print(w io.Writer, paths []driver.Listed) { printer{w, sources{}}.subtree(paths, 0, "") }

// subtree prints paths that agree in their first depth decisions.
func (p printer) subtree(paths []driver.Listed, depth int, indent string) {
	first := paths[0]
	rest := first.Decisions[depth:]
	run := slices.IndexFunc(rest, func(d trace.Decision) bool { return d.Split && !d.Inner })
	if run < 0 {
		run = len(rest)
	}
	for i, d := range rest[:run] {
		if i == longest-1 && run > longest {
			fmt.Fprintf(p, "%s… and %d more that do not split this tree\n", indent, run-i)
			break
		}
		fmt.Fprintf(p, "%s%s: %s\n", indent, p.describe(d), outcome(d))
	}
	if run == len(rest) {
		fmt.Fprintf(p, "%s= %s, weight %.4g", indent, strings.Trim(fmt.Sprintf("%.9g", first.Values), "[]"), first.Weight)
		if isCrisp(first) {
			fmt.Fprint(p, " (the crisp path)")
		}
		fmt.Fprintln(p)
		return
	}

	d := rest[run]
	fmt.Fprintf(p, "%s%s\n", indent, p.describe(d))
	for i, side := range []bool{d.Crisp, !d.Crisp} {
		group := slices.DeleteFunc(slices.Clone(paths), func(path driver.Listed) bool { return path.Decisions[depth+run].Taken != side })
		fmt.Fprintf(p, "%s%s %v %.4g", indent, []string{"├─", "└─"}[i], side, weight(d, side))
		if len(group) == 0 {
			fmt.Fprintln(p, ", not shown")
			continue
		}
		fmt.Fprintln(p)
		p.subtree(group, depth+run+1, indent+[]string{"│  ", "   "}[i])
	}
}

func isCrisp(path driver.Listed) bool {
	return !slices.ContainsFunc(path.Decisions, func(d trace.Decision) bool { return d.Taken != d.Crisp || d.Inner && d.Split })
}

func weight(d trace.Decision, side bool) float64 {
	if side {
		return d.True
	}
	return d.False
}

func (p printer) describe(d trace.Decision) string {
	text, place := p.sources.of(d.File, d.Line)
	return fmt.Sprintf("%s  (%s, distance %.4g)", text, place, d.Distance)
}

func outcome(d trace.Decision) string {
	switch other := weight(d, !d.Taken); {
	case d.Inner && d.Split:
		return fmt.Sprintf("true %.4g, false %.4g, smoothed by itself", d.True, d.False)
	case other > 0:
		return fmt.Sprintf("%v; %v %.2g is pruned", d.Taken, !d.Taken, other)
	}
	return fmt.Sprint(d.Taken)
}
