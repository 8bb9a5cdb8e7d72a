package z3

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// arguments start Z3 on standard input. Naming a default tactic saves building
// Z3's own, which is most of the cost of a reset.
var arguments = []string{"-in", "-smt2", fmt.Sprint("-memory:", memoryCap), "tactic.default_tactic=smt", "warning=false"}

const (
	endOfReply = "pequod-end-of-reply"
	maxReply   = 64 << 20 // bytes
	memoryCap  = 1536     // megabytes

	clockInterval = 25 * time.Millisecond
	stallFactor   = 50 // of the time allowed, after which a process that is not even working is given up
)

// ErrTooSlow ends a request that used far more time than its steps should take.
var ErrTooSlow = errors.New("the solver ran far past its resource limit")

// A process is one running solver, used by one goroutine at a time.
type process struct {
	path    string
	started time.Time
	child   *os.Process
	exited  chan struct{}
	stdin   *os.File
	stdout  *os.File
	budget  io.LimitedReader // of stdout, renewed for each reply
	reader  *bufio.Reader
}

func start(path string) (*process, error) {
	executable, err := locate(path)
	if err != nil {
		return nil, err
	}
	childIn, stdin, err := os.Pipe()
	if err != nil {
		return nil, fmt.Errorf("starting Z3: %w", err)
	}
	defer closeAll(childIn)
	stdout, childOut, err := os.Pipe()
	if err != nil {
		closeAll(stdin)
		return nil, fmt.Errorf("starting Z3: %w", err)
	}
	defer closeAll(childOut)

	cmd, err := spawn(executable, childIn, childOut)
	if err != nil {
		closeAll(stdin, stdout)
		return nil, fmt.Errorf("starting Z3: %w; %s", err, remedy())
	}
	exited := make(chan struct{})
	go func() {
		defer close(exited)
		_ = cmd.Wait() // a death shows as the end of its output
		kill(cmd.Process)
	}()
	p := &process{path: path, started: time.Now(), child: cmd.Process, exited: exited, stdin: stdin, stdout: stdout}
	p.budget.R = stdout
	p.reader = bufio.NewReader(&p.budget)
	return p, nil
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close() // a pipe has nothing to flush
	}
}

func (p *process) alive() bool {
	select {
	case <-p.exited:
		return false
	default:
		return true
	}
}

// stop kills the process and fails any read or write that waits on it.
func (p *process) stop() {
	kill(p.child)
	closeAll(p.stdin, p.stdout)
	<-p.exited
}

// within runs a conversation, killing the process if ctx ends or it works for longer than limit.
func (p *process) within(ctx context.Context, limit time.Duration, talk func() (Reply, error)) (Reply, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	// Most requests are over before there is any need to read the clock.
	watchdog := time.AfterFunc(clockInterval, func() {
		if p.overruns(ctx, limit) {
			cancel(ErrTooSlow)
		}
	})
	defer watchdog.Stop()
	disarm := context.AfterFunc(ctx, p.stop)
	reply, err := talk()
	if !disarm() {
		return Reply{}, context.Cause(ctx)
	}
	return reply, err
}

// overruns waits until ctx ends, or the process has worked for longer than limit or stalls.
func (p *process) overruns(ctx context.Context, limit time.Duration) bool {
	began, deadline := p.clock(), time.Now().Add(time.Minute+stallFactor*limit)
	ticker := time.NewTicker(clockInterval)
	defer ticker.Stop()
	for p.clock()-began < limit && time.Now().Before(deadline) {
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
		}
	}
	return true
}

// wallClock runs slow, to allow for a loaded machine.
func (p *process) wallClock() time.Duration { return time.Since(p.started) / 4 }

func (p *process) send(commands string) error {
	_, err := io.WriteString(p.stdin, commands)
	return err
}

// exchange sends commands and returns all that they print. It reads while it
// writes, since a solver that prints errors stops reading once its pipe is full.
func (p *process) exchange(commands string) ([]Sexp, error) {
	sent := make(chan error, 1)
	go func() { sent <- p.send(commands + "\n(echo \"" + endOfReply + "\")\n") }()
	p.budget.N = maxReply
	var out []Sexp
	for len(out) < 16 {
		s, err := read(p.reader, 0)
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("its output ended in mid-reply, after %.200s", Sexp{List: append([]Sexp{}, out...)})
		} else if err != nil {
			return nil, fmt.Errorf("reading from Z3: %w", err)
		}
		if s.Atom == endOfReply || s.Atom == `"`+endOfReply+`"` {
			return out, <-sent
		}
		out = append(out, s)
	}
	return nil, unexpected(out)
}
