package confine

import (
	"slices"

	"github.com/pequod-go/pequod/internal/ir"
)

// A class is a set of terms that may hold the same references. It is a node of a union-find forest.
// The class of an array or a sequence is that of the references in it.
type class struct {
	parent *class
	within *class // of the references that its objects and boxes hold
}

func (c *class) root() *class {
	for c.parent != nil {
		if c.parent.parent != nil {
			c.parent = c.parent.parent
		}
		c = c.parent
	}
	return c
}

func (c *class) content() *class {
	if c = c.root(); c.within == nil {
		c.within = new(class)
	}
	return c.within
}

// unite makes one class of two, and so of their contents.
func unite(a, b *class) {
	for a != nil && b != nil && a.root() != b.root() {
		a, b = a.root(), b.root()
		if b.parent = a; a.within == nil {
			a.within = b.within
		}
		a, b = a.within, b.within
	}
}

// flows are the classes of one program.
type flows struct {
	program *ir.Program
	exposed *class
	terms   map[site]*class
	// All the allocations of one constructor are in one class, since rewriting may spell one of them in two ways.
	allocations map[*ir.Ctor]*class
}

type site struct {
	proc *ir.Proc
	term *ir.Term
}

func newFlows(program *ir.Program) *flows {
	exposed := new(class)
	exposed.within = exposed
	return &flows{program, exposed, map[site]*class{}, map[*ir.Ctor]*class{}}
}

func holdsRefs(sort *ir.Sort) bool {
	return sort == ir.Ref || sort != nil && (holdsRefs(sort.Key) || holdsRefs(sort.Elem))
}

// of returns the class of a term of proc, or nil if it holds no reference.
func (f *flows) of(proc *ir.Proc, t *ir.Term) *class {
	if !holdsRefs(t.Sort) || t.IsConst() && t.Value.IsZero() {
		return nil
	}
	return entry(f.terms, site{proc, t})
}

func entry[K comparable](classes map[K]*class, key K) *class {
	if classes[key] == nil {
		classes[key] = new(class)
	}
	return classes[key]
}

// contentOf returns the class of what the object or box t holds, or nil if t is nil.
func (f *flows) contentOf(proc *ir.Proc, t *ir.Term) *class {
	if c := f.of(proc, t); c != nil {
		return c.content()
	}
	return nil
}

// join puts terms of proc in the class c.
func (f *flows) join(c *class, proc *ir.Proc, terms ...*ir.Term) {
	for _, t := range terms {
		unite(c, f.of(proc, t))
	}
}

func (f *flows) isConfined(proc *ir.Proc, address *ir.Term) bool {
	c := f.of(proc, address)
	return c != nil && c.root() != f.exposed.root()
}

// follow adds the flows of proc. It fails if proc uses memory other than by loads and stores.
func (f *flows) follow(proc *ir.Proc) bool {
	seen := map[*ir.Term]bool{}
	for pending := proc.Terms(); len(pending) > 0; {
		t := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[t] {
			continue
		}
		seen[t] = true
		switch a, isAccess := accessOf(t); {
		case isAccess && a.stored == nil:
			f.join(f.contentOf(proc, a.address), proc, t)
			pending = append(pending, a.state, a.address)
		case isAccess:
			f.join(f.contentOf(proc, a.address), proc, a.stored)
			pending = append(pending, a.state, a.address, a.stored)
		case t.Op == ir.OpWrite && t.Args[1] == ir.Read(t.Region, t.Args[0]): // it stores what was there
			pending = append(pending, t.Args[0])
		case t.Region != nil && t.Region.Sort.Key == ir.Ref:
			return false
		default:
			f.connect(proc, t)
			pending = append(pending, t.Args...)
		}
	}
	return true
}

// connect adds the flows from the operands of t to t.
func (f *flows) connect(proc *ir.Proc, t *ir.Term) {
	own := f.of(proc, t)
	switch {
	case t.Op == ir.OpCall:
		f.connectCall(proc, t)
	case t.Op == ir.OpWrite:
		f.join(f.exposed, proc, t.Args[1])
	case own == nil, t.Op == ir.OpVar:
	case t.Op == ir.OpOut:
		if callee := f.program.Procs[t.Args[0].Name]; callee == nil || callee.Outside != nil {
			unite(own, f.exposed)
		} else {
			f.join(own, callee, callee.Results[t.Index])
		}
	case t.Op == ir.OpMake:
		f.connectMake(proc, t)
	case t.Op == ir.OpGet && t.Ctor.Kind != ir.Interior:
		unite(own, f.contentOf(proc, t.Args[0]))
	case t.Op == ir.OpSelect:
		f.join(own, proc, t.Args[0])
	case t.Op == ir.OpConst, t.Op == ir.OpApply, t.Op == ir.OpRead:
		unite(own, f.exposed)
		fallthrough
	default:
		f.join(own, proc, t.Args...)
	}
}

func (f *flows) connectCall(proc *ir.Proc, call *ir.Term) {
	callee := f.program.Procs[call.Name]
	if callee == nil || len(callee.Params) != len(call.Args) {
		f.join(f.exposed, proc, call.Args...)
		return
	}
	for i, arg := range call.Args {
		f.join(f.of(callee, callee.Params[i]), proc, arg)
	}
}

func (f *flows) connectMake(proc *ir.Proc, t *ir.Term) {
	own := f.of(proc, t)
	switch t.Ctor.Kind {
	case ir.Interior:
		f.join(own, proc, t.Args...)
		return
	case ir.Object:
		if unite(own, entry(f.allocations, t.Ctor)); !isNewNumber(t.Args[0]) {
			unite(own, f.exposed)
		}
	case ir.Static:
		unite(own, f.exposed)
	case ir.Box:
	}
	f.join(own.content(), proc, t.Args...)
}

// isNewNumber reports whether id is the next value of a counter.
func isNewNumber(id *ir.Term) bool {
	return id.Op == ir.OpAdd && slices.ContainsFunc(id.Args, func(t *ir.Term) bool { return t.Op == ir.OpRead && t.Region.Counter })
}
