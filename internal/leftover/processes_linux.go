package leftover

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// Processes are those that this one started, and those that they started. They stay in
// its process group, so that Ctrl-Z and a scheduler's signals reach them all.
type Processes struct {
	// inherited are the children of a shell that became this program, such as the tee in > >(tee log).
	inherited []int
}

// FromNow returns the processes that will be started.
func FromNow() Processes { return Processes{children()} }

// Adopt makes those that lose their parent children of this process, where Exit finds
// them. The go command, for one, leaves its compilers running when it is killed.
func (Processes) Adopt() {
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, they end when their work does
}

// kill ends one generation after another.
func (p Processes) kill() {
	for start := time.Now(); time.Since(start) < time.Second; time.Sleep(time.Millisecond) {
		own := slices.DeleteFunc(children(), func(pid int) bool { return slices.Contains(p.inherited, pid) })
		if len(own) == 0 {
			return
		}
		for _, pid := range own {
			if unix.Kill(pid, unix.SIGKILL) == nil {
				_, _ = unix.Wait4(pid, nil, unix.WNOHANG, nil) // or else in the next round
			}
		}
	}
}

func children() (pids []int) {
	threads, _ := filepath.Glob("/proc/self/task/*/children") // the pattern is sound
	for _, name := range threads {
		list, _ := os.ReadFile(name) // a thread may have ended
		for word := range strings.FieldsSeq(string(list)) {
			if pid, err := strconv.Atoi(word); err == nil {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}
