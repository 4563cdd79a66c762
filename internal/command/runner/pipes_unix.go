//go:build unix

package runner

import (
	"os"
	"os/exec"

	"github.com/smoothad/smooth/internal/command/driver"
)

// connect gives the driver its pipes as the descriptors 3 and 4. So from its first
// instruction, the model has an empty input and prints to standard error.
func connect(cmd *exec.Cmd, requests, replies *os.File) {
	cmd.ExtraFiles, cmd.Stdout = []*os.File{requests, replies}, cmd.Stderr
	cmd.Env = append(os.Environ(), driver.OwnPipes+"=1")
}
