package translate

import (
	"context"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pequod-go/pequod/frontend/ssa/internal/library"
	"github.com/pequod-go/pequod/internal/ir"
)

// A summary stands for a library function whose source could be translated too. Two sides that both use the library
// meet in its terms. A side that has a loop of its own instead needs the library's loop to keep step with.

type summariesKey struct{}

// WithSummaries allows summaries in the translations made under ctx. Each that uses one sets *used.
func WithSummaries(ctx context.Context, used *bool) context.Context {
	return context.WithValue(ctx, summariesKey{}, used)
}

// A libraryUse is how the program being translated uses the library.
type libraryUse struct {
	families           map[library.Family][]string // the jobs that use the summaries of each
	tokens             map[*ir.Ctor]types.Type     // the types that reflect.Types stand for
	usesOutsidePackage bool                        // through a contract or an entry, and not an outside call
	callsJoin          bool
	usesBig            bool
	copiesBig          bool
}

func (s *session) allows(family library.Family) bool {
	return family == "" || s.ctx.Value(summariesKey{}) != nil && s.initialising == nil && !strings.Contains(s.opened, strconv.Quote(string(family)))
}

// summarises reports whether the family's summaries are to be used, and notes that this job does.
func (f *frame) summarises(family library.Family) bool {
	if !f.allows(family) {
		return false
	}
	if f.families == nil {
		f.families = map[library.Family][]string{}
	}
	if !slices.Contains(f.families[family], f.job.name) {
		f.families[family] = append(f.families[family], f.job.name)
	}
	return true
}

// reviewLibraryUse asks for another translation, without the summaries that only some of the compared functions use.
func (s *session) reviewLibraryUse(roots []Root, names []string) {
	s.wanted.sharesDigits = s.wanted.sharesDigits || s.usesBig && s.copiesBig
	var reached [][]*ir.Proc
	for i, root := range roots {
		if !isSnippet(root.Function) && s.families != nil {
			reached = append(reached, s.program.Reachable(names[i]))
		}
	}
	for _, family := range slices.Sorted(maps.Keys(s.families)) {
		if len(reached) > 1 && (s.isOfNoUse(family, reached[0], reached[1]) || s.isOfNoUse(family, reached[1], reached[0])) {
			s.wanted.opened += strconv.Quote(string(family))
		}
	}
	if s.families != nil && s.wanted == s.options {
		*s.ctx.Value(summariesKey{}).(*bool) = true
	}
}

// isOfNoUse reports whether only the side that reaches one uses family, and the other has a loop to keep step with its source.
func (s *session) isOfNoUse(family library.Family, one, other []*ir.Proc) bool {
	uses := func(proc *ir.Proc) bool { return slices.Contains(s.families[family], proc.Name) }
	isOwnLoop := func(proc *ir.Proc) bool {
		return slices.Contains(proc.Callees(), proc.Name) && !slices.Contains(one, proc)
	}
	if family == library.Costly || family == library.Joins && !s.callsJoin {
		return false
	}
	return slices.ContainsFunc(one, uses) && !slices.ContainsFunc(other, uses) && slices.ContainsFunc(other, isOwnLoop)
}
