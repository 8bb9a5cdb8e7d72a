package diff

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/pequod-go/pequod/internal/check"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/report"
	"github.com/pequod-go/pequod/internal/source/names"
)

// A standIn lets the new version of a function be called in place of the old one,
// so that their callers are compared without looking into it again.
//
// Behaving alike is not enough for that: a caller can see a slice's capacity, or which of two errors
// with one text it was given. So the two must have been proved to give identical outputs.
type standIn struct {
	old, new string // procedures; empty if no substitution can be made
	// proved is the code that the proof was about. A call through an interface has
	// a case for each type in its program, so in a caller's program the code may be different.
	proved  []*ir.Proc
	lowered []*ir.Region // the flags that were down in that proof
	below   []*standIn
}

// proveIdentical strengthens a proof that sides behave alike, or returns nil.
func proveIdentical(ctx context.Context, sides []*names.Function, options check.Options, alike *report.Proof) *report.Proof {
	if alike.Identical {
		return alike
	}
	options.Exact = true
	if result, err := check.Pair(ctx, sides[0], sides[1], options); err == nil {
		return result.Proof
	}
	return nil
}

func newStandIn(ctx context.Context, sides []*names.Function, identical *report.Proof, below []*standIn) *standIn {
	s := &standIn{below: below}
	if identical == nil || identical.Termination == report.NotTogether || sides[0].IsGeneric() {
		return s
	}
	if t, err := names.Translate(ctx, sides); err == nil {
		s.old, s.new = t.Proc(sides[0]).Name, t.Proc(sides[1]).Name
		s.proved = t.Program.Reachable(s.old, s.new)
		for flag, raised := range flagsOf(s.proved) {
			if !raised {
				s.lowered = append(s.lowered, flag)
			}
		}
	}
	return s
}

// flagsOf gives the [ir.Region.Flag] regions that procs use, and whether they raise each.
func flagsOf(procs []*ir.Proc) map[*ir.Region]bool {
	flags := map[*ir.Region]bool{}
	for _, proc := range procs {
		for _, t := range ir.Subterms(proc.Terms()...) {
			if t.Region != nil && t.Region.Flag {
				flags[t.Region] = flags[t.Region] || t.Op == ir.OpWrite
			}
		}
	}
	return flags
}

func (s *standIn) fits(program *ir.Program, flags func() map[*ir.Region]bool) bool {
	return s.old != s.new && !slices.ContainsFunc(s.lowered, func(flag *ir.Region) bool { return flags()[flag] }) && !slices.ContainsFunc(s.proved, func(then *ir.Proc) bool {
		now := program.Procs[then.Name]
		return now == nil || !slices.Equal(now.Params, then.Params) || !slices.Equal(now.Terms(), then.Terms())
	})
}

// substitute returns the rewrite that applies standIns, and those below them, where they fit.
func substitute(standIns []*standIn) func(*ir.Program) *ir.Program {
	return func(program *ir.Program) *ir.Program {
		flags := sync.OnceValue(func() map[*ir.Region]bool { return flagsOf(slices.Collect(maps.Values(program.Procs))) })
		renamed, seen := map[string]string{}, map[*standIn]bool{nil: true}
		for pending := slices.Clone(standIns); len(pending) > 0; pending = pending[1:] {
			if s := pending[0]; !seen[s] {
				if seen[s], pending = true, append(pending, s.below...); s.fits(program, flags) {
					renamed[s.old] = s.new
				}
			}
		}
		return link.Redirect(program, renamed)
	}
}
