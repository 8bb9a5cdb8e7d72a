package prepare

import (
	"context"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

const (
	largestProc       = 60_000 // in terms; inlining can be exponential
	inliningThreshold = 120    // a shared procedure this small is inlined all the same
)

type inliner struct {
	ctx       context.Context //nolint:containedctx // an inliner lives for one call of Simplify
	program   *ir.Program
	main      string
	options   Options
	heads     map[string]bool
	cycle     map[string]int // the number of each procedure's strongly connected component
	shared    map[string]bool
	flattened map[string]*ir.Proc
	sizes     map[string]int
	settled   map[string][]*ir.Term
	cutShort  bool // a call that was to be inlined was left
}

func newInliner(ctx context.Context, program *ir.Program, main string, options Options) *inliner {
	in := &inliner{
		ctx: ctx, program: program, main: main, options: options, heads: cycleHeads(program, main),
		flattened: map[string]*ir.Proc{}, sizes: map[string]int{}, settled: map[string][]*ir.Term{},
	}
	in.cycle = map[string]int{}
	for i, component := range components(program, main) {
		for _, name := range component {
			in.cycle[name] = i
		}
	}
	if options.KeepShared {
		in.shared = sharedProcs(program, main)
	}
	return in
}

// flat returns a procedure with its callees inlined, or as it was while that is under way.
func (in *inliner) flat(name string) *ir.Proc {
	if in.flattened[name] == nil {
		proc := in.program.Procs[name]
		in.flattened[name], in.sizes[name] = proc, largestProc
		if proc.Outside == nil && in.ctx.Err() == nil {
			flat, _ := in.flatten(proc)
			in.settled[name] = settledResults(flat)
			if in.heads[name] {
				flat = flat.Rewritten(settling(flat, in.settled[name]))
			}
			in.flattened[name], in.sizes[name] = flat, len(ir.Subterms(flat.Terms()...))
		}
	}
	return in.flattened[name]
}

// rounds says how often the callee is to be inlined into itself at a call; 0 leaves the call.
func (in *inliner) rounds(caller string, call *ir.Term) int {
	callee := in.program.Procs[call.Name]
	switch {
	case callee.Outside != nil || callee.Name == caller || in.options.KeepCalls && caller == in.main:
		return 0
	case in.heads[callee.Name] && in.options.Unroll != nil:
		return in.options.Unroll(callee.Name)
	case in.heads[callee.Name], in.shared[callee.Name] && !in.isSmall(callee):
		return 0
	}
	return 1
}

func (in *inliner) isSmall(proc *ir.Proc) bool {
	budget := inliningThreshold
	for _, reached := range in.program.Reachable(proc.Name) {
		if budget -= len(ir.Subterms(reached.Terms()...)); budget < 0 || reached.Outside != nil && in.options.KeepCalls {
			return false
		}
	}
	return true
}

// flatten also gives, for each step of the result, the step of proc that it came from.
func (in *inliner) flatten(proc *ir.Proc) (*ir.Proc, []int) {
	b := builder{inliner: in, name: proc.Name, room: largestProc}
	var rewriter ir.Rewriter
	for i, step := range proc.Steps {
		b.origin = i
		b.add(step, ir.True, &rewriter, func(call *ir.Term) int { return in.rounds(proc.Name, call) })
	}
	flat := *proc
	flat.Steps, flat.Results = b.steps, rewriter.Terms(proc.Results)
	if in.ctx.Err() == nil && !in.options.KeepCalls {
		tidy(&flat)
	}
	return &flat, b.origins
}

// A builder collects the steps of one flattened procedure.
type builder struct {
	*inliner
	name    string
	room    int
	origin  int
	steps   []ir.Step
	origins []int
}

// add rewrites a step of a body that runs when guard holds, and appends it or, for a call, what it stands for.
func (b *builder) add(step ir.Step, guard *ir.Term, rewriter *ir.Rewriter, rounds func(call *ir.Term) int) {
	written := step.Term
	step.Guard = ir.And(guard, rewriter.Term(step.Guard))
	if step.Guard == ir.False || step.Kind == ir.OverflowStep {
		return
	}
	step.Term = rewriter.Term(step.Term)
	left := 0
	if step.Kind == ir.CallStep {
		left = rounds(step.Term)
	}
	if left > 0 && (b.room <= 0 || b.ctx.Err() != nil) {
		left, b.cutShort = 0, true
	}
	if left == 0 {
		b.keep(step)
		if step.Kind == ir.CallStep && !b.leadsBack(step.Term.Name) {
			b.bindSettled(written, step.Term, rewriter)
		}
		return
	}
	callee := b.flat(step.Term.Name)
	b.room -= b.sizes[callee.Name]
	b.cutShort = b.cutShort || callee == b.program.Procs[callee.Name] // it is under way, so its own calls are still calls
	body := ir.Substitution(callee.Params, step.Term.Args)
	for _, inner := range callee.Steps {
		b.add(inner, step.Guard, body, func(call *ir.Term) int {
			if call.Name == callee.Name && call.Name != b.name {
				return left - 1
			}
			return 0
		})
	}
	for i, out := range callee.Outs(written) {
		rewriter.Bind(out, body.Term(callee.Results[i]))
	}
}

// leadsBack reports whether a callee can reach the procedure being flattened, and so cannot be flattened first.
func (b *builder) leadsBack(callee string) bool { return b.cycle[callee] == b.cycle[b.name] }

func (b *builder) bindSettled(written, call *ir.Term, rewriter *ir.Rewriter) {
	callee := b.flat(call.Name)
	for i, result := range b.settled[call.Name] {
		if result != nil {
			rewriter.Bind(ir.Out(written, i, result.Sort), ir.Substitution(callee.Params, call.Args).Term(result))
		}
	}
}

func (b *builder) keep(step ir.Step) {
	if step.Kind == ir.AssumeStep {
		repeats := func(old ir.Step) bool { return old.Term == step.Term && old.Guard == step.Guard }
		const lookBack = 64
		if step.Term == ir.True || slices.ContainsFunc(b.steps[max(len(b.steps)-lookBack, 0):], repeats) {
			return
		}
	} else if b.joinsLastCall(step) {
		return
	}
	b.steps, b.origins = append(b.steps, step), append(b.origins, b.origin)
}

// joinsLastCall makes one step of a call that two branches make alike.
func (b *builder) joinsLastCall(step ir.Step) bool {
	for i := len(b.steps) - 1; i >= 0 && b.origins[i] == b.origin; i-- {
		if last := &b.steps[i]; last.Kind == ir.CallStep {
			if last.Term == step.Term {
				last.Guard = ir.Or(last.Guard, step.Guard)
			}
			return last.Term == step.Term
		}
	}
	return false
}
