package translate

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/internal/flow"
	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/frontend/ssa/internal/usage"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// defers is the deferred calls of a frame. Its returns and its panics each lead to a chain of them.
type defers struct {
	outer     handler
	own       handler
	returning *flow.Block
	sites     []*deferSite
	recovers  bool
	cleanUps  *ir.Term // as they were on entry, which is how they are again once a panic is recovered
}

// A deferSite is a defer statement. Outside a loop, it has at most one call pending.
type deferSite struct {
	instruction *ssa.Defer
	pending     *ir.Term // a Bool; in a loop, a list of the operands of each call
	call        *call    // nil if the statement is never reached
	link        *ir.Ctor // of that list
}

const unrecoveredAssumed = "a deferred function value, interface method or unmodelled function does not recover from a panic"

func (f *frame) prepareDefers() {
	if usage.DefersInRangeBody(f.function) {
		panic(unsupported{reason: "defers a call inside a range over a function", pos: f.function.Pos(), always: true})
	}
	if f.noteEndlessLoop(); f.function.Recover == nil {
		return
	}
	d := &defers{outer: f.handler, own: handler{f.graph.Variable("panic", ir.Ref), f.graph.NewBlock()}, returning: f.graph.NewBlock()}
	f.block.Assign(d.own.thrown, ir.Nil)
	d.cleanUps = f.graph.Variable("cleanUps", ir.Ref)
	f.block.Assign(d.cleanUps, ir.Read(memory.CleanUps, f.state))
	for _, block := range inFlowOrder(f.function) {
		for _, instruction := range block.Instrs {
			if in, ok := instruction.(*ssa.Defer); ok {
				sort := ir.Bool
				if usage.InLoop(block) {
					sort = ir.Ref
				}
				site := &deferSite{instruction: in, pending: f.graph.Variable("deferred", sort)}
				f.block.Assign(site.pending, ir.Zero(sort))
				d.sites = append(d.sites, site)
			}
		}
	}
	f.defers, f.handler = d, d.own
}

// inFlowOrder lists the blocks of function so that one comes before another unless a loop leads back to it.
func inFlowOrder(function *ssa.Function) []*ssa.BasicBlock {
	order := slices.Clone(function.Blocks)
	reached := make([]int, len(order))
	for _, block := range order {
		if slices.ContainsFunc(block.Instrs, usage.IsDefer) {
			reached[block.Index] = len(usage.Reachable(block))
		}
	}
	slices.SortStableFunc(order, func(a, b *ssa.BasicBlock) int { return reached[b.Index] - reached[a.Index] })
	return order
}

func (f *frame) pushDefer(in *ssa.Defer) {
	site := f.defers.sites[slices.IndexFunc(f.defers.sites, func(site *deferSite) bool { return site.instruction == in })]
	c := f.prepareCall(&in.Call)
	if c.IsInvoke() && f.knownBox(c.callee) == nil {
		f.checkNotNil(c.callee.terms[0])
	}
	if site.pending.Sort == ir.Bool {
		site.call = &c
		f.block.Assign(site.pending, ir.True)
		return
	}
	for _, other := range f.defers.sites {
		if reached := usage.Reachable(in.Block()); other != site && reached[other.instruction.Block()] && usage.Reachable(other.instruction.Block())[in.Block()] {
			f.refuse("has two defer statements in one loop")
		}
	}
	if builtin, _ := in.Call.Value.(*ssa.Builtin); builtin == nil {
		c.args = f.allFilled(c.args, c.Signature().Params())
	}
	operands := append([]*ir.Term{site.pending}, f.pendingOperands(c)...)
	site.call, site.link = &c, ir.NewCtor("deferred call", ir.Box, sortsOf(operands)...)
	f.block.Assign(site.pending, ir.Make(site.link, operands...))
}

// pendingOperands returns what must be kept of a call that is deferred in a loop.
func (f *frame) pendingOperands(c call) []*ir.Term {
	if c.callee.closure != nil {
		return append(f.captured(*c.callee.closure), f.leaves(c.args...)...)
	}
	return append(f.leaves(c.callee), f.leaves(c.args...)...)
}

// pop takes the latest call off the list of a site in a loop.
func (f *frame) pop(site *deferSite) call {
	c, list, field := *site.call, f.hold(nil, []*ir.Term{site.pending})[0], 0
	next := func(_ string, t types.Type) (v value) {
		for range memory.Count(describe.Type(t)) {
			field++
			v.terms = append(v.terms, ir.Get(site.link, field, list))
		}
		return v
	}
	if c.callee.closure != nil {
		known := unpackClosure(c.callee.closure.function, next)
		c.callee = value{closure: &known}
	} else if _, ok := c.Value.(*ssa.Builtin); !ok {
		c.callee = next("", c.Value.Type())
	}
	c.args = nil
	for _, t := range c.argTypes {
		c.args = append(c.args, next("", t))
	}
	f.block.Assign(site.pending, ir.Get(site.link, 0, list))
	return c
}

// runDefers sends a return through the deferred calls, if there are any. The results are read again after them.
func (f *frame) runDefers(in *ssa.Return) bool {
	if f.defers == nil || in.Block() == f.function.Recover {
		return false
	}
	f.block.Jump(f.defers.returning)
	return true
}

// finishDefers builds the chains of deferred calls. Both end in the block that returns the results, unless a panic is left.
func (f *frame) finishDefers() bool {
	d := f.defers
	if d == nil {
		return false
	}
	sites := slices.DeleteFunc(slices.Clone(d.sites), func(site *deferSite) bool { return site.call == nil })
	slices.Reverse(sites)
	panicking := []*flow.Block{d.own.block}
	for range sites {
		panicking = append(panicking, f.graph.NewBlock())
	}
	f.block = d.returning
	for i, site := range sites {
		f.runSite(site, panicking[i], panicking[i+1], f.callDeferred)
	}
	f.block.Jump(f.reach(f.function.Recover))
	for i, site := range sites {
		f.block = panicking[i]
		f.passOnExit(ir.Eq(d.own.thrown, programExit), d.own.thrown, d.outer)
		f.runSite(site, panicking[i], panicking[i+1], func(c call) {
			f.noteCleanUp(c)
			f.callDeferred(c)
		})
		f.block.Jump(panicking[i+1])
	}
	f.block, f.handler = panicking[len(sites)], d.outer
	f.throwIf(ir.Or(ir.Truth(!d.recovers), ir.Ne(d.own.thrown, ir.Nil)), d.own.thrown)
	if d.recovers && !load.FirstEdition {
		f.block.Assign(f.state, ir.Write(memory.CleanUps, f.state, d.cleanUps))
	}
	f.block.Jump(f.reach(f.function.Recover))
	return true
}

// runSite makes the pending calls of site. After a panic in one, the chain goes on at again if there may be more, or else at next.
func (f *frame) runSite(site *deferSite, again, next *flow.Block, makeCall func(call)) {
	head, run, done := f.graph.NewBlock(), f.graph.NewBlock(), f.graph.NewBlock()
	f.block.Jump(head)
	head.Branch(ir.Ne(site.pending, ir.Zero(site.pending.Sort)), run, done)
	f.block, f.pos, f.name, f.test = run, site.instruction.Pos(), "", nil
	if site.link == nil {
		f.handler.block = next
		makeCall(*site.call)
		f.block.Jump(done)
	} else {
		f.handler.block = again
		makeCall(f.pop(site))
		f.block.Jump(head)
	}
	f.block = done
}

// callDeferred makes a deferred call. A callee that can recover is inlined, so that it sees this frame's panic.
func (f *frame) callDeferred(c call) {
	if _, ok := c.Value.(*ssa.Builtin); !ok {
		callee, args := f.resolve(c)
		if callee == nil {
			f.deferUnknown()
		} else if body := f.recovering(callee.function); body != nil {
			f.enter(closure{body, callee.bindings}, f.allFilled(args, body.Signature.Params()), f)
			return
		}
	}
	f.call(c, nil)
}

// deferUnknown takes it that a deferred function value or interface method does not recover, unless the program has one that does.
func (f *frame) deferUnknown() {
	if f.recoverers {
		f.refuse("defers a function value or an interface method that may recover")
	}
	f.assumed[unrecoveredAssumed] = true
}

// recovering returns the body of function if it calls recover.
func (f *frame) recovering(function *ssa.Function) *ssa.Function {
	if f.isOutside(function) {
		return nil
	}
	body, err := load.Body(function)
	switch {
	case err != nil:
		f.assumed[unrecoveredAssumed] = true
	case describe.Decl(body) == nil:
		f.checkWrapped(body)
	case usage.Recovers(body) && f.depthIn(body) > 0:
		f.refuse("defers a recursive function that recovers")
	case usage.Recovers(body):
		return body
	}
	return nil
}

// checkWrapped looks at what a deferred wrapper calls, since that can recover as if it had been deferred itself.
func (f *frame) checkWrapped(wrapper *ssa.Function) {
	for _, block := range wrapper.Blocks {
		for _, instruction := range block.Instrs {
			call, ok := instruction.(*ssa.Call)
			switch {
			case !ok:
			case call.Call.IsInvoke():
				f.deferUnknown()
			case call.Call.StaticCallee() != nil && f.recovering(call.Call.StaticCallee()) != nil:
				f.refuse("defers a method value that recovers")
			}
		}
	}
}

func (f *frame) recover(result ssa.Value) value {
	if f.deferrer == nil || result == nil {
		f.wanted.recoverers = f.wanted.recoverers || f.deferrer == nil
		panic(unsupported{reason: "calls recover, and is not called straight from a defer statement here", pos: f.pos, always: true})
	}
	f.wanted.exactPanics = f.wanted.exactPanics || usage.Inspected(result)
	f.deferrer.defers.recovers = true
	thrown := f.deferrer.defers.own.thrown
	unrecovered := ir.And(ir.Truth(f.exits), ir.Is(memory.ExitCtor, thrown))
	recovered := f.hold(nil, []*ir.Term{ir.Ite(unrecovered, ir.Nil, thrown)})
	f.block.Assign(thrown, ir.Ite(unrecovered, thrown, ir.Nil))
	return value{terms: recovered}
}

func sortsOf(terms []*ir.Term) []*ir.Sort {
	sorts := make([]*ir.Sort, len(terms))
	for i, t := range terms {
		sorts[i] = t.Sort
	}
	return sorts
}
