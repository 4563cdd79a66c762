package main

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models/programs"
)

func TestProgramsEqualTheirTranslations(t *testing.T) {
	t.Parallel()
	for _, p := range programs.All() {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join(programsDir, p.Name)
			args := []string{filepath.Join(dir, p.Name+".go"), "--func", p.Func, "--sharpness", "inf", "--seed", "7", "--at", exactly(p.At)}
			for name, file := range p.Data {
				args = append(args, "--data", name+"=@"+filepath.Join(dir, file))
			}
			switch p.Name {
			case "workers":
				_, log := command(t, 1, append([]string{"grad"}, args...)...)
				contains(t, log, "workers.go:", "smooth estimate")
			case "coin": // whose global generator only the command can seed, for its own check
				if v := grad(t, args...).Value; v != math.Round(v) || v < 0 || v > 14 {
					t.Errorf("%v heads", v)
				}
			default:
				approx.Equal(t, "the crisp value", grad(t, args...).Value, p.Run(slices.Clone(p.At), rand.New(rand.NewPCG(7, 0))), 1e-12)
			}
		})
	}
}
