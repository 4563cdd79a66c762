//go:build !unix

package driver

import "os"

// takePipes returns standard input and output, and has the model print to standard error.
func takePipes() (in, out *os.File, err error) {
	in, out, os.Stdout = os.Stdin, os.Stdout, os.Stderr
	return in, out, nil
}
