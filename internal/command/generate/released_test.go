package generate

import (
	"os"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// testdata/released holds models with the files that the first release generated from them.
// Those must go on building, and give what today's translations give.
func TestReleasedFilesStillWork(t *testing.T) {
	t.Parallel()
	dir := testmod.New(t, nil)
	for _, name := range []string{"old", "fresh"} {
		if err := os.CopyFS(dir+"/"+name, os.DirFS("testdata/released/models")); err != nil {
			t.Fatal(err)
		}
	}
	testmod.Write(t, dir, map[string]string{"released_test.go": testmod.Read(t, "testdata/released", "released_test.go")})
	if plan := generate(t, dir, "./fresh"); plan.Stale() == nil {
		t.Error("the released files are today's")
	}
	testmod.Go(t, dir, "test", ".")
}
