//go:build !unix

package runner

import (
	"os"
	"os/exec"
)

// connect gives the driver its pipes as standard input and output, since a process
// here inherits no others.
func connect(cmd *exec.Cmd, requests, replies *os.File) { cmd.Stdin, cmd.Stdout = requests, replies }
