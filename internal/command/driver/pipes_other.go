//go:build !unix

package driver

import "os"

// takePipes returns standard input and output, and has the model print to standard error.
func takePipes() (in, out *os.File, err error) {
	in, out, os.Stdout = os.Stdin, os.Stdout, os.Stderr
	return in, out, nil
}

// silence discards what the model prints through os.Stdout and os.Stderr, until speak is called.
func silence() (speak func(), err error) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	kept := os.Stderr
	os.Stdout, os.Stderr = null, null
	return func() {
		os.Stdout, os.Stderr = kept, kept
		_ = null.Close() // nothing of it is wanted
	}, nil
}
