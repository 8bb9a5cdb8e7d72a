// Package interleave adds what other goroutines and threads can do to a program that synchronises with them. This is trusted code.
//
// Where a run takes or gives up a lock, others may read and change any memory that is written after its construction.
// Saying so of all memory would be sound, but then only sides that allocate alike could be proved. It is needless
// for a region that both sides use only between the same two such points: what others did before is just another
// initial memory, and what they do later starts from the final one. So only the remaining, contended regions are handed over.
package interleave

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// An operation is what an outside procedure does to synchronise.
type operation uint8

const (
	none operation = iota
	acquire
	tryAcquire
	release
	communicate // on a channel
	atomic
)

var (
	goLock  = regexp.MustCompile(`^outside sync\.(?:RW)?Mutex\.(Try)?R?(Lock|Unlock)\b`)
	channel = regexp.MustCompile(`^(send|receive|select) `)
)

func operationOf(proc *ir.Proc) operation {
	if proc == nil || proc.Outside == nil {
		return none
	}
	switch lock := goLock.FindStringSubmatch(proc.Name); {
	case lock != nil && lock[1] != "":
		return tryAcquire
	case lock != nil && lock[2] == "Lock", strings.HasPrefix(proc.Name, memory.MonitorEnter):
		return acquire
	case lock != nil, strings.HasPrefix(proc.Name, memory.MonitorExit):
		return release
	case channel.MatchString(proc.Name):
		return communicate
	case strings.HasPrefix(proc.Name, "outside sync/atomic."):
		return atomic
	}
	return none
}

func (op operation) isLock() bool { return op == acquire || op == tryAcquire || op == release }

// Expose returns program with each lock operation reading and writing all memory. Any analysis of it then allows for other goroutines.
func Expose(program *ir.Program) *ir.Program { return withLocks(program, true) }

func withLocks(program *ir.Program, seeMemory bool) *ir.Program {
	changed := *program
	changed.Procs = maps.Clone(program.Procs)
	for _, proc := range program.Procs {
		if operationOf(proc).isLock() {
			copied, outside := *proc, *proc.Outside
			copied.Outside, outside.Memory = &outside, seeMemory
			changed.Add(&copied)
		}
	}
	return &changed
}

// Options say what is known of the other goroutines.
type Options struct {
	// Alone says that they change nothing.
	Alone bool
	// Settled reports whether nothing in a region is written after its construction.
	Settled func(*ir.Region) bool
}

// Model returns program, which is not linked, as the procedures sides are to be compared in it. It also counts the locks that a run holds.
func Model(program *ir.Program, sides []string, options Options) *ir.Program {
	synchronisers := slices.DeleteFunc(program.Reachable(sides...), func(proc *ir.Proc) bool { return operationOf(proc) == none })
	if len(synchronisers) == 0 {
		return withLocks(program, false)
	}
	m := &model{program: withLocks(program, false), alone: options.Alone}
	m.visible = visibleRegions(m.program)
	if !options.Alone {
		for _, region := range contended(m.program, sides) {
			if options.Settled(region) {
				m.settled = append(m.settled, region)
			} else {
				m.contended = append(m.contended, region)
			}
		}
	}
	wrappers := map[string]*ir.Proc{}
	for _, proc := range synchronisers {
		if wrapper := m.wrap(proc); wrapper != nil {
			wrappers[proc.Name] = wrapper
		}
	}
	names := map[string]string{}
	for name, wrapper := range wrappers {
		names[name] = wrapper.Name
	}
	modelled := link.Redirect(m.program, names)
	modelled.Add(slices.Collect(maps.Values(wrappers))...)
	if m.contended != nil {
		modelled.Add(others())
	}
	return modelled
}

// visibleRegions lists those that the program uses, and that another goroutine can reach.
func visibleRegions(program *ir.Program) []*ir.Region {
	var regions []*ir.Region
	seen := map[*ir.Region]bool{nil: true, ir.World: true}
	for _, name := range program.Names() {
		for _, t := range ir.Subterms(program.Procs[name].Terms()...) {
			if !seen[t.Region] && !t.Region.Private {
				seen[t.Region], regions = true, append(regions, t.Region)
			}
		}
	}
	return regions
}

type model struct {
	program *ir.Program
	alone   bool

	visible            []*ir.Region
	contended, settled []*ir.Region // what is used on both sides of some synchronisation, by whether others may write it
}

// wrap returns the procedure to call in place of a synchronising one, or nil if that will do.
func (m *model) wrap(proc *ir.Proc) *ir.Proc {
	wrapper := &ir.Proc{Name: proc.Name + "#shared", Pos: proc.Pos, Params: proc.Params}
	call, before := ir.Call(proc.Name, proc.Params...), proc.Params[len(proc.Params)-1]
	wrapper.Steps, wrapper.Results = []ir.Step{{Kind: ir.CallStep, Guard: ir.True, Term: call, Pos: proc.Pos}}, proc.Outs(call)
	after := &wrapper.Results[len(wrapper.Results)-1]
	switch op := operationOf(proc); {
	case m.alone && op.isLock() && !goLock.MatchString(proc.Name): // a monitor does nothing else
		wrapper.Steps, wrapper.Results = nil, []*ir.Term{ir.Nil, before}
	case op.isLock():
		*after = m.afterLock(wrapper, op, *after)
	case m.alone && op == communicate:
		*after = overwrite(before, *after, nil)
	case m.settled != nil:
		*after = overwrite(before, *after, without(m.visible, m.settled))
	default:
		return nil
	}
	return wrapper
}

// lockDepth is the number of locks that a run holds.
var lockDepth = ir.NewRegion(ir.Region{Name: "lock depth", Sort: ir.I64, Private: true})

// afterLock counts the lock, and then lets the others run.
func (m *model) afterLock(wrapper *ir.Proc, op operation, state *ir.Term) *ir.Term {
	lock, change, idleDepth := wrapper.Params[0], ir.Int(ir.I64, 1), ir.Int(ir.I64, 0)
	switch op {
	case release:
		change, idleDepth = ir.Int(ir.I64, -1), ir.Int(ir.I64, 1)
	case tryAcquire:
		change = ir.Ite(wrapper.Results[0], change, ir.Zero(ir.I64))
	default:
	}
	held := ir.Read(memory.LocksHeld, state)
	state = ir.Write(memory.LocksHeld, state, ir.Store(held, lock, ir.Add(ir.Select(held, lock), change)))
	if m.contended == nil {
		return state
	}
	depth, shown := ir.Read(lockDepth, state), state
	state = ir.Write(lockDepth, state, ir.Add(depth, change))
	for _, region := range without(m.visible, m.contended) {
		shown = ir.Write(region, shown, ir.Zero(region.Sort))
	}
	call := ir.Call(memory.OtherGoroutines, lock, ir.Eq(depth, idleDepth), overwrite(shown, state, m.contended))
	wrapper.Steps = append(wrapper.Steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: call, Pos: wrapper.Pos})
	return overwrite(state, ir.Out(call, 0, ir.State), m.contended)
}

// overwrite is state with the world and some regions as from has them. Linking may merge
// a region with others, which are then taken too: so what is written last must be what may change.
func overwrite(state, from *ir.Term, regions []*ir.Region) *ir.Term {
	for _, region := range append([]*ir.Region{ir.World}, regions...) {
		state = ir.Write(region, state, ir.Read(region, from))
	}
	return state
}

func without(regions, some []*ir.Region) []*ir.Region {
	return slices.DeleteFunc(slices.Clone(regions), func(r *ir.Region) bool { return slices.Contains(some, r) })
}

func others() *ir.Proc {
	state := ir.Var("state", ir.State)
	return &ir.Proc{
		Name: memory.OtherGoroutines, Outside: &ir.Outside{Memory: true, Harmless: true},
		Params: []*ir.Term{ir.Var("lock", ir.Ref), ir.Var("idle", ir.Bool), state}, Results: []*ir.Term{state},
	}
}
