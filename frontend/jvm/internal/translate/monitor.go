package translate

import (
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// Taking and giving up a monitor are outside calls, at which the comparison lets other threads change memory.

const oneThread = "one thread runs, so synchronized has no effect"

func (b *builder) enterMonitor(object *ir.Term) {
	if b.FirstEdition {
		b.takeForGranted(oneThread)
	}
	b.record(heldMonitors, "enter", object)
	b.callMonitor(memory.MonitorEnter, object)
}

func (b *builder) exitMonitor(object *ir.Term) {
	b.callMonitor(memory.MonitorExit, object)
	b.record(heldMonitors, "exit", object)
}

func isMonitorCall(p *ir.Proc) bool {
	return p.Name == memory.MonitorEnter || p.Name == memory.MonitorExit
}

// callMonitor leaves out the objects that the run itself has made.
func (b *builder) callMonitor(name string, object *ir.Term) {
	if b.FirstEdition {
		return
	}
	b.lookAt(callsOut)
	state := ir.Var("state", ir.State)
	b.unit.procs = append(b.unit.procs, &ir.Proc{
		Name: name, Params: []*ir.Term{ir.Var("object", ir.Ref), state}, Results: []*ir.Term{ir.Nil, state}, Outside: &ir.Outside{Harmless: true},
		Signature: &ir.Signature{Name: name, JVM: true, Params: []ir.Field{{Name: "object", Type: b.Type(cf.Object)}}},
	})
	b.provided(ir.Not(ir.IsFresh(object)), func() {
		b.block.Call(name, []*ir.Term{object, b.state}, []*ir.Term{b.graph.Variable("thrown", ir.Ref), b.state}, b.pos)
	})
}

// synchronise stands before an access to a volatile field, which orders memory as a brief hold of a monitor does.
func (b *builder) synchronise(f *cf.Field, operands []operand) {
	object := b.ClassConstant(cf.ObjectType(f.Class.Name))
	if !f.Flags.Has(cf.Static) && len(operands) > 0 {
		object = operands[0].term
	}
	b.callMonitor(memory.MonitorEnter, object)
	b.callMonitor(memory.MonitorExit, object)
}

// enterMethod takes the monitor of a synchronized method, for exitMethod to give up.
func (b *methodBuilder) enterMethod(params []operand) {
	if !b.method.Flags.Has(cf.Synchronized) {
		return
	}
	if b.monitor = b.ClassConstant(cf.ObjectType(b.method.Class.Name)); !b.method.IsStatic() {
		b.monitor = b.hold(params[0].term)
	}
	b.enterMonitor(b.monitor)
}

func (b *methodBuilder) exitMethod() {
	if b.monitor != nil {
		b.exitMonitor(b.monitor)
	}
}
