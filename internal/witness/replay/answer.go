package replay

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/pequod-go/pequod/internal/ir"
	wire "github.com/pequod-go/pequod/internal/witness/replay/godriver"
	"github.com/pequod-go/pequod/internal/witness/value"
)

// A dialect reads the parts of an answer that differ between the drivers.
type dialect interface {
	// object reads the kind, type and content of an object, or of what a Go interface holds.
	object(s *snapshot, n wire.Node) value.Object
}

// accept sets the job's result from a driver's answer.
func (j *job) accept(answer wire.Node, d dialect) error {
	switch answer.Tag {
	case wire.Failed:
		if answer.Text == wire.IllTyped {
			return ErrIllTyped
		}
		if answer.Text == wire.NoSandbox {
			return cmp.Or(j.hazard, errors.New(answer.Text))
		}
		return errors.New(answer.Text)
	case wire.Endless:
		j.result.Endless, j.answered = true, true
		return nil
	}
	outcome := &j.result.Outcome
	final := j.readSnapshot(answer.Kids[0], d)
	if answer.Tag == wire.Panicked {
		outcome.Panic = &value.Panic{Text: answer.Text, Class: answer.Kids[len(answer.Kids)-1].Text}
	} else {
		outcome.Results = final.rootsOf(j.program.Procs[j.Func.Proc].Signature.Results)
	}
	outcome.After = value.Input{Args: final.rebind(j.Input.Args), Script: j.Input.Script}
	for _, g := range j.Input.Globals {
		if g.Home.ID > 0 || final.copies[g.Home] != nil {
			g.Home = final.copyOf(g.Home)
		}
		outcome.After.Globals = append(outcome.After.Globals, g)
	}
	for _, o := range j.objects {
		if o.ID > 0 {
			outcome.Objects = append(outcome.Objects, final.copyOf(o))
		}
	}
	outcome.Calls = j.readCalls(answer.Kids[1].Kids, d)
	j.answered = true
	return nil
}

func (j *job) readCalls(nodes []wire.Node, d dialect) []value.Call {
	var calls []value.Call
	made := map[*ir.Proc]int{}
	for _, n := range nodes {
		p := j.stubs[n.Num]
		args := j.readSnapshot(n.Kids[0], d).rootsOf(p.Signature.Params)
		call := value.Call{Callee: p.Name, Name: p.Signature.Name, Args: args, Receiver: true}
		if replies := j.replies(p); len(replies) > 0 {
			call.Reply = replies[min(made[p], len(replies)-1)]
		}
		made[p]++
		calls = append(calls, call)
	}
	return calls
}

// A snapshot is the objects that some roots reached at one moment.
type snapshot struct {
	dialect dialect
	objects []*value.Object
	copies  map[*value.Object]*value.Object // of the input's objects
	roots   []wire.Node
}

func (j *job) readSnapshot(n wire.Node, d dialect) *snapshot {
	nodes := n.Kids[0].Kids
	s := &snapshot{dialect: d, copies: map[*value.Object]*value.Object{}, roots: n.Kids[1].Kids}
	for range nodes {
		s.objects = append(s.objects, &value.Object{})
	}
	for i, n := range nodes {
		o := d.object(s, n)
		if n.Num > 0 {
			input := j.objects[n.Num-1]
			s.copies[input] = s.objects[i]
			now := o
			o = *input
			o.Items, o.Keys = now.Items, now.Keys
		}
		*s.objects[i] = o
	}
	return s
}

func (s *snapshot) rootsOf(fields []ir.Field) []value.Value {
	values := make([]value.Value, len(s.roots))
	for i, n := range s.roots {
		values[i] = s.value(n, fields[i].Type)
	}
	return values
}

func (s *snapshot) value(n wire.Node, t *ir.Type) value.Value {
	v := value.Value{Type: t}
	switch n.Tag {
	case wire.Nil:
		return value.Zero(t)
	case wire.Bits:
		if v.Bits = n.Num; t.Sort.IsFloat() {
			v.Bits = ir.FloatValue(t.Sort, v.Float()).Bits // all NaNs are one
		} else if t.Sort == ir.U8 {
			v.Bits &= 0xff // in a port, the JVM's byte is signed
		}
	case wire.Text:
		v.Text = n.Text
	case wire.List:
		v.Items = value.Zero(t).Items
		for i, kid := range n.Kids {
			if at := positionIn(t, n, i); at >= 0 {
				v.Items[at] = s.value(kid, v.Items[at].Type)
			}
		}
	case wire.Boxed:
		v.Object = new(s.dialect.object(s, n))
	default:
		v.Object = s.objects[n.Num]
		if len(n.Kids) > 0 {
			v.Len, v.Cap = n.Kids[0].Int(), n.Kids[1].Int()
			for _, step := range n.Kids[2:] {
				v.Path = append(v.Path, step.Int())
			}
		}
	}
	return v
}

// positionIn says which part of a t the i-th part of list is, or -1. A compiled struct may be another version of t.
func positionIn(t *ir.Type, list wire.Node, i int) int {
	if t.Kind != ir.StructType || list.Text == "" || list.Text == fieldNames(t) {
		return i
	}
	name := strings.Fields(list.Text)[i]
	return slices.IndexFunc(t.Fields, func(f ir.Field) bool { return f.Name == name })
}

func (s *snapshot) values(nodes []wire.Node, t *ir.Type) []value.Value {
	values := make([]value.Value, len(nodes))
	for i, n := range nodes {
		values[i] = s.value(n, t)
	}
	return values
}

// copyOf gives an input object as the run left it. One that the snapshot lacks has not changed.
func (s *snapshot) copyOf(input *value.Object) *value.Object {
	if s.copies[input] == nil {
		o := *input
		s.copies[input] = &o
		o.Items, o.Keys = s.rebind(input.Items), s.rebind(input.Keys)
	}
	return s.copies[input]
}

// rebind makes values of the input refer to the snapshot's objects.
func (s *snapshot) rebind(values []value.Value) []value.Value {
	values = slices.Clone(values)
	for i := range values {
		v := &values[i]
		v.Items = s.rebind(v.Items)
		if v.Object != nil {
			v.Object = s.copyOf(v.Object)
		}
	}
	return values
}

// knownTypes gives, by ID, every type that the job's program and input mention.
func (j *job) knownTypes() map[string]*ir.Type {
	known := map[string]*ir.Type{}
	var visit func(t *ir.Type)
	visitAll := func(fields []ir.Field) {
		for _, f := range fields {
			visit(f.Type)
		}
	}
	visit = func(t *ir.Type) {
		if t == nil || known[t.ID] != nil {
			return
		}
		known[t.ID] = t
		visitAll(t.Fields)
		for _, part := range append([]*ir.Type{t.Elem, t.Key}, t.Subtypes...) {
			visit(part)
		}
	}
	for _, p := range append([]*ir.Proc{j.program.Procs[j.Func.Proc]}, j.stubs...) {
		visitAll(p.Signature.Params)
		visitAll(p.Signature.Results)
	}
	for _, o := range j.objects {
		visit(o.Type)
	}
	for _, t := range j.program.Types {
		visit(t)
	}
	return known
}
