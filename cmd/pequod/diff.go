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
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/sys/env"
)

const diffUsage = `usage: pequod diff [flags] REV [PACKAGES]
       pequod diff [flags] A..B [PACKAGES]
       pequod diff [flags] OLD NEW

Decides whether a change alters behaviour. PACKAGES defaults to ./..., and a Java project has none.

  pequod diff HEAD                  what is not yet committed
  pequod diff origin/main ./store   one package, against a branch
  pequod diff v1.2.0..v1.3.0        two revisions, neither checked out
  pequod diff old.jar new.jar       two jars, folders of classes or Java projects

` + exitCodes

// The default limits. That for one function is shorter than an assertion's, since a change may have many.
const (
	diffTimeout = 10 * time.Second
	diffTotal   = 45 * time.Second
)

func diffCommand(ctx context.Context, args []string, stdout, stderr io.Writer) (int, error) {
	flags := cli.NewFlags(diffUsage)
	var options diff.Options
	var java diff.Java
	output := newVerdictFlags(flags, diffTimeout)
	classPath := flags.ClassPath("the class `PATH` that both versions of Java code depend on")
	flags.StringVar(&java.Encoding, "encoding", "", "the `NAME` of the encoding of Java source files, such as GBK (default: the build's, or UTF-8)")
	flags.BoolVar(&output.question.Public, "public", false, "judge the change as code outside the module sees it: private functions through their callers")
	flags.Var(&options.Shard, "shard", "do only job `I/N` of the work, from 1/N to N/N")
	flags.Func("skip", "pass over the rows whose full names match `REGEXP`; may be repeated", addPattern(&options.Skip))
	flags.Func("only", "pass over the rows whose full names do not match `REGEXP`; may be repeated", addPattern(&options.Only))
	flags.Func("total", fmt.Sprintf("the `time` after which functions get only a brief try (default %v, or none if a -timeout is given)", diffTotal), func(text string) (err error) {
		options.Total, err = parseTimeout(text)
		return err
	})
	operands, err := flags.Parse(args)
	if err != nil {
		return 0, err
	}
	options.Options, java.ClassPath = output.question, *classPath
	if err := setDefaults(&options); err != nil {
		return 0, err
	}
	start, status := time.Now(), cli.NewStatus(stderr)
	status.Show("reading the change")
	change, err := openChange(ctx, flags, options.Dir, operands, java)
	if status.Show(""); err != nil {
		return 0, err
	}
	defer change.Close()
	for _, notice := range change.Notices {
		fmt.Fprintln(stderr, "pequod:", report.Printable(notice))
	}
	options.Progress = func(name string, done, total int) { status.Show(fmt.Sprintf("[%d/%d] %s", done, total, name)) }
	var unwritten error
	if output.json {
		options.Emit = func(row *diff.Row) {
			status.Show("")
			unwritten = cmp.Or(unwritten, row.WriteJSON(stdout))
		}
	}
	outcome, err := change.Decide(ctx, options)
	// What was decided before an interrupt is still printed.
	if status.Show(""); unwritten != nil || err != nil && (ctx.Err() == nil || outcome == nil || len(outcome.Rows) == 0) {
		return 0, cmp.Or(err, unwritten)
	}
	if output.json && len(outcome.LeftOut) > 0 {
		fmt.Fprintln(stderr, outcome.Tally())
	}
	text := fmt.Sprintf("%s%s (%.1f s)", outcome.Text(output.verbose), outcome.Tally(), time.Since(start).Seconds())
	return output.finish(outcome, "pequod diff "+strings.Join(operands, " "), text, stdout, stderr)
}

// setDefaults bounds the whole run unless the user has said how long each function may take.
func setDefaults(options *diff.Options) (err error) {
	if options.Timeout == 0 {
		if options.Timeout, err = env.Timeout.Duration(); err != nil {
			return err
		}
	}
	if options.Timeout == 0 {
		options.Timeout, options.Total = diffTimeout, cmp.Or(options.Total, diffTotal)
	}
	options.Dir, err = os.Getwd()
	return err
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

func openChange(ctx context.Context, flags *cli.Flags, dir string, operands []string, java diff.Java) (*diff.Change, error) {
	switch {
	case len(operands) == 0:
		return nil, flags.Misuse("name a git revision, such as HEAD, or two jars")
	case len(operands) == 2 && diff.IsJava(operands[0]) && diff.IsJava(operands[1]):
		return diff.OfJava(ctx, operands[0], operands[1], java)
	case slices.ContainsFunc(operands, isJar):
		return nil, flags.Misuse("name exactly two jars, the old and the new")
	case len(operands) == 1:
		operands = append(operands, "./...")
	}
	if slices.Equal(operands[1:], []string{"./..."}) && diff.InJavaProject(dir) {
		return diff.OfJavaRevision(ctx, dir, operands[0], java)
	}
	if len(java.ClassPath) > 0 || java.Encoding != "" {
		return nil, flags.Misuse("-cp is for comparing jars or Java projects, and so is -encoding")
	}
	return diff.OfRevision(ctx, dir, operands[0], operands[1:])
}
