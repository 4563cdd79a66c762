// Package generate brings packages' generated files up to date.
package generate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/atomicfile"
	"github.com/smoothad/smooth/internal/compiler"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// Plan is what generating would change.
type Plan struct {
	// Notes are about constructs that may surprise. Reports say how each model runs.
	Notes, Reports []source.Problem

	writes  map[string][]byte
	orphans []string
}

// Prepare translates the models of the packages that the patterns match, as
// seen from dir. It changes nothing.
func Prepare(ctx context.Context, dir string, patterns ...string) (*Plan, error) {
	u, err := source.Load(ctx, source.Config{Dir: dir}, patterns...)
	if err != nil {
		return nil, err
	}
	plan, wanted := &Plan{writes: map[string][]byte{}}, map[string]bool{}
	var errs []error
	for _, path := range u.Roots {
		out, err := translatePackage(u, path)
		errs, plan.Notes, plan.Reports = append(errs, err), append(plan.Notes, out.Notes...), append(plan.Reports, out.Reports...)
		for _, f := range out.Files {
			wanted[f.Path] = true
			errs = append(errs, plan.add(f))
		}
	}
	for _, p := range u.Checked() {
		for _, f := range p.Generated {
			served := slices.ContainsFunc(u.Roots, func(root string) bool {
				return bytes.Contains(f.Text, []byte(strings.TrimSpace(spell.Origin(root))))
			})
			_, err := os.Stat(strings.TrimSuffix(f.Path, source.Suffix) + ".go")
			if !wanted[f.Path] && (served || err == nil && slices.Contains(u.Roots, f.Package)) {
				plan.orphans = append(plan.orphans, f.Path)
			}
		}
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	if len(wanted)+len(plan.orphans) == 0 {
		return nil, fmt.Errorf("no function in %s is marked //smooth:model or //smooth:estimate", strings.Join(patterns, " "))
	}
	return plan, nil
}

func translatePackage(u *source.Universe, path string) (compiler.Output, error) {
	if path == source.Library || strings.HasPrefix(path, source.Library+"/") && !u.Owns(path) {
		return compiler.Output{}, nil
	}
	pkg, err := u.Package(path)
	if err != nil {
		return compiler.Output{}, err
	}
	models, errs := compiler.Models(u, pkg)
	if len(models)+len(errs) == 0 {
		return compiler.Output{}, pkg.DirectiveErr()
	}
	if !u.Writable(path) {
		return compiler.Output{}, fmt.Errorf("package %s is not in this module", path)
	}
	if err := errors.Join(append(errs, u.Err(pkg))...); err != nil {
		return compiler.Output{}, err
	}
	c := compiler.Compiler{Universe: u, Package: pkg}
	if os.Getenv("SMOOTH_TRACE") != "" {
		c.Trace = os.Stderr
	}
	return c.Translate(models)
}

func (p *Plan) add(f source.File) error {
	old, err := os.ReadFile(f.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !source.IsGenerated(f.Path, old):
		return fmt.Errorf("%s is in the way, and smooth gen did not write it; rename or delete it", f.Path)
	case bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), f.Text): // as git may check it out
		return nil
	}
	p.writes[f.Path] = f.Text
	return nil
}

// Stale lists the files that Apply would write or remove.
func (p *Plan) Stale() []string { return append(slices.Sorted(maps.Keys(p.writes)), p.orphans...) }

// Apply writes the files, and removes generated ones that no model needs.
func (p *Plan) Apply() error {
	if err := atomicfile.Write(p.writes); err != nil {
		return err
	}
	var errs []error
	for _, name := range p.orphans {
		errs = append(errs, os.Remove(name))
	}
	return errors.Join(errs...)
}
