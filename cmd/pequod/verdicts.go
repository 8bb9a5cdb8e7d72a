package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/command/cli"
	"github.com/pequod-go/pequod/internal/command/diff"
	"github.com/pequod-go/pequod/internal/sys/env"
)

// The exit codes for verdicts.
const (
	allProved   = 0
	someRefuted = 1
	someUnknown = 3
)

const exitCodes = `It exits 0 when all is proved, 1 when something is refuted,
3 when nothing is refuted but something is unknown, and 2 when it could not run.`

// verdictFlags are the flags that equiv and diff share.
type verdictFlags struct {
	json, verbose, allowUnknown, github bool
	html, markdown                      string
	question                            check.Options // what the flags say of every question
}

func newVerdictFlags(flags *cli.Flags, defaultTimeout time.Duration) *verdictFlags {
	v := &verdictFlags{}
	flags.BoolVar(&v.json, "json", false, "print one JSON object a line, one a function")
	flags.BoolVar(&v.verbose, "v", false, "print each proof's lemmas and assumptions")
	flags.BoolVar(&v.allowUnknown, "allow-unknown", false, "exit 0 rather than 3 when something is unknown")
	flags.BoolVar(&v.github, "github", env.GitHubActions.Get() == "true", "print annotations for GitHub Actions; on by default there")
	flags.Var(&v.question.Ignore, "ignore", "the `kinds` of difference that do not count, with commas between: "+strings.ReplaceAll(difference.All.String(), ",", ", "))
	flags.BoolVar(&v.question.AssumeNoOverflow, "no-overflow", false, "speak only of runs in which no signed operation overflows")
	flags.BoolVar(&v.question.Audit, "audit", false, "after each proof, run sample inputs on the compiled code (default $PEQUOD_AUDIT)")
	flags.Func("html", "also write one self-contained page to `FILE`, with the sources side by side", func(file string) error {
		v.html = file
		return checkOutput(file, ".html", ".htm")
	})
	flags.Func("markdown", "also write a summary for a pull request to `FILE`", func(file string) error {
		v.markdown = file
		return checkOutput(file, ".md", ".markdown")
	})
	flags.Func("timeout", fmt.Sprintf("the `time` allowed for one function (default $PEQUOD_TIMEOUT, or %v)", defaultTimeout), func(text string) (err error) {
		v.question.Timeout, err = parseTimeout(text)
		return err
	})
	return v
}

func parseTimeout(text string) (time.Duration, error) {
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout <= 0 {
		return 0, fmt.Errorf("%q is not a duration such as 45s or 2m", text)
	}
	return timeout, nil
}

// finish prints text unless the rows were written as JSON, writes the files that were asked for, and returns the exit code.
func (v *verdictFlags) finish(outcome *diff.Outcome, title, text string, stdout, stderr io.Writer) (int, error) {
	var err error
	if v.json {
		stdout = stderr // the runner takes annotations from either
	} else {
		_, err = fmt.Fprintln(stdout, text)
	}
	if v.github {
		dir, _ := os.Getwd()
		fmt.Fprint(stdout, outcome.Annotations(cmp.Or(env.GitHubWorkspace.Get(), dir)))
	}
	if v.html != "" && err == nil {
		err = writePage(v.html, title, outcome)
	}
	if v.markdown != "" && err == nil {
		err = os.WriteFile(v.markdown, []byte(outcome.Summary(title).String()), 0o666)
	}
	switch {
	case outcome.Count(diff.Refuted) > 0:
		return someRefuted, err
	case outcome.Count(diff.Unknown) > 0 && !v.allowUnknown:
		return someUnknown, err
	}
	return allProved, err
}
