package proof

import (
	"maps"
	"slices"

	"github.com/pequod-go/pequod/core/internal/kernel/prepare"
	"github.com/pequod-go/pequod/internal/ir"
)

// Product is a symbolic run of the whole program, in which the two sides advance side by side.
//
// Fix a real run that ends and meets its assumptions. Every [Move] keeps this true of it: for some
// values of the loops' variables, the facts at hand hold, each task's guard says whether its step is taken,
// and where it is taken, the task's term and outputs have their real values. Where it is not, they may be
// anything, for an output matters only under its call's guard. That freedom lets one side adopt the
// other's terms once they are proved equal, after which the code that both share is equal without a query.
type Product struct {
	Tasks    []Task    // the first is the call of main
	Premises []Premise // the facts that were not derived from others

	checker *Checker
	program *prepare.Program
	atHand  map[*ir.Term]bool
	entered []enteredLoops // the loops that await their Repeat, innermost last
	apart   bool           // one side may not end although the other does
}

// A Premise holds under its guard.
type Premise struct{ Guard, Term *ir.Term }

// Fact is the premise as one term.
func (p Premise) Fact() *ir.Term { return ir.Implies(p.Guard, p.Term) }

// Stage is how far a task has got.
type Stage uint8

// The stages.
const (
	Waiting  Stage = iota // for outputs that its step mentions
	Ready                 // its guard and term are known
	Expanded              // its parts stand for it
	Done
)

// Task is one step of the run.
type Task struct {
	ir.Step
	Stage Stage
	Path  Path // the index of its step in main, and at each level below
	Parts []int
	Outs  []*ir.Term // once it is done

	frame   *frame   // the body that it is a step of, if it is one
	written *ir.Term // its call as that body has it, if the outputs are to be bound there
	// recurs says that the body makes the same call again later, under a guard that need not imply this one.
	recurs bool
	// combine gives the outputs of an expanded task from its parts.
	combine func(parts []Task) []*ir.Term
	// continues is the entered loop whose outputs are this task's wherever its guard holds, or 0.
	continues int
	advanced  bool // by at least one round of that loop
}

// A frame is the body of a call that was unfolded.
type frame struct {
	ir.Rewriter
	guard   *ir.Term
	pending map[*ir.Term]bool // the calls whose outputs are not bound yet
	known   map[*ir.Term]bool // terms that mention none of those
}

func (f *frame) knows(t *ir.Term) bool {
	if !f.known[t] && !f.pending[t] && f.knowsAll(t.Args) {
		f.known[t] = true
	}
	return f.known[t]
}

func (f *frame) knowsAll(terms []*ir.Term) bool {
	return !slices.ContainsFunc(terms, func(t *ir.Term) bool { return !f.knows(t) })
}

// NewProduct starts a run of a form of the program.
func (c *Checker) NewProduct(program *prepare.Program) *Product {
	call := ir.Step{Guard: ir.True, Term: ir.Call(program.Main.Name, program.Main.Params...)}
	return &Product{Tasks: []Task{{Step: call, Stage: Ready}}, checker: c, program: program, atHand: map[*ir.Term]bool{ir.True: true}}
}

// Fork copies p, for the search to try moves on. The copies share the bodies that are
// already unfolded, so no step of those may be finished in a copy that is then given up.
func (p *Product) Fork() *Product {
	fork := *p
	fork.Tasks, fork.Premises, fork.entered, fork.atHand = slices.Clone(p.Tasks), slices.Clip(p.Premises), slices.Clone(p.entered), maps.Clone(p.atHand)
	return &fork
}

// AtHand reports whether a fact has been established.
func (p *Product) AtHand(fact *ir.Term) bool { return p.atHand[fact] }

// Wake makes a waiting task ready if it can be, and reports whether it is ready.
func (p *Product) Wake(id int) bool {
	t := &p.Tasks[id]
	if t.Stage != Waiting {
		return t.Stage == Ready
	}
	operands := []*ir.Term{t.Term}
	if t.Kind == ir.CallStep {
		operands = t.Term.Args
	}
	if !t.frame.knows(t.Guard) || !t.frame.knowsAll(operands) {
		return false
	}
	t.Stage, t.Guard, t.Term = Ready, ir.And(t.frame.guard, t.frame.Term(t.Guard)), t.frame.Term(t.Term)
	return true
}

// Side is 0 or 1 for a task of one of the two sides, and otherwise -1.
func (p *Product) Side(id int) int {
	if path := p.Tasks[id].Path; len(path) > 0 {
		return slices.Index(p.checker.sides, p.program.Threads[path[0]])
	}
	return -1
}

// Results gives the outputs of an expanded task, or nil if some part is not done.
func (p *Product) Results(id int) []*ir.Term {
	t := &p.Tasks[id]
	if t.Stage != Expanded || slices.ContainsFunc(t.Parts, func(part int) bool { return p.Tasks[part].Stage != Done }) {
		return nil
	}
	parts := make([]Task, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = p.Tasks[part]
	}
	return append([]*ir.Term{}, t.combine(parts)...)
}

// Continues reports whether a task is a later round of a loop that was entered.
func (p *Product) Continues(id, loop int) bool {
	return p.Tasks[id].continues == loop && p.Tasks[id].advanced
}

func (p *Product) callee(id int) *ir.Proc { return p.program.Procs[p.Tasks[id].Term.Name] }

func (p *Product) assume(guard, term *ir.Term) {
	for _, conjunct := range ir.Conjuncts(term) {
		if premise := (Premise{guard, conjunct}); !p.atHand[premise.Fact()] {
			p.Premises, p.atHand[premise.Fact()] = append(p.Premises, premise), true
		}
	}
}

func (p *Product) expand(id int, parts []Task, combine func([]Task) []*ir.Term) {
	t := &p.Tasks[id]
	t.Stage, t.combine = Expanded, combine
	for i := range parts {
		t.Parts = append(t.Parts, len(p.Tasks)+i)
	}
	p.Tasks = append(p.Tasks, parts...)
}

// finish hands a task's outputs to the steps that wait for them.
func (p *Product) finish(id int, outs []*ir.Term) {
	t := &p.Tasks[id]
	t.Stage, t.Outs = Done, outs
	if t.written == nil {
		return
	}
	for i, out := range outs {
		written := ir.Out(t.written, i, out.Sort)
		if t.recurs {
			out = ir.Ite(t.Guard, out, t.frame.Operands(written))
		}
		t.frame.Bind(written, out)
	}
	delete(t.frame.pending, t.written)
}

// tasks lists the steps of a body. A call that it makes on several paths is one task.
func (f *frame) tasks(proc *ir.Proc, path Path) []Task {
	var tasks []Task
	first := map[*ir.Term]int{}
	for i, step := range proc.Steps {
		task := Task{Step: step, Path: slices.Concat(path, Path{i}), frame: f}
		switch earlier, repeated := first[step.Term]; {
		case step.Kind == ir.AssumeStep:
		case step.Kind != ir.CallStep:
			continue
		case !repeated:
			first[step.Term], f.pending[step.Term], task.written = len(tasks), true, step.Term
		case len(path) == 0, slices.Contains(ir.Subterms(step.Guard), step.Term): // main's steps may be of different sides
			tasks[earlier].recurs = true
		default:
			tasks[earlier].Guard = ir.Or(tasks[earlier].Guard, step.Guard)
			continue
		}
		tasks = append(tasks, task)
	}
	return tasks
}
