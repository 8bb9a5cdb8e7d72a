// Package cli is what the commands share: flags, interrupts and exit codes.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/pequod-go/pequod/internal/sys/env"
)

// CouldNotRun is the exit code for a command that failed to give an answer.
const CouldNotRun = 2

// A Command does its work and returns its exit code, or else why it could not run.
type Command func(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error)

// Main runs a command as the process, and exits. An interrupt cancels it, and a second one kills it.
func Main(name string, command Command) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	collectLessOften()
	os.Exit(Run(ctx, name, command, os.Args[1:], os.Stdout, os.Stderr))
}

// collectLessOften trades memory, up to a bound, for the fifth of a run that goes to the collector. GOGC and GOMEMLIMIT still count.
func collectLessOften() {
	const defaultPercent, percent, limit = 100, 400, 600 << 20
	if before := debug.SetGCPercent(percent); before != defaultPercent {
		debug.SetGCPercent(before)
	}
	if debug.SetMemoryLimit(-1) == math.MaxInt64 {
		debug.SetMemoryLimit(limit)
	}
}

// Run runs a command, prints any error, and returns the exit code.
func Run(ctx context.Context, name string, command Command, args []string, stdout, stderr io.Writer) int {
	if arch := env.GoArch.Get(); arch != "" && arch != runtime.GOARCH {
		fmt.Fprintf(stderr, "%s: GOARCH is %s, but this command was built for %s and has its arithmetic: unset GOARCH, or build the command with it\n", name, arch, runtime.GOARCH)
		return CouldNotRun
	}
	code, err := command(ctx, args, stdout, stderr)
	var asked help
	switch {
	case ctx.Err() != nil:
		fmt.Fprintf(stderr, "%s: interrupted\n", name)
	case errors.As(err, &asked):
		fmt.Fprint(stdout, asked)
		return 0
	case err != nil:
		fmt.Fprintf(stderr, "%s: %v\n", name, err)
	default:
		return code
	}
	return CouldNotRun
}

// help is the error by which a command ends when it is asked how it is used.
type help string

func (h help) Error() string { return string(h) }

// Flags is a flag set whose flags may also come after the other arguments.
type Flags struct {
	*flag.FlagSet
	usage string
}

// NewFlags returns the flags of a command. usage starts with its synopsis, which ends at a blank line.
func NewFlags(usage string) *Flags {
	f := &Flags{flag.NewFlagSet("", flag.ContinueOnError), usage}
	f.SetOutput(io.Discard)
	return f
}

// ClassPath defines the flag -cp, which may be repeated.
func (f *Flags) ClassPath(usage string) *[]string {
	entries := new([]string)
	f.Func("cp", usage, func(list string) error {
		*entries = append(*entries, filepath.SplitList(list)...)
		return nil
	})
	return entries
}

// Parse sets the flags, and returns the other arguments.
func (f *Flags) Parse(args []string) (others []string, err error) {
	for len(args) > 0 {
		if err := f.FlagSet.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, f.Help()
		} else if err != nil {
			return nil, f.Misuse(err.Error())
		}
		rest := f.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(others, rest...), nil
		}
		others, args = append(others, rest[0]), rest[1:]
	}
	return others, nil
}

// Help is the error that makes [Run] print the usage and succeed.
func (f *Flags) Help() error {
	var flags strings.Builder
	f.SetOutput(&flags)
	f.PrintDefaults()
	return help(strings.TrimRight(f.usage+"\n\n"+flags.String(), "\n") + "\n")
}

// Misuse is the error for a command line that makes no sense.
func (f *Flags) Misuse(problem string) error {
	synopsis, _, _ := strings.Cut(f.usage, "\n\n")
	return fmt.Errorf("%s\n%s\nRun it with -h for more.", problem, synopsis) //nolint:staticcheck // it is printed as it stands
}
