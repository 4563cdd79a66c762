package driver

import (
	"os"
	"os/signal"
	"syscall"
)

// hangUp is SIGHUP, which not every system has a name for.
const hangUp = syscall.Signal(1)

// StopSignals returns the signals that ask the command to stop.
func StopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	if !signal.Ignored(hangUp) { // as it is under nohup
		signals = append(signals, hangUp)
	}
	return signals
}
