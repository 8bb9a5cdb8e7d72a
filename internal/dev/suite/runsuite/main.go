// Runsuite asks the questions of suites through the public API and tallies the answers.
//
//	go run ./internal/dev/suite/runsuite [flags] [SUITE...]
//
// A SUITE is a name under testdata/suites or the path of a folder; without any, all are run.
// It exits 1 on a wrong verdict, an error, a case that is recorded as decided and no longer is, or a verdict that changes from one repeat to the next.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

var (
	kinds   = flag.String("kind", "", "only these kinds, comma-separated")
	pattern = flag.String("name", "", "only cases whose name matches this `regexp`")
	timeout = flag.Duration("timeout", 30*time.Second, "time limit for one case")
	verbose = flag.Bool("v", false, "print every report")
	prover  = flag.Bool("prover", false, "ask only the false claims, of the prover alone")
	record  = flag.Bool("record", false, "record the verdicts as those to expect")
	audit   = flag.Bool("audit", true, "after each proof, run samples on the compiled code")
	recheck = flag.String("recheck", "", "check the certificate of each proof again with the Z3 at this `path`")
	repeat  = flag.Int("repeat", 1, "run each suite this many times and compare the verdicts")
	load    = flag.Int("load", 0, "keep this many threads busy meanwhile")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "runsuite:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if *record && *prover {
		return errors.New("-record is for ordinary runs: leave out -prover")
	}
	name, err := regexp.Compile(*pattern)
	if err != nil {
		return err
	}
	suites, err := suite.Find(ctx, flag.Args()...)
	if err != nil {
		return err
	}
	for range *load {
		go spin(ctx)
	}
	var failures []error
	for _, s := range suites {
		s = s.Select(name, strings.FieldsFunc(*kinds, func(r rune) bool { return r == ',' })...)
		if *prover {
			s = s.Unequal()
		}
		if len(s.Cases) > 0 && ctx.Err() == nil {
			failures = append(failures, runRepeatedly(ctx, s))
		}
	}
	if len(failures) == 0 {
		return errors.New("no case matches")
	}
	return errors.Join(failures...)
}

func runRepeatedly(ctx context.Context, s suite.Suite) error {
	var runs []suite.Rows
	options := suite.Options{Timeout: *timeout, Each: func(row suite.Row) {
		if len(runs) == 0 {
			printRow(row)
		}
	}}
	if *prover {
		options.Env = []string{suite.ProverAlone}
	}
	if !*audit {
		options.Env = append(options.Env, suite.Unaudited)
	}
	if *recheck != "" {
		return suite.Recheck(ctx, s, options, *recheck)
	}
	err := suite.Repeat(ctx, s, options, *repeat, func(rows suite.Rows) {
		fmt.Printf("%s: %s\n", s.Name(), rows.Summary())
		runs = append(runs, rows)
	})
	if *record && err == nil {
		return suite.Record(s.Dir, runs[0], *timeout)
	}
	failures := []error{err}
	for round, rows := range runs {
		for i, row := range rows {
			switch first := runs[0][i]; {
			case row.Mark() == suite.Wrong || row.Mark() == suite.Error:
				failures = append(failures, fmt.Errorf("%s/%s: %s", s.Name(), row.Case.Name, row.Mark()))
			case row.Lost() && !*prover:
				failures = append(failures, fmt.Errorf("%s/%s: unknown, but recorded as %s", s.Name(), row.Case.Name, row.Case.Expected.Verdict))
			case row.Verdict != first.Verdict:
				failures = append(failures, fmt.Errorf("%s/%s: %s in run 1, %s in run %d",
					s.Name(), row.Case.Name, first.Verdict, row.Verdict, round+1))
			}
		}
	}
	return errors.Join(failures...)
}

func printRow(row suite.Row) {
	if *verbose || row.Mark() == suite.Wrong || row.Mark() == suite.Error {
		fmt.Println(row.Detail())
	} else {
		fmt.Println(row)
	}
}

func spin(ctx context.Context) {
	for ctx.Err() == nil {
		continue
	}
}
