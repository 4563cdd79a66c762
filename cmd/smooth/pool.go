package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/input"
)

func poolVerb(flags *pflag.FlagSet) action {
	asJSON := flags.Bool("json", false, "print one JSON object, which can be pooled again")
	return func(ctx context.Context, c *console, files []string) error {
		if len(files) == 0 {
			return usagef("name the files that smooth estimate --json wrote, or - for standard input")
		}
		var p pooling
		for _, name := range files {
			source, err := await(ctx, func() (input.Source, error) { return c.files.Read(name) })
			if err == nil {
				err = p.read(source)
			}
			if err != nil {
				return err
			}
		}
		pooled := p.first
		var err error
		pooled.Result, err = estimate.Pool(p.results...)
		if clash, ok := errors.AsType[*estimate.PoolError](err); ok && clash.Index != clash.Other {
			return fmt.Errorf("%s and %s %s", p.places[clash.Other], p.places[clash.Index], clash.Reason)
		} else if ok {
			return fmt.Errorf("%s %s", p.places[clash.Index], clash.Reason)
		} else if err != nil {
			return err
		}
		return pooled.print(c, *asJSON)
	}
}

// pooling holds the estimates of one model, and where each was read.
type pooling struct {
	first   record
	results []estimate.Result
	places  []string
}

// read takes one result, or several in a row, as the jobs of one pipe write them.
func (p *pooling) read(source input.Source) error {
	objects := json.NewDecoder(strings.NewReader(source.Text))
	for k := 1; ; k++ {
		place := source.File
		if k > 1 {
			place = fmt.Sprintf("%s (result %d)", source.File, k)
		}
		var text json.RawMessage
		switch err := objects.Decode(&text); {
		case errors.Is(err, io.EOF) && k == 1:
			return fmt.Errorf("%s is empty; did its job fail?", place)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("%s: this is not a whole result of smooth estimate --json: %w", place, err)
		}
		r, err := readRecord(text)
		if p.results == nil {
			p.first = r
		}
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", place, err)
		case r.function != p.first.function:
			return fmt.Errorf("%s and %s differ in their model: %q and %q", p.places[0], place, p.first.function, r.function)
		case r.model != p.first.model:
			return fmt.Errorf("%s and %s differ in their model: its source or a dependency changed", p.places[0], place)
		case r.data != p.first.data:
			return fmt.Errorf("%s and %s differ in their data", p.places[0], place)
		}
		p.results, p.places = append(p.results, r.Result), append(p.places, place)
	}
}
