// Runhunt compares Pequod's verdicts on random pairs of functions with the answers of the compiled code.
//
//	go run ./internal/dev/hunt/runhunt [-seed N] [-pairs N] [-language L] [-timeout D] [-prover] [-reduce] [-v]
//
// It prints each wrong verdict or error with its pair, then a tally, and exits 1 if there was any.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"time"

	"github.com/pequod-go/pequod/internal/dev/hunt"
	"github.com/pequod-go/pequod/internal/dev/suite"
)

const batchSize = 200

var (
	seed    = flag.Uint64("seed", 1, "the seed of the first pair; the others count up from it")
	count   = flag.Int("pairs", 5000, "how many pairs to try")
	timeout = flag.Duration("timeout", 2*time.Second, "time limit for one pair")
	only    = flag.String("language", "", "skip the pairs that are not in this language: go, java, port or service")
	prover  = flag.Bool("prover", false, "ask only the pairs that differ, of the prover alone")
	reduce  = flag.Bool("reduce", false, "shrink each faulty pair before printing it, except with -prover")
	verbose = flag.Bool("v", false, "print the undecided pairs too")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "runhunt:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var all suite.Rows
	chosen := slices.DeleteFunc(hunt.Seeds(*seed, *count), func(p hunt.Pair) bool { return *only != "" && p.Language() != *only })
	for pairs := range slices.Chunk(chosen, batchSize) {
		rows, err := hunt.Ask(ctx, pairs, hunt.Options{Timeout: *timeout, Prover: *prover})
		if err != nil {
			return err
		}
		for _, row := range rows {
			i := slices.IndexFunc(pairs, func(p hunt.Pair) bool { return p.Name() == row.Case.Name })
			if err := show(ctx, pairs[i], row); err != nil {
				return err
			}
		}
		all = append(all, rows...)
		fmt.Println(all.Summary())
	}
	for _, want := range []string{suite.Proved, suite.Refuted} {
		rows := all.Where(func(r suite.Row) bool { return r.Case.Want == want })
		fmt.Printf("%s %d of the %d that should be\n", want, len(rows.Marked(suite.Right)), len(rows))
	}
	if faults := all.Marked(suite.Wrong, suite.Error); len(faults) > 0 {
		return fmt.Errorf("%d faults; -seed N -pairs 1 -reduce shrinks one", len(faults))
	}
	return nil
}

func show(ctx context.Context, pair hunt.Pair, row suite.Row) (err error) {
	if row.Mark() == suite.Right || row.Mark() == suite.Unknown && !*verbose {
		return nil
	}
	if *reduce && !*prover {
		pair, err = hunt.Reduce(pair, func(pairs []hunt.Pair) (int, error) {
			rows, err := hunt.Ask(ctx, pairs, hunt.Options{Timeout: *timeout})
			i := slices.IndexFunc(rows, func(r suite.Row) bool { return r.Mark() == row.Mark() })
			if i >= 0 {
				row = rows[i]
			}
			return i, err
		})
	}
	fmt.Printf("%s\n%s\n", row.Detail(), pair)
	return err
}
