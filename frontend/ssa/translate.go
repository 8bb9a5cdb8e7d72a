package ssa

import (
	"context"
	"errors"
	"fmt"
	"go/types"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/translate"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/abstract"
)

// Translate returns a procedure for each of funcs, in a program that holds all that they reach.
// A procedure takes the leaves of its Signature's parameters and the state, and gives
// the leaves of the results, a panic value (nil for none) and the state.
//
// Translate the functions of one question together: a call through an
// interface or a function value is resolved among those that the whole program makes.
func Translate(ctx context.Context, funcs ...*Func) ([]*ir.Proc, *ir.Program, error) {
	lock.Lock()
	defer lock.Unlock()
	return translateAll(ctx, funcs, nil)
}

// TranslateAbstractly is [Translate] for comparing the first two of funcs. It leaves out what plan allows.
func TranslateAbstractly(ctx context.Context, plan abstract.Plan, funcs ...*Func) ([]*ir.Proc, *ir.Program, abstract.Findings, error) {
	if len(funcs) < 2 {
		return nil, nil, abstract.Findings{}, errors.New("an abstract translation needs two functions to compare")
	}
	lock.Lock()
	defer lock.Unlock()
	abstraction := translate.NewAbstraction(plan, funcs[0].pkg.workspace.loaded, funcs[1].pkg.workspace.loaded)
	procs, program, err := translateAll(ctx, funcs, abstraction)
	return procs, program, abstraction.Findings(), err
}

func translateAll(ctx context.Context, funcs []*Func, abstraction *translate.Abstraction) ([]*ir.Proc, *ir.Program, error) {
	load.FirstEdition = ctx.Value(firstEditionKey{}) != nil
	defer func() { load.FirstEdition = false }()
	roots := make([]translate.Root, len(funcs))
	for i, f := range funcs {
		if err := f.translatable(); err != nil {
			return nil, nil, err
		}
		if _, err := load.Body(f.function); err != nil && !load.IsForeign(err) {
			return nil, nil, fmt.Errorf("%s does not compile: %w", f.name, err)
		}
		roots[i] = translate.Root{Function: f.function, Version: f.version()}
	}
	return translate.Program(ctx, roots, abstraction)
}

type firstEditionKey struct{}

// InFirstEdition makes [Translate] work as it did in the first release, for code that is to meet a pin stored then.
func InFirstEdition(ctx context.Context) context.Context {
	return context.WithValue(ctx, firstEditionKey{}, true)
}

// WithSummaries lets [Translate] put uninterpreted functions in place of library loops, such as those of strings.Index
// and sort.Slice. It sets *used if it does. A proof is then quicker where there is one, but may need the loops after all.
func WithSummaries(ctx context.Context, used *bool) context.Context {
	return translate.WithSummaries(ctx, used)
}

// TypeOf describes a type that came from this package.
func TypeOf(t types.Type) *ir.Type {
	lock.Lock()
	defer lock.Unlock()
	return describe.Type(t)
}

// Level says how much of a function is modelled.
type Level string

// The levels of support.
const (
	Full    Level = "full"    // the function and all that it reaches, apart from functions that are its inputs
	Partial Level = "partial" // the function, but it can come to an outside call or to something that is not modelled
	None    Level = "none"    // no run of the function
)

// Support says how much of f is modelled, and what the nearest thing is that is not.
// A generic function is judged with one choice of type arguments.
func (f *Func) Support(ctx context.Context) (level Level, reason string, err error) {
	lock.Lock()
	defer lock.Unlock()
	instances, err := f.instances(ctx, 1)
	if err == nil {
		err = instances[0].translatable()
	}
	if err != nil {
		return None, err.Error(), ctx.Err()
	}
	w := f.pkg.workspace
	if w.survey == nil {
		w.survey = translate.NewSurvey()
	}
	switch gap, err := w.survey.Gap(ctx, instances[0].function); {
	case err != nil:
		return None, "", err
	case gap == nil:
		return Full, "", nil
	case gap.Whole:
		return None, gap.String(), nil
	default:
		return Partial, gap.String(), nil
	}
}
