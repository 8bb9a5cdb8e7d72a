package check

import (
	"context"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/check/invariant"
	"github.com/pequod-go/pequod/internal/claim/law"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A holder is an expression for a struct in an input, with the pointers on the way to it.
type holder struct {
	path     string
	pointers []string
	typ      *ir.Type
	value    value.Value
}

// holders lists the structs that the arguments and the package's variables lead to by a few fields.
func (f *finding) holders(pkg string) (found []holder) {
	const deepest = 3
	var visit func(h holder, depth int)
	visit = func(h holder, depth int) {
		if v := h.value; v.Type.Kind == ir.PointerType && v.Object != nil {
			h.pointers, h.value = append(slices.Clip(h.pointers), h.path), v.Target()
		}
		if h.typ = h.value.Type; h.typ.Kind != ir.StructType {
			return
		}
		found = append(found, h)
		for i, field := range h.typ.Fields {
			if depth < deepest && field.Name != "_" && (h.typ.Package == pkg || token.IsExported(field.Name)) {
				visit(holder{path: h.path + "." + field.Name, pointers: h.pointers, value: h.value.Items[i]}, depth+1)
			}
		}
	}
	for i, arg := range f.Input.Args {
		visit(holder{path: f.Names[i], value: arg}, 0)
	}
	for _, global := range f.Input.Globals {
		if name, own := strings.CutPrefix(global.Name, pkg+"."); own && token.IsIdentifier(name) && !slices.Contains(f.Names, name) {
			visit(holder{path: name, value: global.Value()}, 0)
		}
	}
	return found
}

// privateState is what is known of the private fields in a question's inputs.
type privateState struct {
	*question
	function *names.Function             // the newer side
	facts    map[string][]invariant.Fact // by the ID of a type
	pre      []string
	assumed  []string
}

// asOutsiders asks again about a refuted pair, admitting only the private state that its package can leave behind.
// The structs to speak of are taken from each counterexample in turn. It returns nil if the refutation stands as it is.
func (q *question) asOutsiders(ctx context.Context, found *finding) (result *report.Result) {
	const mostRounds = 3
	if !found.isOfTheWhole() || found.harness.Sides[1].Function.Go == nil {
		return nil
	}
	s := &privateState{question: q, function: found.harness.Sides[1].Function, facts: map[string][]invariant.Fact{}}
	for round := 0; round < mostRounds && s.learnFrom(ctx, found); round++ {
		options := q.options
		options.Pre = strings.Join(s.pre, " && ")
		if q.options.Pre != "" {
			options.Pre = "(" + q.options.Pre + ") && " + options.Pre
		}
		again, trail := q.askAgain(ctx, options, timeLeft(ctx))
		switch latest := trail.latest.Load(); {
		case again.Verdict == report.Proved:
			q.options.trail.latest.Store(latest)
			again.Assumptions = slices.Concat(s.assumed, []string{invariant.Assumption}, again.Assumptions)
			return again
		case again.Verdict == report.Refuted:
			result, found = again, trail.evidence.Load()
			q.options.trail.evidence.Store(found)
			q.options.trail.privateState.Store(&s.assumed)
		case latest != nil && again.Doubt != nil && !latest.trial.Admits(ctx, found.Input):
			again.Doubt.Covered = append(again.Doubt.Covered, "they differ on private state that the package's own code never leaves behind")
			return again
		default:
			return result
		}
	}
	return result
}

// learnFrom reports whether it could add to the precondition.
func (s *privateState) learnFrom(ctx context.Context, found *finding) bool {
	pkg, before := s.function.Go.Package(), len(s.pre)
	texts := names.Texts(found.harness.Sides[0].Function, s.function)
	source := texts[0].Own() + texts[1].Own()
	for _, h := range found.holders(pkg.Path()) {
		name, own := strings.CutPrefix(h.typ.ID, pkg.Path()+".")
		if !own || !token.IsIdentifier(name) {
			continue
		}
		facts, known := s.facts[h.typ.ID]
		if !known {
			inferring, cancel := context.WithTimeout(ctx, timeLeft(ctx)/2)
			mentioned := func(field string) bool { return strings.Contains(source, "."+field) }
			facts = invariant.Strongest(invariant.Infer(inferring, s.function.Workspace(), pkg, name, mentioned, s.proveCheck))
			cancel()
			s.facts[h.typ.ID] = facts
		}
		if len(facts) == 0 {
			continue
		}
		var unless strings.Builder
		for _, pointer := range h.pointers {
			unless.WriteString(pointer + " == nil || ")
		}
		s.pre = appendNew(s.pre, "("+unless.String()+invariant.All(facts, h.path)+")")
		s.assumed = appendNew(s.assumed, fmt.Sprintf("%s, which the package's own code is proved to keep true of every %s (-public)", invariant.All(facts, h.path), name))
	}
	return len(s.pre) > before
}

// proveCheck is an [invariant.Prover].
func (s *privateState) proveCheck(ctx context.Context, check *names.Function) (proved bool, broken uint64) {
	const share = 3
	options := Options{SameMapOrder: true, trail: &trail{limit: s.limit}, aside: true}
	q := &question{law: law.Law{Kind: law.Predicate, Functions: []string{check.Name}}, functions: []*names.Function{check}, options: options, scope: s.scope, limit: s.limit, solver: s.solver}
	result, err := q.within(ctx, timeLeft(ctx)/share, q.answer)
	if err != nil {
		return false, 0
	}
	if found := options.trail.evidence.Load(); result.Verdict != report.Proved && found != nil && len(found.Runs) == 1 {
		if left := found.Runs[0].Left; len(left) > 0 && left[0].Object != nil {
			return false, left[0].Target().Bits
		}
	}
	return result.Verdict == report.Proved && result.Proof.Termination == report.AlwaysEnds, 0
}
