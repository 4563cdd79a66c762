//go:build unix

package driver

import (
	"cmp"
	"os"

	"golang.org/x/sys/unix"
)

// OwnPipes is set in the environment if the pipes are the descriptors 3 and 4.
const OwnPipes = "SMOOTH_DRIVER_PIPES"

// takePipes returns the pipes, and keeps them from any program that the model starts.
func takePipes() (in, out *os.File, err error) {
	requests, replies := 3, 4
	if os.Getenv(OwnPipes) == "" { // a command installed from an earlier checkout uses standard input and output
		var err1, err2 error
		requests, err1 = unix.Dup(0)
		replies, err2 = unix.Dup(1)
		err = cmp.Or(err1, err2, unix.Dup2(2, 1))
	}
	unix.CloseOnExec(requests)
	unix.CloseOnExec(replies)
	return os.NewFile(uintptr(requests), "requests"), os.NewFile(uintptr(replies), "replies"), cmp.Or(err, os.Unsetenv(OwnPipes))
}

// silence discards what the model prints, until speak is called.
func silence() (speak func(), err error) {
	null, err := unix.Open(os.DevNull, unix.O_WRONLY, 0)
	for err == nil && null <= 2 { // it has taken the place of a stream that the model closed
		null, err = unix.Dup(null)
	}
	if err != nil {
		return nil, err
	}
	kept, err := unix.FcntlInt(2, unix.F_DUPFD_CLOEXEC, 3)
	speak = func() { _ = cmp.Or(unix.Dup2(kept, 1), unix.Dup2(kept, 2), unix.Close(kept)) } // there is nowhere to report a failure
	return speak, cmp.Or(err, unix.Dup2(null, 1), unix.Dup2(null, 2), unix.Close(null))
}
