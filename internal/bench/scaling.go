package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/suite"
)

// pairSource is two versions of a loop whose body has steps branches, each written differently on the two sides.
// One counts up and the other down, so the proof needs an invariant and the solver.
func pairSource(index, steps int) string {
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
for left := len(values); left > 0; left-- {
v := values[len(values)-left]
%[3]s}
return total
}
`, index, &before, &after)
}

// timePairs proves count pairs of a size. It leaves out a first, small pair, which pays for loading the package.
func timePairs(ctx context.Context, count, steps int, env ...string) (suite.Rows, error) {
	dir, err := os.MkdirTemp("", "pequod-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	s, source := suite.Suite{Dir: dir}, "package cases\n"+pairSource(0, 1)
	for i := range count + 1 {
		s.Cases = append(s.Cases, suite.Case{Law: []string{"Equivalent", fmt.Sprint("before", i), fmt.Sprint("after", i)}, Want: suite.Proved})
		source += pairSource(i+1, steps)
	}
	if err := suite.WriteFiles(dir, map[string]string{"go/pairs.go": source}); err != nil {
		return nil, err
	}
	rows, err := suite.Run(ctx, s, suite.Options{Timeout: *timeout, Env: env})
	if err != nil {
		return nil, err
	}
	return rows[1:], nil
}

func printScaling(ctx context.Context) error {
	printHeader("Pairs", "Lines in a function", "Proved", "Time in all")
	const linesPerStep = 5
	for _, size := range []struct{ count, steps int }{{5, 6}, {5, 60}, {50, 6}, {500, 6}} {
		rows, err := timePairs(ctx, size.count, size.steps)
		if err != nil {
			return err
		}
		var total time.Duration
		for _, row := range rows {
			total += row.Time
		}
		printRow(fmt.Sprint(size.count), fmt.Sprint(linesPerStep*size.steps), fmt.Sprint(len(rows.Marked(suite.Right))), seconds(total))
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
		if err := suite.WriteFiles(dir, map[string]string{"pair.go": "package cases\n" + pairSource(0, 1), "pair_test.go": source}); err != nil {
			return err
		}
		median, err := timeGoTest(ctx, dir)
		if err != nil {
			return err
		}
		printRow(test.name, seconds(median))
	}
	for _, name := range []string{"an assertion, proved afresh", "the same, from the proof cache"} {
		rows, err := timePairs(ctx, 20, 6, "PEQUOD_CACHE="+filepath.Join(dir, "cache"))
		if err != nil {
			return err
		}
		median, _ := rows.Times()
		printRow(name, fmt.Sprintf("%.1f ms", 1000*median.Seconds()))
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
