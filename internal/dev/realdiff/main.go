// Realdiff measures pequod diff on real code: packages of the installed standard library, as go fix rewrites them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/command/diff"
	"github.com/pequod-go/pequod/internal/sys/scratch"
)

var packages = strings.Fields(`compress/flate database/sql encoding/ascii85 encoding/binary encoding/json
	go/constant go/printer html index/suffixarray regexp testing/quick`)

var timeout = flag.Duration("timeout", 10*time.Second, "for each function")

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
	outcome, err := decide(ctx, dir)
	if err != nil {
		return 0, err
	}
	_, err = fmt.Fprintf(out, "%sgo fix: %s, in %.1f s\n", outcome.Text(false), outcome.Tally(), time.Since(start).Seconds())
	return 0, err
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

func decide(ctx context.Context, dir string) (*diff.Outcome, error) {
	change, err := diff.OfRevision(ctx, dir, "HEAD", []string{"./..."})
	if err != nil {
		return nil, err
	}
	defer change.Close()
	return change.Decide(ctx, diff.Options{Options: check.Options{Dir: dir, Timeout: *timeout}})
}
