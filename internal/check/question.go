package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A question is one call of Decide or Pair, or a narrower question that stands for it.
type question struct {
	law       law.Law
	functions []*names.Function // nil until they are resolved
	options   Options
	scope     *names.Scope
	limit     time.Duration
	solver    string // its path

	choice    names.Choice       // of type arguments
	summaries *bool              // whether code has summaries of library functions; nil if it may not
	ladder    *ladder            // nil if no code can be left out
	code      *names.Translation // of the functions, if the ladder has made it
	rung      *rung              // nil unless a more exact question can follow
}

// An unsuitedError says that the law or its expressions do not fit the functions, at least with these type arguments.
type unsuitedError struct{ error }

func (e unsuitedError) Unwrap() error { return e.error }

// answer decides the law for each choice of type arguments.
func (q *question) answer(ctx context.Context) (*report.Result, error) {
	if err := q.resolve(ctx); err != nil {
		return nil, err
	}
	choices, err := names.Instantiate(ctx, q.functions, q.compares() && q.options.Pre == "" && q.options.Post == "")
	if err != nil {
		return nil, err
	}
	if choices == nil {
		generic := q.functions[slices.IndexFunc(q.functions, (*names.Function).IsGeneric)]
		return nil, fmt.Errorf("%w: %s is generic, and no type arguments were found that suit both functions: give them, as in %[2]s[int]", law.ErrSignature, generic.Name)
	}
	var all conjunction
	var misfit error
	for i, choice := range choices {
		sub := *q
		if sub.choice, sub.functions = choice, choice.Functions; len(choices) > 1 {
			sub.limit = q.share(ctx, len(choices)-i)
		}
		sub.ladder = sub.newLadder()
		result, err := sub.withLibraries(ctx)
		if errors.As(err, new(unsuitedError)) && ctx.Err() == nil {
			misfit = cmp.Or(misfit, err)
		} else if err != nil || all.add("the type arguments "+choice.TypeArguments, result) {
			return result, err
		}
	}
	if all.isEmpty() {
		return nil, misfit
	}
	result := all.result()
	if choices[0].Complete && misfit == nil {
		result.Assumptions = slices.DeleteFunc(result.Assumptions, func(text string) bool { return strings.HasPrefix(text, typeArgumentsAre) })
	}
	return result, nil
}

func (q *question) resolve(ctx context.Context) error {
	for _, name := range q.law.Functions[len(q.functions):] {
		f, err := q.scope.Resolve(ctx, name)
		if err != nil {
			return err
		}
		q.functions = append(q.functions, f)
	}
	if q.compares() {
		a, b := law.InCommon(q.functions[0], q.functions[1])
		q.functions = []*names.Function{a, b}
	}
	return nil
}

// decideClauses decides each clause of the law in turn.
func (q *question) decideClauses(ctx context.Context) (*report.Result, error) {
	clauses, err := q.clauses(ctx)
	if err != nil {
		return nil, err
	}
	var all conjunction
	for i, c := range clauses {
		if result, err := c.decide(ctx, q.share(ctx, len(clauses)-i)); err != nil || all.add(c.title(), result) {
			return result, err
		}
	}
	return all.result(), nil
}

// share is the time for the search on one of the parts that are left. Some of the limit is kept for replay and for the wording.
func (q *question) share(ctx context.Context, parts int) time.Duration {
	const mostKept, mostParts = 5 * time.Second, 8 // of very many parts, most are quick
	left := timeLeft(ctx)
	return min(left-min(left/6, mostKept), q.searchLimit()) / time.Duration(min(parts, mostParts))
}

// clauses lowers the law.
func (q *question) clauses(ctx context.Context) ([]*clause, error) {
	spec := q.options.spec()
	if spec.Pre == "" {
		spec.Code = q.code
	}
	harnesses, err := law.Lower(ctx, q.scope, q.law, q.functions, spec)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, unsuitedError{err}
	}
	var clauses []*clause
	for _, h := range harnesses {
		h.Assumptions = append(h.Assumptions, q.choice.Assumptions...)
		clauses = append(clauses, &clause{question: q, harness: h, typeArguments: q.choice.TypeArguments})
	}
	return clauses, nil
}
