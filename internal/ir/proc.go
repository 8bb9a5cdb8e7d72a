package ir

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

// Pos is a place in the user's source. The zero Pos is unknown.
type Pos struct {
	File string
	Line int
}

func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// StepKind says what a Step does when its guard holds.
type StepKind uint8

// The kinds of steps.
const (
	CallStep     StepKind = iota // makes the Call that is its Term
	AssumeStep                   // drops the run from consideration unless its Term holds
	OverflowStep                 // notes that a signed source operation overflows if its Term holds
	LineStep                     // notes that the run reaches the source line at Pos, for a report; its Term is True
)

// Step is one guarded statement of a procedure.
type Step struct {
	Kind  StepKind
	Guard *Term
	Term  *Term
	Pos   Pos
	Note  string // for people: "lo + hi overflows int32"
}

// Proc is a deterministic procedure. Every Call in its terms has a CallStep,
// whose guard holds whenever the call's outputs matter.
type Proc struct {
	Name    string
	Pos     Pos
	Params  []*Term // distinct variables
	Steps   []Step  // in the order in which they run
	Results []*Term

	// Outside is set when the procedure has no body. Results then only give the sorts.
	Outside *Outside
	// Signature is the source-level type, on procedures that a name can reach.
	Signature *Signature
	// Linking sets these beside Params and Results: the region that each stands for, or nil.
	ParamRegions, ResultRegions []*Region
}

// Outside describes a call that leaves the analysed code. It is an
// uninterpreted function of its arguments and of the [World], which it changes.
type Outside struct {
	Memory      bool   // it also reads and writes every region that is not Private
	Harmless    bool   // it cannot reach files, processes or the network, so it may be replayed
	Stub        bool   // it is a method or function value that an input supplies, so any behaviour is a real one
	Unsupported string // why code that ought to be modelled is not; Proc.Pos is the place
}

// Terms lists the guards, step terms and results of p.
func (p *Proc) Terms() []*Term {
	terms := make([]*Term, 0, 2*len(p.Steps)+len(p.Results))
	for _, step := range p.Steps {
		terms = append(terms, step.Guard, step.Term)
	}
	return append(terms, p.Results...)
}

// Rewritten is a copy of the procedure with its steps and results rewritten.
func (p *Proc) Rewritten(r *Rewriter) *Proc {
	copied := *p
	copied.Steps, copied.Results = slices.Clone(p.Steps), r.Terms(p.Results)
	for i, step := range p.Steps {
		copied.Steps[i].Guard, copied.Steps[i].Term = r.Term(step.Guard), r.Term(step.Term)
	}
	return &copied
}

// WithoutLines is a copy of p, with steps of its own and no LineStep among them.
func (p *Proc) WithoutLines() *Proc {
	copied := *p
	copied.Steps = slices.DeleteFunc(slices.Clone(p.Steps), func(step Step) bool { return step.Kind == LineStep })
	return &copied
}

// Callees lists the procedures that p calls, each once.
func (p *Proc) Callees() []string {
	var names []string
	for _, step := range p.Steps {
		if step.Kind == CallStep && !slices.Contains(names, step.Term.Name) {
			names = append(names, step.Term.Name)
		}
	}
	return names
}

// Outs lists the outputs of call, a call of p.
func (p *Proc) Outs(call *Term) []*Term {
	outs := make([]*Term, len(p.Results))
	for i, result := range p.Results {
		outs[i] = Out(call, i, result.Sort)
	}
	return outs
}

// TailCall returns the last step if it is a call of p itself whose outputs are, under its guard, p's results.
func (p *Proc) TailCall() (Step, bool) {
	if len(p.Steps) == 0 {
		return Step{}, false
	}
	last := p.Steps[len(p.Steps)-1]
	if last.Kind != CallStep || last.Term.Name != p.Name {
		return Step{}, false
	}
	var underGuard Rewriter
	underGuard.Assume(last.Guard)
	return last, slices.Equal(underGuard.Terms(p.Results), underGuard.Terms(p.Outs(last.Term)))
}

// Region is one part of the State. Regions are interned: compare the pointers.
type Region struct {
	Name    string
	Sort    *Sort
	Family  string // regions of one family are merged when the program uses the Wild one
	Wild    bool   // accessed through an address that may belong to any region of the family
	Private bool   // out of reach of the caller and of outside code
	Counter bool   // an I64 that numbers allocations: it starts at zero, and is Private too
	Flag    bool   // a Private Bool that linking replaces: it is true throughout if any procedure has a Write of it
}

var regions sync.Map // Region to *Region

// NewRegion returns the one region with these properties.
func NewRegion(r Region) *Region {
	r.Private = r.Private || r.Counter || r.Flag
	known, _ := regions.LoadOrStore(r, &r)
	region, _ := known.(*Region)
	return region
}

// World holds a token for everything outside the program. Each outside call
// makes a new one from the old, so equal tokens mean the same calls in the same order.
var World = NewRegion(Region{Name: "world", Sort: Ref})

// Fixed says that a region holds Content at the Static address Key in every state.
type Fixed struct {
	Region       *Region
	Key, Content *Term // closed
}

// Global is a variable that holds any value when the run starts.
type Global struct {
	Name    string // as the source would qualify it
	Type    *Type
	Address []*Term // the closed leaves of a pointer to it
	// Gone says that the newer of two versions lacks it, or a field that it leads to, perhaps only by that name.
	Gone bool
}

// Program is a set of procedures, with what they need to know of their source.
type Program struct {
	Procs       map[string]*Proc
	Fixed       []Fixed
	Globals     []Global
	Types       []*Type  // the types that the program boxes, tests for or allocates: what an interface may hold
	Assumptions []string // what the translation took for granted, for the report
}

// NewProgram returns a program of procs.
func NewProgram(procs ...*Proc) *Program {
	p := &Program{Procs: map[string]*Proc{}}
	p.Add(procs...)
	return p
}

// Add puts procs into the program, replacing any of the same names.
func (p *Program) Add(procs ...*Proc) {
	for _, proc := range procs {
		p.Procs[proc.Name] = proc
	}
}

// Names lists the procedures in alphabetical order.
func (p *Program) Names() []string { return slices.Sorted(maps.Keys(p.Procs)) }

// Reachable lists the procedures that roots can reach, themselves included, callees first where there is no cycle.
func (p *Program) Reachable(roots ...string) []*Proc {
	var order []*Proc
	seen := map[string]bool{}
	var visit func(string)
	visit = func(name string) {
		proc := p.Procs[name]
		if seen[name] || proc == nil {
			return
		}
		seen[name] = true
		for _, callee := range proc.Callees() {
			visit(callee)
		}
		order = append(order, proc)
	}
	for _, root := range roots {
		visit(root)
	}
	return order
}
