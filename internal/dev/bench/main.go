// Bench measures Pequod through its public API, and prints the tables of docs/benchmarks.md in Markdown.
//
//	go run ./internal/dev/bench [-timeout D] [-short-timeout D] [-baseline-timeout D] [TABLE...]
//
// The tables are suites, overhead, scaling, sources and fuzzing; without any, it prints all.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"
)

var (
	timeout         = flag.Duration("timeout", 30*time.Second, "time limit for one case")
	shortTimeout    = flag.Duration("short-timeout", 3*time.Second, "time limit for one case of the suites that have undecided ones")
	baselineTimeout = flag.Duration("baseline-timeout", 10*time.Second, "time limit for one case in the tables with baselines")
)

type table struct {
	name  string
	print func(context.Context) error
}

var tables = []table{
	{"suites", printSuites}, {"overhead", printOverhead}, {"scaling", printScaling},
	{"sources", printSources}, {"fuzzing", printFuzzing},
}

func main() {
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(names []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	for _, name := range names {
		if !slices.ContainsFunc(tables, func(t table) bool { return t.name == name }) {
			return fmt.Errorf("there is no table %q; see go doc ./internal/dev/bench", name)
		}
	}
	fmt.Printf("%s, %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, t := range tables {
		if len(names) == 0 || slices.Contains(names, t.name) {
			if err := t.print(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

func printHeader(cells ...string) {
	fmt.Println()
	printRow(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

func printRow(cells ...string) { fmt.Println("|", strings.Join(cells, " | "), "|") }

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }

func share(part, whole int) string { return fmt.Sprintf("%d of %d", part, whole) }
