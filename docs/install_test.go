//go:build install

package docs

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// newcomer is a user with an empty directory, who follows the README.
type newcomer struct {
	*testing.T
	home string
	env  []string
}

func arrive(t *testing.T, env ...string) newcomer {
	home := filepath.Join(t.TempDir(), "my work")
	tutorial := blocks(testmod.Read(t, ".", "tutorial.md"), "go")
	testmod.Write(t, home, map[string]string{
		"app/go.mod": "module app\n\ngo 1.26.0\n", "app/order.go": tutorial[0], "app/main.go": tutorial[1],
		"lone/step.go": testmod.Read(t, "..", "examples/step/step.go"),
	})
	return newcomer{t, home, append(env, "GOBIN="+filepath.Join(home, "bin"))}
}

func (n newcomer) sh(dir, script string) string {
	n.Helper()
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir, cmd.Env = filepath.Join(n.home, dir), append(os.Environ(), n.env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		n.Fatalf("%s: %v\n%s", script, err, out)
	}
	return string(out)
}

func (n newcomer) works() {
	if out := n.sh("app", "go generate && go vet && go run ."); !strings.Contains(out, "order 40.0, for 22.0") {
		n.Errorf("the tutorial's program printed %s", out)
	}
	if out := n.sh("lone", "../bin/smooth grad step.go --at 1,0.9 --sharpness 10"); !strings.Contains(out, "0.861167053") {
		n.Errorf("the command printed %s", out)
	}
}

func steps(t *testing.T) []string { return blocks(testmod.Read(t, "..", "README.md"), "sh") }

func TestInstallFromAGitURL(t *testing.T) {
	t.Parallel()
	origin := t.TempDir()
	n := arrive(t, "SMOOTH_URL=file://"+origin, "ORIGIN="+origin, "TREE="+testmod.Root())
	n.sh("", `git init -q "$ORIGIN"; cd "$ORIGIN"; git --work-tree="$TREE" add -A; git -c user.name=test -c user.email=test@example.com commit -qm tree`)
	n.sh("", steps(t)[0])
	n.sh("app", steps(t)[1])
	n.works()
}

func TestInstallFromAModuleZip(t *testing.T) {
	t.Parallel()
	// The user's module cache spares a download and a build of every dependency. A
	// version of its own keeps this test's entries apart, and they are removed.
	m := module.Version{Path: source.Library, Version: fmt.Sprint("v0.0.1-test", time.Now().UnixNano())}
	cache, proxy := strings.TrimSpace(testmod.Go(t, ".", "env", "GOMODCACHE")), t.TempDir()
	t.Cleanup(func() {
		downloads, _ := filepath.Glob(filepath.Join(cache, "cache", "download", m.Path, "@v", m.Version+".*"))
		for _, root := range append(downloads, filepath.Join(cache, m.String()), filepath.Join(cache, "cache", "download", m.Path, "@v", "list")) {
			_ = filepath.WalkDir(root, func(name string, _ fs.DirEntry, _ error) error { return os.Chmod(name, 0o700) })
			if err := os.RemoveAll(root); err != nil {
				t.Error(err)
			}
		}
	})
	var archive bytes.Buffer
	if err := zip.CreateFromDir(&archive, m, testmod.Root()); err != nil {
		t.Fatal(err)
	}
	testmod.Write(t, filepath.Join(proxy, m.Path, "@v"), map[string]string{
		"list": m.Version + "\n", m.Version + ".info": fmt.Sprintf(`{"Version":%q}`, m.Version),
		m.Version + ".mod": testmod.Read(t, "..", "go.mod"), m.Version + ".zip": archive.String(),
	})
	testmod.Go(t, "..", "mod", "download")
	n := arrive(t, "SMOOTH_VERSION="+m.Version, "GOSUMDB=off", "GOPROXY=file://"+proxy+",file://"+filepath.Join(cache, "cache", "download"))
	lines := strings.Split(steps(t)[2], "\n")
	n.sh("", lines[0])
	n.sh("app", lines[1])
	n.works()
}
