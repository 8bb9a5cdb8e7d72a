// Package scratch gives temporary folders, and runs commands in them, so that neither outlives this process.
//
// A test that is interrupted or times out runs no deferred call. So each folder has a janitor: a shell that waits
// for a pipe from this process to close, and then kills the folder's commands and removes the folder.
// Windows has no janitor; there the cleaning is done by Close alone.
package scratch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// outputLimit is how much of each output stream of a command is kept.
const outputLimit = 1 << 20

// A Folder is a temporary folder to run commands in, several at once if need be.
type Folder struct {
	Path    string
	Env     []string // added to the environment of its commands
	janitor *janitor
}

// New makes a folder, which the caller must close.
func New() (*Folder, error) {
	path, err := os.MkdirTemp("", "pequod-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary folder; set TMPDIR to a writable one: %w", err)
	}
	if path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	return &Folder{Path: path, janitor: hire(path)}, nil
}

// Close removes the folder.
func (f *Folder) Close() {
	_ = os.RemoveAll(f.Path) // the janitor tries again
	f.janitor.dismiss()
}

// Write makes a file in the folder and returns its path.
func (f *Folder) Write(name string, content []byte) (string, error) {
	path := filepath.Join(f.Path, name)
	return path, os.WriteFile(path, content, 0o600)
}

func (f *Folder) tempEnv() []string {
	return []string{"TMPDIR=" + f.Path, "TMP=" + f.Path, "GOTMPDIR=" + f.Path}
}

// Host calls start, which has a library run commands with env added to their environment, and waits for them.
// Their temporary files go into the folder, and on Linux they are killed if this process ends first.
func (f *Folder) Host(start func(env []string)) {
	f.janitor.noteGuests("start")
	defer f.janitor.noteGuests("end")
	start(f.tempEnv())
}

// Run runs a command in dir and returns its standard output; its error holds the standard error.
// The command's own temporary files go into the folder. Its standard input stays open and empty
// for as long as this process lives. When ctx ends, it is killed with all that it started.
func (f *Folder) Run(ctx context.Context, dir, name string, args ...string) ([]byte, error) {
	var stdout, stderr head
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &stdout, &stderr, time.Second
	cmd.Env = slices.Concat(cmd.Environ(), f.Env, f.tempEnv())
	if _, err := cmd.StdinPipe(); err != nil {
		return nil, err
	}
	isolate(cmd)
	f.janitor.watch(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	err := cmd.Wait()
	f.janitor.relax(cmd)
	if err != nil {
		err = errors.Join(ctx.Err(), fmt.Errorf("%s: %w\n%s", filepath.Base(name), err, strings.TrimSpace(stderr.kept.String())))
	}
	return stdout.kept.Bytes(), err
}

// A head keeps the beginning of what is written to it.
type head struct{ kept bytes.Buffer }

func (h *head) Write(p []byte) (int, error) {
	h.kept.Write(p[:min(len(p), outputLimit-h.kept.Len())])
	return len(p), nil
}
