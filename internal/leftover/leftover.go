// Package leftover knows what the command would leave behind if it ended now: its
// temporary files, and the processes that it started.
package leftover

import (
	"os"
	"sync"
)

var (
	mutex sync.Mutex
	names = map[string]bool{}
)

// Make calls create, which returns the name of a new file or directory. That is a
// leftover until Remove is called.
func Make(create func() (string, error)) (string, error) {
	mutex.Lock()
	defer mutex.Unlock()
	name, err := create()
	if err == nil {
		names[name] = true
	}
	return name, err
}

// Dir makes a temporary directory in parent.
func Dir(parent string) (string, error) {
	return Make(func() (string, error) { return os.MkdirTemp(parent, "smooth-") })
}

// Remove removes what Make made, if it is still there.
func Remove(name string) error {
	mutex.Lock()
	defer mutex.Unlock()
	err := removeAll(name)
	if err == nil {
		delete(names, name)
	}
	return err
}

// removeAll tries again if it fails, since a file may be added to a directory while it is emptied.
func removeAll(name string) (err error) {
	for range 5 {
		if err = os.RemoveAll(name); err == nil {
			break
		}
	}
	return err
}

// Exit ends the program and leaves nothing, whatever other goroutines are doing.
func Exit(status int, own Processes) {
	mutex.Lock() // for good, so that nothing more is made
	own.kill()
	for name := range names {
		_ = removeAll(name) // standard error may be what holds the program up
	}
	os.Exit(status)
}
