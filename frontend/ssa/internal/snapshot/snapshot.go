// Package snapshot runs a package's initialisers and turns the memory that they leave into constants.
package snapshot

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/interp"
	"github.com/pequod-go/pequod/internal/ir/link"
	"github.com/pequod-go/pequod/internal/ir/memory"
	"github.com/pequod-go/pequod/internal/ir/pure"
)

// Memory is what some initialisers left behind.
type Memory struct {
	// Fixed gives the contents of the objects that frozen variables refer to.
	Fixed []ir.Fixed
	// Boxes has the constructors of the boxes in them, and says of each whether one holds such an object's address.
	Boxes map[*ir.Ctor]bool
	// Homes gives the static address of each variable, by the constructor of the one that it had while the initialisers ran.
	Homes map[*ir.Ctor]*ir.Ctor
	// Lent is set once the address of such a variable has been found in the value of one.
	Lent bool

	contents map[*ir.Region]ir.Value
	cells    map[object][]cell
	statics  map[object]*ir.Ctor
	madeBy   map[*ir.Ctor][]*ir.Ctor // the statics, by the constructor that allocated them
	name     string                  // of the variable being frozen
	named    int                     // objects that it has reached
	pending  []object                // those whose contents are still to be frozen
	renamed  int                     // addresses so far
}

// An object is an allocation that the initialisers made.
type object struct {
	ctor *ir.Ctor
	id   int64
}

// A cell is one part of an object in one region.
type cell struct {
	region       *ir.Region
	key, content ir.Value
}

// After runs procedures of program, which have no parameters, in order. It fails if one panics or leaves the analysed code.
func After(ctx context.Context, program *ir.Program, procs []string) (*Memory, error) {
	main := sequence(procs)
	program.Add(main)
	linked, err := link.Link(program, main.Name, link.Options{})
	if err != nil {
		return nil, err
	}
	main = linked.Procs[main.Name]
	results, err := interp.New(linked).Run(ctx, main.Name, make([]ir.Value, len(main.Params)), interp.Options{World: closedWorld{}})
	if err != nil {
		return nil, err
	}
	m := &Memory{
		Boxes: map[*ir.Ctor]bool{}, Homes: map[*ir.Ctor]*ir.Ctor{},
		contents: map[*ir.Region]ir.Value{}, cells: map[object][]cell{}, statics: map[object]*ir.Ctor{}, madeBy: map[*ir.Ctor][]*ir.Ctor{},
	}
	for i, region := range main.ResultRegions {
		if region == nil || region.Sort.Key != ir.Ref {
			continue
		}
		m.contents[region] = results[i]
		for key, content := range results[i].Entries() {
			if key.Origin() == ir.OriginFresh {
				m.cells[objectOf(key)] = append(m.cells[objectOf(key)], cell{region, key, content})
			}
		}
	}
	return m, nil
}

// sequence returns a procedure that calls procs in turn, and assumes that none panics.
func sequence(procs []string) *ir.Proc {
	state := ir.Var("state", ir.State)
	main := &ir.Proc{Name: "initialisers", Params: []*ir.Term{state}}
	for _, name := range procs {
		call := ir.Call(name, state)
		main.Steps = append(main.Steps, ir.Step{Kind: ir.CallStep, Guard: ir.True, Term: call},
			ir.Step{Kind: ir.AssumeStep, Guard: ir.True, Term: ir.Eq(ir.Out(call, 0, ir.Ref), ir.Nil)})
		state = ir.Out(call, 1, ir.State)
	}
	main.Results = []*ir.Term{state}
	return main
}

type closedWorld struct{}

func (closedWorld) Call(proc *ir.Proc, _ []ir.Value) ([]ir.Value, error) {
	return nil, errors.New("calls " + proc.Name)
}

func (closedWorld) Apply(function *ir.Term, args []ir.Value) (ir.Value, error) {
	if known, ok := pure.Lookup(function.Name); ok && known.Exact {
		return known.Run(args)
	}
	return ir.Value{}, errors.New("depends on " + function.Name)
}

func objectOf(address ir.Value) object {
	node := address.Node()
	for node.Ctor.Kind == ir.Interior {
		node = node.Args[0].Node()
	}
	return object{node.Ctor, node.Args[0].Int()}
}

// Freeze returns the value of a variable as closed terms. The objects that it refers to become static ones, named after it.
func (m *Memory) Freeze(name string, variable memory.Place) ([]*ir.Term, error) {
	state := ir.Var("state", ir.State)
	evaluator := ir.Evaluator{Free: func(read *ir.Term, _ []ir.Value) (ir.Value, error) { return m.content(read.Region), nil }}
	evaluator.Bind(state, ir.Value{})
	leaves := memory.NewMemory(state).Load(variable)
	values, err := evaluator.EvalAll(leaves)
	if err != nil {
		return nil, err
	}
	m.name, m.named = name, 0
	for i, leaf := range leaves {
		leaves[i] = m.constant(leaf.Sort, values[i])
	}
	for ; len(m.pending) > 0; m.pending = m.pending[1:] {
		for _, c := range m.cells[m.pending[0]] {
			m.Fixed = append(m.Fixed, ir.Fixed{Region: c.region, Key: m.constant(ir.Ref, c.key), Content: m.constant(c.region.Sort.Elem, c.content)})
		}
	}
	return leaves, nil
}

// content returns what a region holds. Linking may have merged it into its family's.
func (m *Memory) content(region *ir.Region) ir.Value {
	for other, content := range m.contents {
		if other == region || other.Wild && other.Family == region.Family && other.Sort == region.Sort {
			return content
		}
	}
	return ir.Value{}
}

func (m *Memory) constant(sort *ir.Sort, v ir.Value) *ir.Term {
	return ir.Const(sort, m.rename(sort, v))
}

// rename returns v with a static address for each fresh one.
func (m *Memory) rename(sort *ir.Sort, v ir.Value) ir.Value {
	switch {
	case v.Obj == nil || !holdsRefs(sort):
		return v
	case sort == ir.Ref:
		return m.renameRef(v)
	case sort.Kind == ir.SeqSort:
		elems := slices.Clone(v.Seq())
		for i, elem := range elems {
			elems[i] = m.rename(sort.Elem, elem)
		}
		return ir.SeqValue(elems)
	}
	var renamed ir.Value
	for key, elem := range v.Entries() {
		renamed = renamed.Store(m.rename(sort.Key, key), m.rename(sort.Elem, elem))
	}
	return renamed
}

func holdsRefs(sort *ir.Sort) bool {
	return sort == ir.Ref || sort != nil && (holdsRefs(sort.Key) || holdsRefs(sort.Elem))
}

func (m *Memory) renameRef(v ir.Value) ir.Value {
	node := v.Node()
	if node.Ctor.Kind == ir.Object && v.Origin() == ir.OriginFresh {
		m.renamed++
		return ir.RefValue(m.static(objectOf(v)))
	}
	if home := m.Homes[node.Ctor]; home != nil {
		m.renamed, m.Lent = m.renamed+1, true
		return ir.RefValue(home)
	}
	before, args := m.renamed, slices.Clone(node.Args)
	for i, arg := range args {
		args[i] = m.rename(node.Ctor.Fields[i], arg)
	}
	if node.Ctor.Kind == ir.Box {
		m.Boxes[node.Ctor] = m.Boxes[node.Ctor] || m.renamed > before
	}
	return ir.RefValue(node.Ctor, args...)
}

func (m *Memory) static(o object) *ir.Ctor {
	if m.statics[o] == nil {
		name := m.name
		if m.named > 0 {
			name = fmt.Sprintf("%s#%d", name, m.named)
		}
		m.statics[o], m.pending, m.named = ir.NewCtor(name, ir.Static), append(m.pending, o), m.named+1
		m.madeBy[o.ctor] = append(m.madeBy[o.ctor], m.statics[o])
	}
	return m.statics[o]
}
