package link

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// Hoist returns program with each loop given, ready computed, the numbers and truth values that are the
// same in all its iterations. Two loops then have one form, whether the source named such a value or not.
// Loops that are entered from several places are left alone, as are roots.
func Hoist(program *ir.Program, roots ...string) *ir.Program {
	procs := program.Reachable(roots...)
	callers := map[string][]string{}
	for _, proc := range procs {
		for _, step := range proc.Steps {
			if step.Kind == ir.CallStep && step.Term.Name != proc.Name {
				callers[step.Term.Name] = append(callers[step.Term.Name], proc.Name)
			}
		}
	}
	hoisted := *program
	hoisted.Procs = maps.Clone(program.Procs)
	for _, proc := range procs { // inner loops come first, so what they give up may be hoisted again
		if len(callers[proc.Name]) == 1 && !slices.Contains(roots, proc.Name) {
			hoistLoop(&hoisted, proc.Name, callers[proc.Name][0])
		}
	}
	return &hoisted
}

func callsOf(proc *ir.Proc, callee string) (calls []*ir.Term) {
	for _, step := range proc.Steps {
		if step.Kind == ir.CallStep && step.Term.Name == callee {
			calls = append(calls, step.Term)
		}
	}
	return calls
}

// A hoister rewrites the body of one loop.
type hoister struct {
	ir.Rewriter
	invariant    map[*ir.Term]bool
	onEntry      *ir.Rewriter // gives a term's value in the first iteration, in the caller's terms
	params, args []*ir.Term   // the new ones, in order of first use
}

func hoistLoop(program *ir.Program, name, callerName string) {
	loop, caller := *program.Procs[name], *program.Procs[callerName]
	tails, entering := callsOf(&loop, name), callsOf(&caller, name)
	if _, isLoop := loop.TailCall(); !isLoop || len(tails) != 1 || len(entering) != 1 {
		return
	}
	tail, call := tails[0], entering[0]
	h := &hoister{invariant: map[*ir.Term]bool{}, onEntry: ir.Substitution(loop.Params, call.Args)}
	var params, first, next []*ir.Term
	for i, param := range loop.Params {
		if h.invariant[param] = tail.Args[i] == param && param.Sort.IsScalar(); !h.invariant[param] {
			params, first, next = append(params, param), append(first, call.Args[i]), append(next, tail.Args[i])
		}
	}
	// The tail call has the new parameters as arguments, so they must all be found before it is built.
	h.Replace = func(t *ir.Term) *ir.Term {
		if t == tail {
			return ir.Call(name, h.Terms(next)...)
		}
		return h.hoist(t)
	}
	rewrite(&loop, &h.Rewriter)
	loop.Params = slices.Concat(params, h.params)
	withArguments(&loop, name, func(args []*ir.Term) []*ir.Term { return slices.Concat(args, h.params) })
	withArguments(&caller, name, func([]*ir.Term) []*ir.Term { return slices.Concat(first, h.args) })
	program.Add(&loop, &caller)
}

// withArguments changes the arguments of the one call that proc makes of callee.
func withArguments(proc *ir.Proc, callee string, change func([]*ir.Term) []*ir.Term) {
	var r ir.Rewriter
	for _, call := range callsOf(proc, callee) {
		r.Bind(call, ir.Call(callee, change(call.Args)...))
	}
	rewrite(proc, &r)
}

func (h *hoister) isInvariant(t *ir.Term) bool {
	is, known := h.invariant[t]
	if !known {
		is = t.Closed() || t.Op.Computable() && !slices.ContainsFunc(t.Args, func(arg *ir.Term) bool { return !h.isInvariant(arg) })
		h.invariant[t] = is
	}
	return is
}

// hoist returns nil if t is not a whole to be hoisted, nor a sum with such a part.
func (h *hoister) hoist(t *ir.Term) *ir.Term {
	switch {
	case t.Closed():
		return t
	case t.Sort.IsScalar() && h.isInvariant(t):
		return h.param(t)
	case t.Op != ir.OpAdd || t.Sort == ir.Big:
		return nil
	}
	fixed, others := []*ir.Term{ir.Zero(t.Sort)}, []*ir.Term{}
	for _, addend := range t.Args {
		if h.isInvariant(addend) && !addend.Closed() {
			fixed = append(fixed, addend)
		} else {
			others = append(others, addend)
		}
	}
	return ir.Add(append(h.Terms(others), h.Term(ir.Add(fixed...)))...)
}

func (h *hoister) param(t *ir.Term) *ir.Term {
	arg := h.onEntry.Term(t)
	if arg.Closed() {
		return arg
	}
	if !slices.Contains(h.args, arg) {
		// No source variable has a space in its name.
		h.args, h.params = append(h.args, arg), append(h.params, ir.Var(fmt.Sprint("invariant ", len(h.args)+1), t.Sort))
	}
	return h.params[slices.Index(h.args, arg)]
}
