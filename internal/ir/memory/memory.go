package memory

import "github.com/pequod-go/pequod/internal/ir"

// Memory applies operations to a state.
type Memory struct {
	State *ir.Term
	// Assumed holds in every real run that makes the operations so far, once their nil and bounds checks have passed.
	Assumed *ir.Term

	// Renumber, if set, picks the constructor of each allocation, given that of its type.
	Renumber func(*ir.Ctor) *ir.Ctor
	// HasTemporaries, if set, says for which types the program also uses [TemporaryCtor].
	HasTemporaries func(*ir.Ctor) bool
}

// NewMemory starts from a term of sort State.
func NewMemory(state *ir.Term) *Memory { return &Memory{State: state, Assumed: ir.True} }

func (m *Memory) assume(facts ...*ir.Term) { m.Assumed = ir.And(m.Assumed, ir.And(facts...)) }

func (m *Memory) get(region *ir.Region, key *ir.Term) *ir.Term {
	return ir.Select(ir.Read(region, m.State), key)
}

func (m *Memory) set(region *ir.Region, key, content *ir.Term) {
	m.State = ir.Write(region, m.State, ir.Store(ir.Read(region, m.State), key, content))
}

func (m *Memory) clear(region *ir.Region, key *ir.Term) {
	m.set(region, key, ir.Zero(region.Sort.Elem))
}

// count advances a counter and returns its new value, which is positive.
func (m *Memory) count(counter *ir.Region) *ir.Term {
	next := ir.Add(ir.Read(counter, m.State), number(1))
	m.State = ir.Write(counter, m.State, next)
	m.assume(ir.Lt(zero, next))
	return next
}

// Allocate is a reference unlike any before it, made by an Object constructor from a new number and payload.
func (m *Memory) Allocate(ctor *ir.Ctor, payload ...*ir.Term) *ir.Term {
	if m.Renumber != nil {
		ctor = m.Renumber(ctor)
	}
	return ir.Make(ctor, append([]*ir.Term{m.count(counterOf(ctor))}, payload...)...)
}

// New allocates a zero t.
func (m *Memory) New(t *ir.Type) Place {
	return m.zeroed(Place{Type: t, Base: m.Allocate(ObjectCtor(t)), Index: zero, home: LoneHome})
}

// NewPrivate allocates a zero t that neither the caller nor outside code can
// reach. Every access must go through this Place or [DerefPrivate] with the same name.
func (m *Memory) NewPrivate(name string, t *ir.Type) Place {
	base := m.Allocate(ir.NewCtor("private "+name, ir.Object, ir.I64))
	return m.zeroed(DerefPrivate(name, []*ir.Term{base, zero}, t))
}

// zeroed clears the whole allocation that p begins.
func (m *Memory) zeroed(p Place) Place {
	for _, c := range p.cells() {
		m.clear(c.region, c.base)
	}
	return p
}

// Load reads a variable.
func (m *Memory) Load(p Place) []*ir.Term {
	v, spans := Zero(p.Type), Spans(p.Type)
	for i, c := range p.cells() {
		v[i] = readRun(m.get(c.region, c.base), times(p.Index, c.scale), spans[i], v[i].Sort)
	}
	m.Admit(p.Type, v)
	return v
}

// Store writes a variable.
func (m *Memory) Store(p Place, v []*ir.Term) {
	spans := Spans(p.Type)
	for i, c := range p.cells() {
		m.set(c.region, c.base, writeRun(m.get(c.region, c.base), times(p.Index, c.scale), spans[i], v[i]))
	}
}
