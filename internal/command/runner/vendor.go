package runner

import (
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// vendored is a module in a vendor directory.
type vendored struct{ path, version, goVersion, dir string }

// readVendor returns the modules that the go command takes from the vendor directory
// in root, given the go line there and the flag -mod.
func readVendor(root, goVersion, mod string) (all []vendored, err error) {
	if mod != "vendor" && (mod != "" || version.Compare("go"+goVersion, "go1.14") < 0) {
		return nil, nil
	}
	text, err := os.ReadFile(filepath.Join(root, "vendor", "modules.txt"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for line := range strings.Lines(string(text)) {
		words := strings.Fields(strings.ReplaceAll(line, ";", " "))
		if len(words) >= 3 && words[0] == "#" && words[2] != "=>" {
			all = append(all, vendored{words[1], words[2], defaultGoVersion, filepath.Join(root, "vendor", words[1])})
		}
		for i := 1; i+1 < len(words) && words[0] == "##" && all != nil; i++ {
			if words[i] == "go" {
				all[len(all)-1].goVersion = words[i+1]
			}
		}
	}
	return all, err
}

// addVendored has the scratch module take packages from where they are vendored, by
// laying a go.mod over each module's directory. A vendor directory has only the packages
// that its owner imports, so it cannot serve for a module that the library needs as well.
func (s *scratch) addVendored(r *requirements, all []vendored) error {
	var errs []error
	for _, m := range all {
		if r.replaced[m.path] {
			continue
		}
		if r.lines = append(r.lines, fmt.Sprintf("require %q %s", m.path, m.version)); slices.Contains(r.library, m.path) {
			continue
		}
		r.replaced[m.path] = true
		r.lines = append(r.lines, fmt.Sprintf("replace %q => %q", m.path, m.dir))
		name := filepath.Join(s.dir, "vendored"+strconv.Itoa(len(s.overlay))+".mod")
		s.overlay[filepath.Join(m.dir, "go.mod")] = name
		errs = append(errs, os.WriteFile(name, fmt.Appendf(nil, "module %q\n\ngo %s\n", m.path, m.goVersion), 0o600))
	}
	if len(s.overlay) > 0 {
		name, err := s.writeOverlay()
		s.Flags, errs = append(s.Flags, "-overlay="+name), append(errs, err)
	}
	return errors.Join(errs...)
}
