package main

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// limits bound the flags that set how much is allocated or must be done, in every verb.
// Those such as --budget and --max-paths only allow work, and so need none.
var limits = map[string]int64{"inputs": 1e6, "points": 1e5, "runs": 1e12, "samples": 1e9, "trials": 1e6, "workers": 1024}

// parseFlags reads a verb's command line.
func parseFlags(flags *pflag.FlagSet, args []string) error {
	return flags.ParseAll(longForm(flags, args), func(f *pflag.Flag, text string) error {
		kind, isList := strings.CutSuffix(f.Value.Type(), "Slice")
		items := []string{text}
		if isList {
			items = strings.Split(text, ",")
		}
		whole := strings.HasPrefix(kind, "int") || strings.HasPrefix(kind, "uint")
		for i := range items {
			if isList || whole || kind == "float64" {
				items[i] = strings.TrimSpace(items[i]) // wc pads a count on some systems
			}
			if !whole {
				continue
			}
			n, err := wholeNumber(items[i])
			if err == nil {
				err = inRange(n, f.Name, kind[0] == 'u')
			}
			if err != nil {
				return fmt.Errorf("--%s is %q; %w", f.Name, text, err)
			}
			items[i] = n.String()
		}
		return flags.Set(f.Name, strings.Join(items, ","))
	})
}

func inRange(n *big.Int, flag string, unsigned bool) error {
	switch most, isSize := limits[flag]; {
	case n.Sign() < 0 && (isSize || unsigned):
		return errors.New("it must be a whole number from 0 up")
	case isSize && n.Cmp(big.NewInt(most)) > 0:
		return fmt.Errorf("it must be at most %d", most)
	case unsigned && !n.IsUint64(), !unsigned && !n.IsInt64():
		return errors.New("that is too many digits")
	}
	return nil
}

// numeral has a short exponent if any, since all the digits are worked out.
var numeral = regexp.MustCompile(`^[-+]?(0[xXbBoO][\da-fA-F_]+|[\d_.]+([eE][-+]?\d{1,3})?)$`)

// wholeNumber takes 1e6, and 010 is ten, as seq -w writes it. Only a prefix such as 0x gives another base.
func wholeNumber(text string) (*big.Int, error) {
	if numeral.MatchString(text) {
		if r, ok := new(big.Rat).SetString(text); ok && r.IsInt() {
			return r.Num(), nil
		}
	}
	return nil, errors.New("it must be a whole number")
}

// longForm lets a long flag have one dash, as Go's own commands do.
func longForm(flags *pflag.FlagSet, args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		name, _, _ := strings.Cut(arg, "=")
		if len(name) > 2 && name[0] == '-' && (flags.Lookup(name[1:]) != nil || name == "-help") {
			args[i] = "-" + arg
		}
	}
	return args
}
