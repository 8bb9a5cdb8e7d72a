// Package support surveys how much of some code Pequod can model.
package support

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A Row says how much of one function is modelled. It is also a line of JSON output.
type Row struct {
	Function string    `json:"function"`
	Support  ssa.Level `json:"support"`
	Reason   string    `json:"reason"`
}

// OfPackages passes each function of the Go packages that patterns match in dir to emit.
func OfPackages(ctx context.Context, dir string, patterns []string, emit func(Row) error) error {
	w, err := ssa.Load(ctx, ssa.Config{Dir: dir, Patterns: patterns})
	if err != nil {
		return err
	}
	if len(w.Packages()) == 0 {
		return fmt.Errorf("%s matches no Go package; run this in a module, with a pattern such as ./... in its top folder", strings.Join(patterns, " "))
	}
	for _, pkg := range w.Packages() {
		if err := pkg.Err(); err != nil {
			return err
		}
		for _, name := range pkg.FuncNames() {
			row := ofFunction(ctx, pkg, name)
			if err := cmp.Or(ctx.Err(), emit(row)); err != nil {
				return err
			}
		}
	}
	return nil
}

func ofFunction(ctx context.Context, pkg *ssa.Package, name string) Row {
	row := Row{Function: pkg.Path() + "." + name}
	f, err := pkg.Func(ctx, name)
	if f != nil && err == nil {
		row.Support, row.Reason, err = f.Support(ctx)
	} else if err == nil {
		err = fmt.Errorf("the receiver of %s is not declared", name)
	}
	if err != nil {
		row.Support, row.Reason = ssa.None, err.Error()
	}
	return row
}

// OfJar passes each method of a jar to emit. classPath holds what it depends on.
func OfJar(ctx context.Context, jar string, classPath []string, emit func(Row) error) error {
	library, methods, err := names.OpenJar(jar, "", classPath)
	if err != nil {
		return err
	}
	defer library.Close()
	for _, m := range methods {
		if m.Member() == "<clinit>" {
			continue
		}
		level, reason, err := m.Support(ctx)
		if err != nil {
			level, reason = string(ssa.None), err.Error()
		}
		if err := cmp.Or(ctx.Err(), emit(Row{m.Name(), ssa.Level(level), reason})); err != nil {
			return err
		}
	}
	return nil
}

// Totals counts rows by level and by reason. The zero Totals is empty.
type Totals struct {
	rows    int
	reasons map[ssa.Level]map[string]int
}

// place matches the file:line in a reason, which would keep like reasons apart.
var place = regexp.MustCompile(`\S+\.(go|java|kt|scala|s):\d+(:\d+)?:? ?`)

// Add counts a row.
func (t *Totals) Add(row Row) {
	if t.reasons == nil {
		t.reasons = map[ssa.Level]map[string]int{ssa.Full: {}, ssa.Partial: {}, ssa.None: {}}
	}
	t.rows++
	reason, _, _ := strings.Cut(place.ReplaceAllString(row.Reason, ""), "\n")
	t.reasons[row.Support][reason]++
}

// String gives the commonest reasons, and then the count at each level.
func (t *Totals) String() string {
	const mostReasons = 15
	var out strings.Builder
	var counts []string
	for _, level := range []ssa.Level{ssa.Full, ssa.Partial, ssa.None} {
		reasons, count := t.reasons[level], 0
		for _, n := range reasons {
			count += n
		}
		counts = append(counts, fmt.Sprintf("%d %s (%.1f%%)", count, level, 100*float64(count)/float64(max(t.rows, 1))))
		if level == ssa.Full || count == 0 {
			continue
		}
		fmt.Fprintf(&out, "Commonest reasons for %s:\n", level)
		ranked := slices.SortedFunc(maps.Keys(reasons), func(a, b string) int { return cmp.Or(reasons[b]-reasons[a], strings.Compare(a, b)) })
		for _, reason := range ranked[:min(len(ranked), mostReasons)] {
			fmt.Fprintf(&out, "%7d  %s\n", reasons[reason], reason)
		}
		out.WriteByte('\n')
	}
	return fmt.Sprintf("%s%d functions: %s", &out, t.rows, strings.Join(counts, ", "))
}
