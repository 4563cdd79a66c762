package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"
)

func overview(w io.Writer) {
	fmt.Fprint(w, "smooth differentiates plain Go functions across their if statements.\n\nUsage:\n")
	for _, v := range verbs {
		fmt.Fprintf(w, "  smooth %-30s %s\n", v.name+" "+v.operands, v.summary)
	}
	fmt.Fprint(w, "\n"+aboutModels+"\nsmooth help VERB lists a verb's flags.\n")
}

const aboutModels = `A model takes its inputs as a []float64, as float64 parameters or as a struct's float64
fields. It may also take data, a *rand.Rand and a context, and return an error.

estimate and minimize can run the model itself. The other verbs from grad to check run a
translation, and give no result if that differs from the model. gen --check finds stale
generated files.
`

func flagList(flags *pflag.FlagSet) string {
	var list strings.Builder
	w := tabwriter.NewWriter(&list, 0, 0, 2, ' ', 0)
	flags.VisitAll(func(f *pflag.Flag) {
		kind, usage := pflag.UnquoteUsage(f)
		name := "--" + f.Name + " " + cmp.Or(placeholders[f.Value.Type()], kind)
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		if value := strings.Trim(f.DefValue, "[]"); !slices.Contains([]string{"", "0", "0s", "false"}, value) {
			usage += " (default " + value + ")"
		}
		fmt.Fprintf(w, "  %s\t%s\n", name, usage)
	})
	_ = w.Flush() // a Builder does not fail
	return list.String()
}

var placeholders = map[string]string{"bool": " ", "int": "N", "uint64": "N", "float64": "NUMBER", "intSlice": "LIST", "stringSlice": "LIST", "float64Slice": "LIST"}
