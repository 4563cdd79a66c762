package runner

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/leftover"
)

// ErrLost is a model that ended its process, as os.Exit does.
var ErrLost = errors.New("the model's process ended early")

// linger is how long the pipes of a process are read after its end.
const linger = 2 * time.Second

// child is a running driver.
type child struct {
	cmd      *exec.Cmd
	in, out  *os.File
	ended    chan struct{}
	requests *gob.Encoder
	replies  *gob.Decoder
}

func (p *Program) start(ctx context.Context) error {
	cmd := exec.Command(p.binary)
	cmd.Stderr = p.stderr
	// A program that the model started may keep its pipes open after it has ended.
	cmd.WaitDelay = linger
	requests, in, err1 := os.Pipe()
	out, replies, err2 := os.Pipe()
	connect(cmd, requests, replies)
	err := cmp.Or(err1, err2)
	if err == nil {
		err = cmd.Start()
	}
	if err = cmp.Or(err, requests.Close(), replies.Close()); err != nil {
		_, _ = in.Close(), out.Close() // nothing went through them
		return fmt.Errorf("starting the model: %w", err)
	}
	r, ended := bufio.NewReader(out), make(chan struct{})
	p.child = &child{cmd, in, out, ended, gob.NewEncoder(in), gob.NewDecoder(r)}
	go func() {
		defer close(ended)
		_ = cmd.Wait()                                                 // its state says how it ended
		_, _ = in.Close(), out.SetReadDeadline(time.Now().Add(linger)) // where pipes have deadlines
	}()
	defer context.AfterFunc(ctx, func() { _ = cmd.Process.Kill() })()
	var early []byte
	for !bytes.HasSuffix(early, []byte(driver.Greeting)) {
		more, err := r.ReadBytes(0)
		if early = append(early, more...); err != nil {
			fmt.Fprintf(p.stderr, "%s", early)
			return p.lost(ctx)
		}
	}
	fmt.Fprintf(p.stderr, "%s", bytes.TrimSuffix(early, []byte(driver.Greeting)))
	return nil
}

// Load starts the model's process, and has it read the data. The reply has the
// notes on that, and the digest.
func (p *Program) Load(ctx context.Context) (driver.Reply, error) {
	if err := p.start(ctx); err != nil {
		return driver.Reply{}, err
	}
	return p.Ask(ctx, driver.Request{Load: &p.load}, nil)
}

// Ask sends a request and returns its reply. Cancelling ctx asks the driver to
// stop, and a job that has something to show still replies. If the model's
// process dies, the next request starts another.
func (p *Program) Ask(ctx context.Context, request driver.Request, progress func(driver.Reply)) (driver.Reply, error) {
	if p.child == nil {
		if _, err := p.Load(ctx); err != nil {
			return driver.Reply{}, err
		}
	}
	c := p.child
	if c.requests.Encode(request) != nil {
		return driver.Reply{}, p.lost(ctx)
	}
	stay := context.AfterFunc(ctx, c.dismiss)
	defer func() {
		if !stay() && p.child == c { // it takes no more requests
			p.stop()
		}
	}()
	for {
		var reply driver.Reply
		switch {
		case c.replies.Decode(&reply) != nil:
			return reply, p.lost(ctx)
		case reply.Partial:
			progress(reply)
		case reply.Err != "":
			return reply, cmp.Or(ctx.Err(), errors.New(reply.Err))
		default:
			return reply, nil
		}
	}
}

// AskApart is Ask in a new process, which ends with the request and prints nothing.
func (p *Program) AskApart(ctx context.Context, request driver.Request, progress func(driver.Reply)) (driver.Reply, error) {
	apart := &Program{load: p.load, binary: p.binary, stderr: io.Discard}
	defer func() {
		if apart.child != nil {
			apart.stop()
		}
	}()
	return apart.Ask(ctx, request, progress)
}

func (p *Program) lost(ctx context.Context) error {
	state := p.stop()
	return cmp.Or(ctx.Err(), fmt.Errorf("%w (%v)", ErrLost, state))
}

// dismiss ends the requests, and so the driver. It kills a process that outstays that.
func (c *child) dismiss() {
	_ = c.in.Close() // it may be closed already
	select {
	case <-c.ended:
	case <-time.After(driver.Patience + time.Second):
		_ = c.cmd.Process.Kill() // it may have ended just now
		<-c.ended
	}
}

func (p *Program) stop() *os.ProcessState {
	c := p.child
	p.child = nil
	c.dismiss()
	_ = c.out.Close() // it was only read
	return c.cmd.ProcessState
}

// Close ends the model's process and removes its files.
func (p *Program) Close() {
	if p.child != nil {
		p.stop()
	}
	if err := leftover.Remove(p.dir); err != nil {
		fmt.Fprintln(p.stderr, "smooth:", err)
	}
}
