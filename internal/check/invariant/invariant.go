// Package invariant finds what a package's own code keeps true of a struct's private fields, such as that a map is never nil.
//
// It guesses facts (candidates.go) and lists the code that makes or changes such a struct (survey.go). Each piece of
// that code is copied with checks around its writes (instrument.go), and a prover is asked whether a check can
// fail. Facts that can are dropped, until the rest hold by induction: this is the Houdini algorithm.
//
// The facts then hold of every such struct at every call and return, and not only between the package's
// exported calls. The survey goes by names and not by types, and gives up on what it does not follow. It is trusted.
package invariant

import (
	"context"
	"go/types"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa"
	"github.com/pequod-go/pequod/internal/source/names"
)

// Assumption is what the facts take for granted.
const Assumption = "no reflection, unsafe or generic code makes such a value or writes its private fields, and none is used after a run-time fault or a data race on it"

// A Fact is a Go expression about a struct, in which $ stands for the struct.
type Fact struct {
	text   string
	fields []string
	ofZero bool // it holds of the zero value
}

// Of spells the fact for a struct, or a pointer to one, that is called subject.
func (f Fact) Of(subject string) string { return strings.ReplaceAll(f.text, "$", subject) }

// All spells the conjunction of facts.
func All(facts []Fact, subject string) string {
	var texts []string
	for _, fact := range facts {
		texts = append(texts, fact.Of(subject))
	}
	return strings.Join(texts, " && ")
}

// A Prover decides whether check always ends and returns true. If it does not, broken is what a run
// that returns false leaves in its first argument, a *uint64; or zero if no such run is known.
type Prover func(ctx context.Context, check *names.Function) (proved bool, broken uint64)

// Infer gives facts about a struct type that pkg declares. Those about a large struct are limited to the fields that are of interest.
func Infer(ctx context.Context, w *ssa.Workspace, pkg *ssa.Package, name string, ofInterest func(field string) bool, prove Prover) []Fact {
	object, _ := pkg.Object(ctx, name) // a type that does not compile has no facts
	declared, ok := object.(*types.TypeName)
	if !ok {
		return nil
	}
	named, ok := declared.Type().(*types.Named)
	if !ok || named.TypeParams().Len() > 0 {
		return nil
	}
	fields, ok := named.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	s := newSurvey(w, pkg, name, privateFields(fields, ofInterest))
	if s == nil {
		return nil
	}
	facts := slices.DeleteFunc(candidates(s.fields), func(f Fact) bool {
		return s.hasZero && !f.ofZero || s.mayBeEmbedded && len(f.fields) > 1 ||
			slices.ContainsFunc(f.fields, func(field string) bool { return s.unfollowed[field] })
	})
	facts = facts[:min(len(facts), mostFacts)]
	for stable := 0; stable < len(s.writers) && len(facts) > 0; {
		if ctx.Err() != nil {
			return nil
		}
		kept := s.writers[0].keeps(ctx, w.Around(pkg), facts, prove)
		if len(kept) < len(facts) {
			facts, stable = kept, 0
		} else {
			s.writers, stable = append(s.writers[1:], s.writers[0]), stable+1
		}
	}
	return facts
}

// keeps gives facts if the writer keeps them all, and otherwise fewer.
func (w *writer) keeps(ctx context.Context, workspace *ssa.Workspace, facts []Fact, prove Prover) []Fact {
	if !slices.ContainsFunc(facts, w.affects) {
		return facts
	}
	var broken uint64
	if check := w.compile(ctx, workspace, facts); check != nil {
		var proved bool
		if proved, broken = prove(ctx, check); proved {
			return facts
		}
	}
	var kept []Fact
	for i, fact := range facts {
		if broken>>i&1 == 0 {
			kept = append(kept, fact)
		}
	}
	if len(kept) == len(facts) {
		return slices.DeleteFunc(kept, w.affects)
	}
	return kept
}

// Strongest leaves out the facts that another one plainly implies.
func Strongest(facts []Fact) []Fact {
	return slices.DeleteFunc(slices.Clone(facts), func(weak Fact) bool {
		strict := strings.NewReplacer(">=", ">", "<=", "<").Replace(weak.text)
		return strict != weak.text && slices.ContainsFunc(facts, func(f Fact) bool { return f.text == strict })
	})
}
