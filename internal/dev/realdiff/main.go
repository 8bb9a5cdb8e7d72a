// Realdiff measures pequod diff on real code: packages of the installed standard library, as go fix rewrites them.
// It then makes seeded edits to the rewritten functions, one at a time. An edit that is proved needs reading:
// either it changes nothing, or the verdict is wrong.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"go/types"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/command/diff"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

var packages = strings.Fields(`compress/flate database/sql encoding/ascii85 encoding/binary encoding/json
	go/constant go/printer html index/suffixarray regexp testing/quick`)

var (
	edits   = flag.Int("edits", 0, "how many seeded edits to try")
	seed    = flag.Uint64("seed", 1, "chooses the edits")
	timeout = flag.Duration("timeout", 10*time.Second, "for each function")
)

func main() {
	flag.Parse()
	os.Setenv("PEQUOD_CACHE", "off")
	cli.Main("realdiff", run)
}

func run(ctx context.Context, _ []string, out, _ io.Writer) (int, error) {
	folder, err := scratch.New()
	if err != nil {
		return 0, err
	}
	defer folder.Close()
	dir := filepath.Join(folder.Path, "real")
	if err := refactor(ctx, folder, dir); err != nil {
		return 0, err
	}
	start := time.Now()
	outcome, err := decide(ctx, dir, "./...", nil)
	if err != nil {
		return 0, err
	}
	fmt.Fprintf(out, "%sgo fix: %s, in %.1f s\n\n", outcome.Text(false), outcome.Tally(), time.Since(start).Seconds())
	return 0, tryEdits(ctx, out, dir, outcome.Rows)
}

// refactor makes a repository with the packages committed, and go fix's changes to them not.
func refactor(ctx context.Context, folder *scratch.Folder, dir string) error {
	for _, pkg := range packages {
		files, err := folder.Run(ctx, folder.Path, "go", "list", "-f", "{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}", pkg)
		if err := errors.Join(err, os.MkdirAll(filepath.Join(dir, pkg), 0o777)); err != nil {
			return err
		}
		for file := range strings.SplitSeq(strings.TrimSpace(string(files)), "\n") {
			text, err := os.ReadFile(file)
			if err := errors.Join(err, os.WriteFile(filepath.Join(dir, pkg, filepath.Base(file)), text, 0o666)); err != nil {
				return err
			}
		}
	}
	for _, command := range []string{
		"go mod init example.com/real", "git init -q", "git add -A",
		"git -c user.name=example -c user.email=example@example.com commit -qm Before", "go fix ./...",
	} {
		words := strings.Fields(command)
		if _, err := folder.Run(ctx, dir, words[0], words[1:]...); err != nil {
			return err
		}
	}
	return nil
}

func decide(ctx context.Context, dir, pattern string, only *regexp.Regexp) (*diff.Outcome, error) {
	change, err := diff.OfRevision(ctx, dir, "HEAD", []string{pattern})
	if err != nil {
		return nil, err
	}
	defer change.Close()
	return change.Decide(ctx, diff.Options{Options: check.Options{Dir: dir, Timeout: *timeout}, Only: only})
}

// tryEdits goes round the functions, so that each gets as many edits.
func tryEdits(ctx context.Context, out io.Writer, dir string, functions []*diff.Row) error {
	random := rand.New(rand.NewPCG(*seed, 0))
	pending := make([][]edit, len(functions))
	for i, f := range functions {
		pending[i] = editsOf(f.Pos)
		random.Shuffle(len(pending[i]), func(a, b int) { pending[i][a], pending[i][b] = pending[i][b], pending[i][a] })
	}
	tried := &diff.Outcome{}
	for turn := 0; len(tried.Rows) < *edits && turn < len(functions)**edits; turn++ {
		i := turn % len(functions)
		if len(pending[i]) == 0 {
			continue
		}
		e := pending[i][0]
		pending[i] = pending[i][1:]
		row, err := tryEdit(ctx, dir, functions[i], e)
		if errors.As(err, new(types.Error)) {
			continue
		} else if err != nil {
			return err
		}
		tried.Rows = append(tried.Rows, row)
		fmt.Fprintf(out, "%-8s %s:%d: %s\n", row.Verdict, row.File, e.line, e.description)
	}
	fmt.Fprintln(out, "seeded edits:", tried.Tally())
	return nil
}

func tryEdit(ctx context.Context, dir string, f *diff.Row, e edit) (*diff.Row, error) {
	if err := os.WriteFile(f.Pos.File, e.after(), 0o666); err != nil {
		return nil, err
	}
	outcome, err := decide(ctx, dir, filepath.Dir(f.Pos.File), regexp.MustCompile("^"+regexp.QuoteMeta(f.Function)+"$"))
	if err := errors.Join(err, os.WriteFile(f.Pos.File, e.before, 0o666)); err != nil {
		return nil, err
	}
	if len(outcome.Rows) != 1 {
		return nil, fmt.Errorf("the edit %s to %s was missed", e.description, f.Function)
	}
	return outcome.Rows[0], nil
}
