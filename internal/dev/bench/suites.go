package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

// openEnded are the suites with cases that stay undecided however long they are given.
var openEnded = []string{"corners", "nearmiss", "rewrites"}

// theorems gives the paper's 30 benchmarks.
func theorems(ctx context.Context) (suite.Suite, error) {
	found, err := suite.Find(ctx, "paper")
	if err != nil {
		return suite.Suite{}, err
	}
	return found[0].Select(regexp.MustCompile(""), "table"), nil
}

func printSuites(ctx context.Context) error {
	suites, err := suite.Find(ctx)
	if err != nil {
		return err
	}
	paper, err := theorems(ctx)
	if err != nil {
		return err
	}
	printHeader("Suite", "Right", "Wrong", "Undecided", "Median", "Median refuted", "Slowest", "Peak memory")
	if err := printSuite(ctx, "the paper's 30", paper, *timeout); err != nil {
		return err
	}
	for _, s := range suites {
		limit := *timeout
		if slices.Contains(openEnded, s.Name()) {
			limit = *shortTimeout
		}
		if err := printSuite(ctx, "`"+s.Name()+"`", s, limit); err != nil {
			return err
		}
	}
	return nil
}

func printSuite(ctx context.Context, name string, s suite.Suite, limit time.Duration) error {
	var memory gauge
	rows, err := suite.Run(ctx, s, suite.Options{Timeout: limit, Env: []string{suite.Unaudited}, Started: memory.watch})
	if err != nil {
		return err
	}
	right := rows.Marked(suite.Right)
	median, slowest := right.Times()
	medianRefuted := "-"
	if refuted := right.Where(func(r suite.Row) bool { return r.Verdict == suite.Refuted }); len(refuted) > 0 {
		median, _ := refuted.Times()
		medianRefuted = seconds(median)
	}
	printRow(name, share(len(right), len(rows)), fmt.Sprint(len(rows.Marked(suite.Wrong))),
		fmt.Sprint(len(rows.Marked(suite.Unknown, suite.Error))), seconds(median), medianRefuted, seconds(slowest), memory.String())
	return nil
}

// printSources compares the sources of invariants with each other and with the baseline, on the paper's 30.
func printSources(ctx context.Context) error {
	paper, err := theorems(ctx)
	if err != nil {
		return err
	}
	printHeader("Search", "Proved in "+baselineTimeout.String(), "Median of those")
	for _, search := range []struct{ setting, name string }{
		{"", "Pequod"},
		{"fitted", "invariants fitted to runs, alone"},
		{"spacer", "invariants from Spacer, alone"},
		{"self-composition", "baseline: self-composition handed to Spacer"},
	} {
		rows, err := suite.Run(ctx, paper, suite.Options{Timeout: *baselineTimeout, Env: []string{suite.Unaudited, "PEQUOD_SEARCH=" + search.setting}})
		if err != nil {
			return err
		}
		// The baseline's answer is no proof, so it comes as the reason of an Unknown.
		proved := slices.Concat(rows.Marked(suite.Right), rows.Where(func(r suite.Row) bool {
			return strings.Contains(r.Report, "Spacer accepts the self-composition")
		}))
		median, _ := proved.Times()
		printRow(search.name, share(len(proved), len(rows)), seconds(median))
	}
	return nil
}
