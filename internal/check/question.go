package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A question is one call of Decide or Pair.
type question struct {
	law       law.Law
	functions []*names.Function // nil until they are resolved
	options   Options
	scope     *names.Scope
	limit     time.Duration
	solver    string             // its path
	code      *names.Translation // of the functions, if that has been needed already
	rung      *rung              // nil unless code is abstract
	summaries *bool              // whether code has summaries of library functions; nil if it may not
	alikeIf   []string           // the other changes without which the functions were proved alike

	forAllTypes bool // the type arguments of its clauses stand for all
}

// answer asks about as little of the program as will do.
func (q *question) answer(ctx context.Context) (*report.Result, error) {
	if err := q.resolve(ctx); err != nil {
		return nil, err
	}
	if result, err := q.answerBySummaries(ctx); result != nil || err != nil {
		return result, err
	}
	return q.narrowestAnswer(ctx)
}

func (q *question) narrowestAnswer(ctx context.Context) (*report.Result, error) {
	if result := q.climb(ctx); result != nil {
		return result, nil
	}
	result, err := q.settle(ctx)
	if q.alikeIf != nil && (err == nil && result.Verdict == report.Unknown && !result.Fault || ctx.Err() != nil) {
		return q.conditionalProof(), nil
	}
	if err == nil && result.Verdict == report.Proved && q.options.Accounted != nil && q.law.Kind == law.Equivalent {
		brief := *q
		brief.limit /= rungShare
		brief.strengthen(ctx, result.Proof)
	}
	return result, err
}

func (q *question) settle(ctx context.Context) (*report.Result, error) {
	if proof := q.proveFocused(ctx); proof != nil {
		return proof, nil
	}
	return q.settleClauses(ctx)
}

// settleClauses decides each clause in turn. One that is refuted settles the law, and one in doubt is reported only if none is.
func (q *question) settleClauses(ctx context.Context) (*report.Result, error) {
	clauses, err := q.clauses(ctx)
	if err != nil {
		return nil, err
	}
	var proofs []*report.Result
	var doubt *report.Result
	var proved []string
	for i, c := range clauses {
		result, err := c.decide(ctx, q.share(ctx, len(clauses)-i))
		switch {
		case err != nil || result.Verdict == report.Refuted:
			return result, err
		case result.Verdict == report.Proved:
			proofs, proved = append(proofs, result), append(proved, c.title())
		case doubt == nil:
			doubt = result
		}
	}
	if doubt == nil {
		proof := joinProofs(proofs)
		proof.Assumptions = slices.DeleteFunc(proof.Assumptions, func(text string) bool { return q.forAllTypes && strings.HasPrefix(text, typeArgumentsAre) })
		return proof, nil
	}
	if proved != nil {
		doubt.Doubt.Covered = append(doubt.Doubt.Covered, "proved: "+strings.Join(proved, "; "))
	}
	return doubt, nil
}

// share is the time for the search on one of the clauses that are left. A part of the limit is kept for replay and for the wording.
func (q *question) share(ctx context.Context, clauses int) time.Duration {
	const mostKept, mostParts = 5 * time.Second, 8 // of very many clauses, most are quick
	deadline, _ := ctx.Deadline()
	left := time.Until(deadline)
	return min(left-min(left/6, mostKept), q.searchLimit()) / time.Duration(min(clauses, mostParts))
}

func (q *question) resolve(ctx context.Context) error {
	for _, name := range q.law.Functions[len(q.functions):] {
		f, err := q.scope.Resolve(ctx, name)
		if err != nil {
			return err
		}
		q.functions = append(q.functions, f)
	}
	if q.law.Kind == law.Equivalent || q.law.Kind == law.Identical {
		a, b := law.InCommon(q.functions[0], q.functions[1])
		q.functions = []*names.Function{a, b}
	}
	return nil
}

// clauses lowers the law, once for each choice of type arguments if a function is generic.
func (q *question) clauses(ctx context.Context) ([]*clause, error) {
	spec := q.options.spec()
	if spec.Pre == "" {
		spec.Code = q.code
	}
	compares := q.law.Kind == law.Equivalent || q.law.Kind == law.Identical
	choices, err := names.Instantiate(ctx, q.functions, compares && spec.Pre == "" && spec.Post == "")
	if err != nil {
		return nil, err
	}
	if choices == nil {
		generic := q.functions[slices.IndexFunc(q.functions, (*names.Function).IsGeneric)]
		return nil, fmt.Errorf("%w: %s is generic, and no type arguments were found that suit both functions: give them, as in %[2]s[int]", law.ErrSignature, generic.Name)
	}
	var clauses []*clause
	var misfit error
	for _, choice := range choices {
		harnesses, err := law.Lower(ctx, q.scope, q.law, choice.Functions, spec)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		misfit = cmp.Or(misfit, err) // some type arguments may not suit the law or its expressions
		for _, h := range harnesses {
			h.Assumptions = append(h.Assumptions, choice.Assumptions...)
			clauses = append(clauses, &clause{question: q, harness: h, typeArguments: choice.TypeArguments})
		}
	}
	q.forAllTypes = choices[0].Complete && misfit == nil
	if clauses == nil {
		return nil, misfit
	}
	return clauses, nil
}
