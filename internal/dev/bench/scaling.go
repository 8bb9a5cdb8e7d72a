package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/dev/suite"
)

// The heads of the rewritten loop. The original counts up, so the second needs an invariant and the solver.
const (
	rangeLoop = "for _, v := range values {"
	countDown = "for left := len(values); left > 0; left-- {\nv := values[len(values)-left]"
)

// pairSource is two versions of a loop whose body has steps branches, each written differently on the two sides.
func pairSource(index, steps int, loop string) string {
	var before, after strings.Builder
	for i := range steps {
		limit, gain := 100*index+7*i, i%9+2
		fmt.Fprintf(&before, "if v > %d {\ntotal += v * %d\n} else {\ntotal ^= %[1]d\n}\n", limit, gain)
		fmt.Fprintf(&after, "if v <= %d {\ntotal = %[1]d ^ total\n} else {\ntotal = %[2]d*v + total\n}\n", limit, gain)
	}
	return fmt.Sprintf(`
func before%d(values []int32) int32 {
var total int32
for i := 0; i < len(values); i++ {
v := values[i]
%s}
return total
}

func after%[1]d(values []int32) (total int32) {
%[4]s
%[3]s}
return total
}
`, index, &before, &after, loop)
}

// A workload is some pairs of one size, each asked about some number of times.
type workload struct {
	loop         string
	pairs, steps int
	rounds       int
}

// run proves the pairs, round by round. It leaves out a first, small pair, which pays for loading the package.
func (w workload) run(ctx context.Context, env ...string) (suite.Rows, error) {
	dir, err := os.MkdirTemp("", "pequod-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	ask := func(i int) suite.Case {
		return suite.Case{Law: []string{"Equivalent", fmt.Sprint("before", i), fmt.Sprint("after", i)}, Want: suite.Proved}
	}
	source, round := "package cases\n"+pairSource(0, 1, rangeLoop), []suite.Case{}
	for i := 1; i <= w.pairs; i++ {
		source, round = source+pairSource(i, w.steps, w.loop), append(round, ask(i))
	}
	if err := suite.WriteFiles(dir, map[string]string{"go/pairs.go": source}); err != nil {
		return nil, err
	}
	s := suite.Suite{Dir: dir, Cases: append([]suite.Case{ask(0)}, slices.Repeat(round, w.rounds)...)}
	rows, err := suite.Run(ctx, s, suite.Options{Timeout: *timeout, Env: append([]string{suite.Unaudited}, env...)})
	if err != nil {
		return nil, err
	}
	return rows[1:], nil
}

func printScaling(ctx context.Context) error {
	printHeader("The rewritten loop", "Pairs", "Lines in a function", "Proved", "Time in all")
	const linesPerStep = 5
	for _, loop := range []struct{ name, source string }{{"ranges", rangeLoop}, {"counts down", countDown}} {
		for _, w := range []workload{{loop.source, 3, 6, 1}, {loop.source, 3, 60, 1}, {loop.source, 30, 6, 1}} {
			rows, err := w.run(ctx)
			if err != nil {
				return err
			}
			var total time.Duration
			for _, row := range rows {
				total += row.Time
			}
			printRow(loop.name, fmt.Sprint(w.pairs), fmt.Sprint(linesPerStep*w.steps), fmt.Sprint(len(rows.Marked(suite.Right))), seconds(total))
		}
	}
	return nil
}

func printOverhead(ctx context.Context) error {
	dir, err := os.MkdirTemp("", "pequod-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := suite.NewModule(ctx, dir); err != nil {
		return err
	}
	printHeader("What", "Median")
	for _, test := range []struct{ name, imports, body string }{
		{"`go test` with an empty test", "", ""},
		{"`go test` with one `Equiv`, cache off", `"github.com/pequod-go/pequod/pequodtest"`, `pequodtest.Equiv(t, "before0", "after0", pequodtest.Spec{})`},
	} {
		source := fmt.Sprintf("package cases\n\nimport (\n\"testing\"\n%s\n)\n\nfunc TestOne(t *testing.T) {%s}\n", test.imports, test.body)
		if err := suite.WriteFiles(dir, map[string]string{"pair.go": "package cases\n" + pairSource(0, 1, rangeLoop), "pair_test.go": source}); err != nil {
			return err
		}
		median, err := timeGoTest(ctx, dir)
		if err != nil {
			return err
		}
		printRow(test.name, seconds(median))
	}
	const pairs = 5
	rows, err := workload{countDown, pairs, 6, 2}.run(ctx, "PEQUOD_CACHE="+filepath.Join(dir, "cache"))
	if err != nil {
		return err
	}
	for i, name := range []string{"an assertion on two loops of 30 lines", "the same again, from the proof cache"} {
		median, _ := rows[i*pairs:][:pairs].Times()
		printRow(name, fmt.Sprintf("%.0f ms", 1000*median.Seconds()))
	}
	return nil
}

func timeGoTest(ctx context.Context, dir string) (time.Duration, error) {
	if err := os.Setenv("PEQUOD_CACHE", "off"); err != nil {
		return 0, err
	}
	var times [7]time.Duration
	for i := range times {
		start := time.Now()
		if err := suite.Command(ctx, dir, "go", "test", "-count=1"); err != nil {
			return 0, err
		}
		times[i] = time.Since(start)
	}
	slices.Sort(times[:])
	return times[len(times)/2], nil
}
