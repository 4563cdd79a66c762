//go:build !linux

package leftover

// Processes are those that this one started. This system cannot adopt what they start
// in turn, so that ends when its work does. The model's process ends with its requests.
type Processes struct{}

// FromNow returns the processes that will be started.
func FromNow() Processes { return Processes{} }

// Adopt does nothing here.
func (Processes) Adopt() {}

func (Processes) kill() {}
