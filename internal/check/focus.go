package check

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

const (
	leastSaved     = 1500 // terms; below that it is tried only on edits, for which it mostly succeeds
	leastConverged = 300  // terms in a procedure, likewise
	convergeShare  = 4    // the part of the time for proving small terms equal
	focusShare     = 3    // the part of the time that the focused question may take
)

// proveFocused tries a shortcut for two versions that share much code: to prove them
// identical without looking into what they share. It returns nil if that does not settle the question.
func (q *question) proveFocused(ctx context.Context) *report.Result {
	if !q.canFocus() {
		return nil
	}
	if q.code == nil {
		var err error
		if q.code, err = names.Translate(ctx, q.functions); err != nil {
			return nil // the whole question meets the same error
		}
	}
	code := q.code
	if q.options.Rewrite != nil {
		code.Program = q.options.Rewrite(code.Program)
	}
	if !q.options.SameMapOrder && slices.Contains(code.Program.Assumptions, memory.MapOrder) {
		return nil // whether the outcome depends on that order can only be seen by running all of it
	}
	if q.law.Kind != law.Identical && law.ChangedErrors(code.Program) != nil {
		return nil // identical errors may then differ in their text
	}
	converging, stop := context.WithTimeout(ctx, q.share(ctx, convergeShare))
	defer stop()
	focused := link.Focus(law.WithOthers(code.Program, q.options.Ignore), code.Proc(q.functions[0]).Name, code.Proc(q.functions[1]).Name, func(a, b *ir.Proc) (*ir.Proc, *ir.Proc) {
		if !q.options.SameMapOrder && len(ir.Subterms(a.Terms()...)) < leastConverged {
			return a, b
		}
		return core.Converge(converging, a, b)
	})
	if !focused.Rewritten && (focused.Saved == 0 || focused.Saved < leastSaved && !q.options.SameMapOrder) {
		return nil
	}
	narrow, less := *q, *code
	narrow.law.Kind, narrow.options.Exact, narrow.limit = law.Identical, true, q.limit/focusShare
	narrow.rung = &rung{}
	narrow.code, less.Program = &less, focused.Program
	clauses, err := narrow.clauses(ctx)
	if err != nil {
		return nil
	}
	result, err := clauses[0].decide(ctx, q.share(ctx, focusShare))
	if err != nil || result.Verdict != report.Proved {
		return nil
	}
	if result.Proof.Identical = true; focused.MayNotEnd && result.Proof.Termination == report.AlwaysEnds {
		result.Proof.Termination = report.EndTogether
	}
	if hidden := describeHidden(focused); hidden != "" {
		result.Assumptions = slices.Insert(result.Assumptions, len(result.Assumptions)-1,
			hidden+" depends only on its arguments, the memory that it can reach and the calls made before it")
	}
	return result
}

func describeHidden(focused *link.Focused) string {
	switch {
	case focused.Same:
		return "the two sides come to the same code, and any outside call that it makes"
	case len(focused.Hidden) == 0:
		return ""
	}
	return "the code that both sides share (" + inBrief(procNames(focused.Hidden)) + ")"
}

// canFocus requires a plain comparison.
func (q *question) canFocus() bool {
	o := q.options
	return (q.law.Kind == law.Equivalent || q.law.Kind == law.Identical) && o.Pre == "" && o.Post == "" && !o.AssumeNoOverflow &&
		!slices.ContainsFunc(q.functions, (*names.Function).IsGeneric) && q.functions[0].Signature.JVM == q.functions[1].Signature.JVM
}
