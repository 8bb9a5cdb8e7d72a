package diff

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir/outline"
	"github.com/pequod-go/pequod/internal/report"
)

// Two versions of a JVM class share a program as one class, by name. This file withdraws the verdicts for which that will not do.

// objection says why a method is not worth asking about, or is empty.
func (r *run) objection(ctx context.Context, t *task) string {
	if r.classes == nil {
		return ""
	}
	caveats, err := r.classes.Caveats(ctx, t.Item)
	if err != nil {
		return err.Error()
	}
	t.caveats = caveats
	return caveats.Incomparable
}

func (r *run) reviewCaveats() {
	for _, t := range r.all() {
		if t.caveats == nil || t.row == nil {
			continue
		}
		if t.row.Verdict == Refuted {
			if reason := cmp.Or(t.caveats.Counterexample, strangerIn(t.row.Counterexample, t.caveats.Strangers)); reason != "" {
				t.withdraw(reason, readTheChange)
			}
		}
		for _, f := range r.functions {
			if _, found := slices.BinarySearch(t.caveats.Overrides, f.Name); found {
				t.callbacks = append(t.callbacks, f.Item)
			}
		}
	}
}

// strangerIn says why a counterexample cannot be given to both versions, if it has an object of a class that one lacks.
func strangerIn(c *report.Counterexample, strangers []string) string {
	for _, class := range strangers {
		if slices.ContainsFunc(c.Inputs, func(input report.Binding) bool { return strings.Contains(input.Value, class) }) {
			return "only one version has the class " + class + ", so the two cannot be given the same input"
		}
	}
	return ""
}

// mayCallBack reports whether code that is not modelled may come to other on behalf of t.
func (t *task) mayCallBack(other *task) bool {
	seen := map[*outline.Item]bool{}
	for pending := slices.Clone(t.callbacks); len(pending) > 0 && !seen[other.Item]; pending = pending[1:] {
		if item := pending[0]; !seen[item] {
			seen[item], pending = true, append(pending, item.Uses...)
		}
	}
	return seen[other.Item]
}
