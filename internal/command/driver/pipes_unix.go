//go:build unix

package driver

import (
	"cmp"
	"os"

	"golang.org/x/sys/unix"
)

// takePipes returns standard input and output, and leaves the model an empty input
// and standard error in their place. That holds even for a copy that it has kept.
func takePipes() (in, out *os.File, err error) {
	empty, err := os.Open(os.DevNull)
	if err != nil {
		return nil, nil, err
	}
	inFd, err1 := unix.FcntlInt(0, unix.F_DUPFD_CLOEXEC, 3)
	outFd, err2 := unix.FcntlInt(1, unix.F_DUPFD_CLOEXEC, 3)
	err = cmp.Or(err1, err2, unix.Dup2(int(empty.Fd()), 0), unix.Dup2(2, 1), empty.Close())
	return os.NewFile(uintptr(inFd), "requests"), os.NewFile(uintptr(outFd), "replies"), err
}

// silence discards what the model prints, until speak is called.
func silence() (speak func(), err error) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	kept, err := unix.FcntlInt(2, unix.F_DUPFD_CLOEXEC, 3)
	speak = func() { _ = cmp.Or(unix.Dup2(kept, 1), unix.Dup2(kept, 2), unix.Close(kept)) } // there is nowhere to report a failure
	return speak, cmp.Or(err, unix.Dup2(int(null.Fd()), 1), unix.Dup2(int(null.Fd()), 2), null.Close())
}
