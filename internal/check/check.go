// Package check takes a question from names and expressions to a report: it is the one way in, for
// assertions and commands alike.
//
// It resolves and lowers the law, asks the core about each clause, has the compiled code confirm any
// counterexample, and words what is left in doubt. Whatever happens below it, it answers within the time limit.
package check

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/pequod-go/pequod/core"
	"github.com/pequod-go/pequod/internal/claim/difference"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/sys/env"
	"github.com/pequod-go/pequod/internal/sys/phase"
	"github.com/pequod-go/pequod/internal/witness/condition"
)

// DefaultTimeout applies when neither the options nor PEQUOD_TIMEOUT give one.
const DefaultTimeout = 30 * time.Second

// Options narrow a law and say how to decide it.
type Options struct {
	Pre, Post        string
	AssumeNoOverflow bool
	Ignore           difference.Kinds
	ClassPath        []string
	Dir              string // where names are looked up; "" is the package whose tests are running
	Timeout          time.Duration

	// SameMapOrder accepts a proof even if an outcome is seen to depend on the order of a map, which
	// is right for asking whether an edit changed anything.
	SameMapOrder bool
	// Audit runs samples on the compiled code after a proof, as PEQUOD_AUDIT=1 does.
	Audit bool
	// Public admits only the private state that the module's own code can leave behind.
	Public bool
	// Asker is who asks, so that advice names the settings that it has.
	Asker Asker
	// Accounted and Differing are as in an [abstract.Plan]. A proof lists the accounted functions that it leans on.
	Accounted, Differing map[string]bool
	// Builds, if set, is shared with the other questions of a run.
	Builds *Builds
	// NoCondition saves the search for a condition under which a refuted pair differs, as PEQUOD_ONLY_WHEN=off does.
	NoCondition bool
	// Exact makes [Pair] ask for [law.Identical]. It then answers only Proved or Unknown.
	Exact bool
	// Rewrite, if set, may replace the program of the functions before it is linked.
	Rewrite func(*ir.Program) *ir.Program

	trail *trail
	// aside is set on a question whose answer no one reads. Its counterexample is not confirmed, and is left in the trail.
	aside bool
	// excluded is set on the question whether the sides are alike outside a condition.
	excluded condition.Formula
}

func (o Options) spec() law.Spec {
	return law.Spec{Pre: o.Pre, Post: o.Post, Ignore: o.Ignore, PanicValues: o.Asker == AskedByDiff, Rewrite: o.Rewrite}
}

// Decide answers a question. The error is for one that cannot be asked.
func Decide(ctx context.Context, l law.Law, options Options) (*report.Result, error) {
	return ask(ctx, l, nil, options)
}

// Pair decides whether two functions that the caller has found are equivalent.
func Pair(ctx context.Context, a, b *names.Function, options Options) (*report.Result, error) {
	l := law.Law{Kind: law.Equivalent, Functions: []string{a.Name, b.Name}}
	if options.Exact {
		l.Kind = law.Identical
	}
	return ask(ctx, l, []*names.Function{a, b}, options)
}

func ask(ctx context.Context, l law.Law, functions []*names.Function, options Options) (*report.Result, error) {
	options.Pre, options.Post = strings.TrimSpace(options.Pre), strings.TrimSpace(options.Post)
	if err := l.Validate(options.spec()); err != nil {
		return nil, err
	}
	limit, err := timeLimit(options.Timeout)
	if err != nil {
		return nil, err
	}
	solver, err := core.SolverPath()
	if err != nil {
		return nil, err
	}
	scope, err := names.NewScope(options.Dir, options.ClassPath)
	if err != nil {
		return nil, err
	}
	if len(functions) == 2 {
		scope = scope.Around(functions[1])
	}
	switch options.trail = (&trail{limit: limit}); {
	case options.Builds != nil:
	case options.audits() && options.Asker == AskedByTest:
		options.Builds = &auditBuilds
	default:
		options.Builds = new(Builds)
		defer options.Builds.Close()
	}
	q := &question{law: l, functions: functions, options: options, scope: scope, limit: limit, solver: solver}
	ctx, times := phase.Record(ctx)
	result, err := q.whenAdmitted(ctx)
	if err != nil {
		return nil, err
	}
	result.Statement = statement(l, options.spec())
	result.Phases.Seconds = times.Seconds()
	return result, nil
}

// slots admits as many questions as there are cores. Many more at once would all run out of time together.
var slots = make(chan struct{}, max(runtime.GOMAXPROCS(0), 2))

// whenAdmitted starts the question's clock when it has a slot. The caller's deadline holds all the while.
func (q *question) whenAdmitted(ctx context.Context) (*report.Result, error) {
	select {
	case slots <- struct{}{}:
		defer func() { <-slots }()
	case <-ctx.Done():
		return q.outOfTime(ctx), nil
	}
	if deadline, ok := ctx.Deadline(); ok {
		q.limit = max(min(q.limit, time.Until(deadline)), 0)
	}
	end := time.Now().Add(q.limit)
	result, err := q.within(ctx, q.limit, func(ctx context.Context) (*report.Result, error) {
		loaded := phase.Start(ctx, phase.Load)
		err := q.resolve(ctx)
		loaded()
		if err != nil {
			return nil, err
		}
		q.options.trail.functions.Store(new(slices.Clone(q.functions)))
		return q.answer(ctx)
	})
	if err != nil {
		return nil, err
	}
	if result = q.followUp(ctx, result, end); result.Verdict == report.Unknown && !result.Fault {
		q.locate(result.Doubt)
	}
	return result, nil
}

func timeLimit(limit time.Duration) (time.Duration, error) {
	switch {
	case limit < 0:
		return 0, fmt.Errorf("the Timeout %v is negative: leave it zero for the default of %v", limit, DefaultTimeout)
	case limit > 0:
		return limit, nil
	}
	limit, err := env.Timeout.Duration()
	return cmp.Or(limit, DefaultTimeout), err
}
