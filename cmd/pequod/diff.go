package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/command/diff"
)

const diffUsage = `usage: pequod diff [-json] [-shard I/N] [-skip REGEXP] REV [PACKAGES]
       pequod diff [-json] [-shard I/N] [-skip REGEXP] OLD.jar NEW.jar

Decides, for each function that changed, whether it behaves as it did. PACKAGES defaults to ./...

  pequod diff HEAD                  what is not yet committed
  pequod diff origin/main ./store   one package, against a branch

` + exitCodes

// diffTimeout is shorter than an assertion's, since a change may have many functions.
const diffTimeout = 10 * time.Second

func diffCommand(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error) {
	flags := cli.NewFlags(diffUsage)
	var options diff.Options
	output := newVerdictFlags(flags, diffTimeout)
	classPath := flags.ClassPath("the class `PATH` that both jars depend on")
	flags.Var(&options.Shard, "shard", "do only job `I/N` of the work, from 1/N to N/N")
	flags.Func("skip", "pass over the functions whose full names match `REGEXP`; may be repeated", addPattern(&options.Skip))
	flags.Func("only", "pass over the functions whose full names do not match `REGEXP`; may be repeated", addPattern(&options.Only))
	operands, err := flags.Parse(args)
	if err != nil {
		return 0, err
	}
	if options.Options = output.question; options.Timeout == 0 {
		if options.Timeout, err = parseTimeout(cmp.Or(os.Getenv("PEQUOD_TIMEOUT"), diffTimeout.String())); err != nil {
			return 0, fmt.Errorf("PEQUOD_TIMEOUT: %w", err)
		}
	}
	if options.Dir, err = os.Getwd(); err != nil {
		return 0, err
	}
	start := time.Now()
	change, err := openChange(ctx, flags, options.Dir, operands, *classPath)
	if err != nil {
		return 0, err
	}
	defer change.Close()
	status := cli.NewStatus(stderr)
	options.Progress = func(name string, done, total int) { status.Show(fmt.Sprintf("[%d/%d] %s", done, total, name)) }
	outcome, err := change.Decide(ctx, options)
	// What was decided before an interrupt is still printed.
	if status.Show(""); err != nil && (ctx.Err() == nil || outcome == nil || len(outcome.Rows) == 0) {
		return 0, err
	}
	text := fmt.Sprintf("%s%s (%.1f s)", outcome.Text(output.verbose), outcome.Tally(), time.Since(start).Seconds())
	return output.finish(outcome, "pequod diff "+strings.Join(operands, " "), text, stdout, stderr)
}

// addPattern makes a repeated flag match what any of its values does. An empty one, as from an unset variable, adds nothing.
func addPattern(all **regexp.Regexp) func(string) error {
	return func(pattern string) (err error) {
		if _, err = regexp.Compile(pattern); err != nil || pattern == "" {
			return err
		}
		if *all != nil {
			pattern = fmt.Sprintf("(?:%s)|(?:%s)", *all, pattern)
		}
		*all, err = regexp.Compile(pattern)
		return err
	}
}

func openChange(ctx context.Context, flags *cli.Flags, dir string, operands, classPath []string) (*diff.Change, error) {
	switch {
	case len(operands) == 0:
		return nil, flags.Misuse("name a git revision, such as HEAD, or two jars")
	case len(operands) == 2 && isJar(operands[0]) && isJar(operands[1]):
		return diff.OfJars(operands[0], operands[1], classPath)
	case slices.ContainsFunc(operands, isJar):
		return nil, flags.Misuse("name exactly two jars, the old and the new")
	case len(classPath) > 0:
		return nil, flags.Misuse("-cp is for comparing jars")
	case len(operands) == 1:
		operands = append(operands, "./...")
	}
	return diff.OfRevision(ctx, dir, operands[0], operands[1:])
}
