package translate

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// A function value is a term named by its code, so an edited closure that is returned, stored or passed on never equals
// its old self. For a proof it can instead be named by its behaviour. On a copy of the state,
//
//	args := unknownCaller()        // an outside call: any arguments, and any memory
//	observe(closure(args...))      // another, which sees the outcome and all memory
//
// and the closure's term is the world after that. Two such terms are equal for every meaning of the outside calls only if
// the closures do the same from any memory, and so in any series of calls. What they captured is whatever it was here.

// The unknown functions of an observation.
const (
	isCalled   = "closure.called"   // of the world, so that a closure which never returns, or makes itself again, hides nothing
	heldByCode = "closure.captured" // it makes a reference one that outside code can reach
)

var behaviourCtor = ir.NewCtor("func by behaviour", ir.Box, ir.Ref)

func init() {
	pure.Define(isCalled, false, func(world []ir.Value) ir.Value { return ir.BoolValue(world[0].IsZero() || world[0].Hash()%2 == 0) })
	pure.Define(heldByCode, false, func([]ir.Value) ir.Value { return ir.RefValue(behaviourCtor, ir.Value{}) })
}

// noteUnmatchedClosures finds the function values that only one of the first two roots makes, for the next session.
func (s *session) noteUnmatchedClosures(roots []string) {
	if s.abstraction == nil {
		return
	}
	first, second := s.closuresMadeBy(roots[0]), s.closuresMadeBy(roots[1])
	var unmatched []string
	for ctor, made := range s.closures {
		if first[ctor] != second[ctor] && !mayRecover(made.function) {
			unmatched = append(unmatched, strconv.Quote(ctor.Name))
		}
	}
	slices.Sort(unmatched)
	s.abstraction.unmatched = s.abstraction.unmatched || unmatched != nil
	for _, name := range unmatched {
		if s.abstraction.plan.ByBehaviour && !strings.Contains(s.wanted.byBehaviour, name) {
			s.wanted.byBehaviour += name
		}
	}
}

// closuresMadeBy does not follow calls of function values, which have a case for the closures of both sides.
func (s *session) closuresMadeBy(root string) map[*ir.Ctor]bool {
	made, seen := map[*ir.Ctor]bool{}, map[*ir.Proc]bool{nil: true}
	for pending := []string{root}; len(pending) > 0; pending = pending[1:] {
		proc := s.program.Procs[pending[0]]
		if _, isDispatch := s.dynamic[pending[0]].operation.(functionCall); isDispatch || seen[proc] {
			continue
		}
		seen[proc], pending = true, append(pending, proc.Callees()...)
		for _, t := range ir.Subterms(proc.Terms()...) {
			if t.Op == ir.OpMake {
				made[t.Ctor] = true
			}
		}
	}
	return made
}

// behaviourOf returns the term of a closure that holds captured, or nil if ctor is to name it.
func (f *frame) behaviourOf(function *ssa.Function, ctor *ir.Ctor, captured []*ir.Term) *ir.Term {
	if !strings.Contains(f.byBehaviour, strconv.Quote(ctor.Name)) {
		return nil
	}
	outs := f.variablesLike("closure", []*ir.Term{ir.Nil, ir.Nil, f.state})
	f.block.Call(f.procFor(observation{function, ctor.Name}), append(slices.Clip(captured), f.state), outs, describe.Position(f.pos))
	return ir.Make(behaviourCtor, outs[0])
}

// An observation gives the behaviour of a closure from what it holds. Its state and panic are to be dropped.
type observation struct {
	function *ssa.Function
	code     string
}

func (o observation) name() string { return "behaviour of " + o.code }

func (o observation) signature() *types.Signature {
	var held []types.Type
	unpackClosure(o.function, func(_ string, t types.Type) value {
		held = append(held, t)
		return value{terms: memory.Zero(describe.Type(t))}
	})
	return signatureOf(held, tupleOfTypes([]types.Type{anyType}))
}

func (o observation) build(f *frame, held []value) {
	f.when(ir.Not(ir.Apply(isCalled, ir.Bool, ir.Read(ir.World, f.state))), func() value { return valueOf(ir.Nil) })
	// A temporary would be out of the unknown caller's reach, and only the first call would be looked at.
	f.assume(ir.Ne(ir.Apply(signed(heldByCode, f.leaves(held...)), ir.Ref, f.leaves(held...)...), ir.Nil))
	callee := unpackClosure(o.function, func(string, types.Type) value {
		next := held[0]
		held = held[1:]
		return next
	})
	signature, outside := o.function.Signature, ir.Outside{Memory: true, Unsupported: "a closure is compared by its behaviour"}
	params := typesOf(describe.Params(signature))
	args := f.event("caller of a closure", outside, nil, nil, params)
	if len(params) == 1 {
		args = value{parts: []value{args}}
	}

	outer, caught := f.handler, handler{f.graph.Variable("panic", ir.Ref), f.graph.NewBlock()}
	results := f.resultVariables(signature.Results())
	outcome := append(f.leaves(results), caught.thrown)
	for _, v := range outcome {
		f.block.Assign(v, ir.Zero(v.Sort))
	}
	f.handler = caught
	returned := f.leaves(f.callFunction(callee, args.parts))
	f.block.AssignAll(f.leaves(results), returned)
	f.block.Jump(caught.block)

	f.handler, f.block = outer, caught.block
	observed := signatureOf(append(typesOf(slices.Collect(signature.Results().Variables())), anyType), nil)
	observer := f.declareOutside("outcome of a closure "+describe.TypeID(observed), ir.Pos{}, describe.Signature("outcome", observed), outside)
	f.callCatching(observer.Name, observed.Results(), outcome)
	f.leave(valueOf(ir.Read(ir.World, f.state)))
}

func typesOf(variables []*types.Var) []types.Type {
	list := make([]types.Type, len(variables))
	for i, v := range variables {
		list[i] = v.Type()
	}
	return list
}
