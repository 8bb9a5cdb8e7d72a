package suite

import (
	"bufio"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"text/template"
	"time"
)

//go:embed driver.go.tmpl
var driverText string

var driver = template.Must(template.New("driver").Parse(driverText))

const (
	rowMarker  = "SUITE-ROW "
	binaryName = "suite.test.exe"
	// overrun is how long past its time limit a case may run before it counts as a hang.
	overrun = time.Minute
	// deathLines is how much of a dead process's output is kept.
	deathLines = 60
)

// Options say how to run a suite.
type Options struct {
	Timeout time.Duration // for one case
	Env     []string      // added to the environment of the test binary
	Started func(pid int) // if not nil, told of each start of the test binary
	Each    func(Row)     // if not nil, told of each answer as it comes
}

// ProverAlone is for [Options.Env]. It turns off the search for counterexamples, which usually
// ends a false claim before the prover has had a chance to accept it.
const ProverAlone = "PEQUOD_SEARCH=prover"

// Unaudited is for [Options.Env], where times are measured.
const Unaudited = "PEQUOD_AUDIT=0"

// Run asks every question of s, with the proof cache off and the audit on. A case that kills the test binary gets an Error row.
func Run(ctx context.Context, s Suite, options Options) (rows Rows, err error) {
	err = Repeat(ctx, s, options, 1, func(all Rows) { rows = all })
	return rows, err
}

// Repeat builds s once and runs it some times, each in a new process.
func Repeat(ctx context.Context, s Suite, options Options, times int, done func(Rows)) error {
	return runEach(ctx, s, slices.Repeat([]Options{options}, max(times, 1)), done)
}

// runEach builds s with the first time limit, and runs it with each of the options.
func runEach(ctx context.Context, s Suite, runs []Options, done func(Rows)) error {
	work, err := os.MkdirTemp("", "pequod-suite-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	if err := build(ctx, s, work, runs[0].Timeout); err != nil {
		return fmt.Errorf("building suite %s: %w", s.Name(), err)
	}
	for _, options := range runs {
		r := runner{Options: options, cases: s.Cases, work: work}
		for len(r.rows) < len(s.Cases) {
			if err := r.resume(ctx); err != nil {
				return err
			}
		}
		done(r.rows)
	}
	return nil
}

// Recheck finds the proofs that s is expected to get, and has another Z3 check their certificates.
// It fails if that one does not accept some certificate, and has to search anew.
func Recheck(ctx context.Context, s Suite, options Options, otherZ3 string) error {
	certificates, err := os.MkdirTemp("", "pequod-certificates-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(certificates)
	s.Cases = slices.DeleteFunc(slices.Clone(s.Cases), func(c Case) bool { return c.Expected.Verdict != Proved || c.Expected.Pace == Marginal })
	if len(s.Cases) == 0 {
		return nil
	}
	options.Env = slices.Concat(options.Env, []string{Unaudited, "PEQUOD_CACHE=" + certificates})
	again := options
	again.Env = slices.Concat(options.Env, []string{"PEQUOD_Z3=" + otherZ3})
	var rows Rows
	failures := []error{runEach(ctx, s, []Options{options, again}, func(last Rows) { rows = last })}
	for _, row := range rows.Where(func(r Row) bool { return !strings.HasSuffix(r.Strategy, "cache") }) {
		failures = append(failures, fmt.Errorf("%s/%s: its certificate was not accepted", s.Name(), row.Case.Name))
	}
	return errors.Join(failures...)
}

func build(ctx context.Context, s Suite, work string, timeout time.Duration) error {
	if err := NewModule(ctx, work); err != nil {
		return err
	}
	if err := copyInto(work, s.Sources("go")...); err != nil {
		return err
	}
	java := s.Sources("java")
	if len(java) > 0 {
		if err := Command(ctx, work, "javac", append([]string{"-g", "-encoding", "UTF-8", "-d", "classes"}, java...)...); err != nil {
			return err
		}
	}
	var text strings.Builder
	err := driver.Execute(&text, struct {
		Cases   []Case
		Timeout time.Duration
		Java    bool
		Marker  string
	}{s.Cases, timeout, len(java) > 0, rowMarker})
	if err != nil {
		return err
	}
	if err := WriteFiles(work, map[string]string{"doc.go": "package cases\n", "suite_test.go": text.String()}); err != nil {
		return err
	}
	return Command(ctx, work, "go", "test", "-c", "-vet=off", "-ldflags=-w", "-o", binaryName)
}

type runner struct {
	Options
	cases []Case
	work  string
	rows  Rows
}

// resume starts the test binary at the first unanswered case, and reads answers until it ends.
func (r *runner) resume(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, filepath.Join(r.work, binaryName), "-test.run=^TestSuite$")
	cmd.Dir = r.work
	cmd.Env = append(append(os.Environ(), "PEQUOD_CACHE=off", "PEQUOD_AUDIT=1", "PEQUOD_ONLY_WHEN=off", fmt.Sprint("SUITE_FIRST=", len(r.rows))), r.Env...)
	output, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return err
	}
	if r.Started != nil {
		r.Started(cmd.Process.Pid)
	}
	watchdog := time.AfterFunc(r.Timeout+overrun, func() { _ = cmd.Process.Kill() })
	defer watchdog.Stop()
	lastWords := r.read(output, watchdog)
	status := cmd.Wait()
	if ctx.Err() == nil && len(r.rows) < len(r.cases) {
		r.add(Row{Verdict: Error, Report: fmt.Sprintf("the process died (%v):\n%s", status, lastWords)})
	}
	return ctx.Err()
}

// read records the rows in output, and returns what was printed after the last of them.
func (r *runner) read(output io.Reader, watchdog *time.Timer) string {
	var noise []string
	for lines := bufio.NewReader(output); ; {
		line, err := lines.ReadString('\n')
		var row Row
		if text, ok := strings.CutPrefix(line, rowMarker); ok && json.Unmarshal([]byte(text), &row) == nil {
			watchdog.Reset(r.Timeout + overrun)
			r.add(row)
			noise = nil
		} else if len(noise) < deathLines {
			noise = append(noise, line)
		}
		if err != nil {
			return strings.Join(noise, "")
		}
	}
}

func (r *runner) add(row Row) {
	row.Case = r.cases[len(r.rows)]
	r.rows = append(r.rows, row)
	if r.Each != nil {
		r.Each(row)
	}
}
